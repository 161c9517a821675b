import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Specification } from '../../src/circuit/specification.js';
import { circuit, truthTable } from '../support/circuits.js';

function labelled(c: Circuit, inputs: string, outputs = inputs): Circuit {
  return { ...c, lines: c.lines.map((line, i) => ({ ...line, input: inputs[i], output: outputs[i] })) };
}

const AND = circuit(3, 't3 a b c', { constants: '--0', garbage: '11-' });

describe('matching', () => {
  it('goes by label where both sides have the same distinct labels', async () => {
    const result = await check(labelled(circuit(2, 't2 a b'), 'xy'), labelled(circuit(2, 't2 b a'), 'yx'));
    expect(result).toMatchObject({ verdict: 'equivalent', matching: { inputs: 'label', outputs: 'label' } });
  });

  it('matches inputs and outputs separately, by position where labels differ or repeat', async () => {
    const result = await check(
      labelled(circuit(2, 't2 a b'), 'xy', 'ff'),
      labelled(circuit(2, 't2 a b'), 'xy', 'ff'),
    );
    expect(result.matching).toMatchObject({ inputs: 'label', outputs: 'position' });
  });

  it('lets a circuit without declarations take over the others, after dropping idle lines', async () => {
    const compiled = circuit(6, 't2 c a; t3 a b c; t1 b');
    const result = await check(compiled, AND);
    expect(result.verdict).toBe('equivalent');
    expect(result.matching.notes).toHaveLength(2);
    expect((await check(circuit(6, 't2 a c'), AND)).counterexample).toMatchObject({
      input: '100000',
      inputB: '100',
    });
  });

  it('holds no declared free input at 0 unless told to', async () => {
    const enabled = circuit(3, 't2 a b; t2 c b', { garbage: '--1' });
    await expect(check(circuit(2, 't2 a b'), enabled)).rejects.toThrow(/trailing lines of B are ancillas/);
    expect((await check(circuit(2, 't2 a b'), enabled, { ancillas: true })).verdict).toBe('equivalent');
  });

  it('keeps what a circuit with ancillas declares itself', async () => {
    const compiled = circuit(4, 't4 a b d c', { constants: '--01', garbage: '11--' });
    expect(await check(AND, compiled, { ancillas: true })).toMatchObject({
      verdict: 'equivalent',
      matching: { notes: [expect.stringContaining('at 0 unless declared 1')] },
    });
  });

  it('gives no advice on ancillas that would not help', async () => {
    await expect(check(AND, circuit(4, 't1 d', { constants: '00--' }))).rejects.not.toThrow(/ancillas/);
  });

  it('takes over the mask that no option replaces', async () => {
    const original = circuit(3, 't3 a b c', { constants: '--1', garbage: '11-' });
    expect(await check(original, circuit(3, 't1 c; t3 a b c; t1 a'), { constants: '--1,--0' })).toMatchObject(
      {
        verdict: 'equivalent',
        matching: { notes: ["B takes over the other side's garbage"] },
      },
    );
  });

  it('names the comparison that it made', async () => {
    const made = async (a: Circuit, gates: string, options = {}) => {
      const { verdict, comparison } = await check(a, { ...a, gates: circuit(3, gates).gates }, options);
      return `${verdict} ${comparison}`;
    };
    expect(await made(AND, 't3 a b c; z1 a')).toBe('equivalent function');
    expect(await made(AND, 't3 a b c; z1 c', { compare: 'state' })).toBe('equivalent state');
    const clean = circuit(3, 't2 a c; t2 c b; t2 a c', { constants: '--0', garbage: '--1' });
    expect(await made(clean, 't2 a b')).toBe('equivalent state');
    expect(await made(clean, 't2 a b; z1 a')).toBe('not-equivalent state');
    expect(await made(clean, 't2 a b; z1 a', { ignorePhase: true })).toBe('equivalent function');
    expect(await made(clean, 't2 a b; t2 a c; z1 a')).toBe('equivalent function');
  });

  it('takes undeclared trailing lines as ancillas only when told to', async () => {
    const original = circuit(4, 't4 a b c d');
    const compiled = circuit(5, 't3 a b e; t3 e c d; t3 a b e');
    await expect(check(original, compiled)).rejects.toThrow(/trailing lines of B are ancillas/);
    expect((await check(original, compiled, { ancillas: true })).verdict).toBe('equivalent');
    expect((await check(circuit(5, 't3 a b e; t3 e b d'), original, { ancillas: true })).verdict).toBe(
      'not-equivalent',
    );
  });

  it('takes them over by label where the same labels stand in another order', async () => {
    const result = await check(labelled(AND, 'xyz'), labelled(circuit(3, 't3 b c a; t1 b'), 'zxy'));
    expect(result.verdict).toBe('equivalent');
  });

  it('drops no line that a gate touches, and names both interfaces', async () => {
    await expect(check(circuit(4, 't2 d a'), AND, { names: ['one', 'two'] })).rejects.toThrow(
      /one has 4 free inputs \(a b c d\) and 4 kept outputs.*\n.*two has 2 free inputs \(a b\) and 1 kept output \(c\)/,
    );
  });

  it("applies a specification's own constants and garbage", async () => {
    const table = truthTable(3, ['000', '111', '110', '000', '000', '111', '101', '010']);
    const embedded: Specification = {
      ...table,
      inputs: [{ label: 'a' }, { label: 'b' }, { label: '0', constant: 0 }],
      outputs: [{ label: 'g', garbage: true }, { label: 'g', garbage: true }, { label: 'f' }],
    };
    expect((await check(AND, embedded)).verdict).toBe('equivalent');
    expect((await check(circuit(3, 't3 a b c'), embedded)).verdict).toBe('equivalent');
    expect((await check(circuit(3, 't2 a c'), embedded)).counterexample!.input).toBe('100');
  });

  it('lets options override the masks, also with none', async () => {
    const other = circuit(3, 't2 c a; t3 a b c');
    expect((await check(AND, other, { constants: '---' })).verdict).toBe('not-equivalent');
    expect((await check(circuit(3, 't3 a b c'), other, { constants: '--0' })).verdict).toBe('equivalent');
    expect((await check(circuit(2, 't1 a'), circuit(2, 't1 b'), { garbage: '-1,1-' })).verdict).toBe(
      'not-equivalent',
    );
    expect(
      (await check(circuit(2, 't1 a'), circuit(2, 't1 b'), { garbage: '-1,1-', map: 'in:a=b' })).verdict,
    ).toBe('equivalent');
  });

  it.each([
    [{ constants: '--' }, /wrong length/],
    [{ garbage: '1x-' }, /not a mask/],
    [{ map: 'a' }, /not "position"/],
    [{ map: 'a=q' }, /names neither/],
    [{ map: 'a=a,b=a' }, /second time/],
    [{ spec: truthTable(1, ['0', '1']) }, /the specification has 1 free input/],
  ])('refuses %j', async (options, message) => {
    await expect(check(AND, AND, options)).rejects.toThrow(message);
  });
});

describe('hints', () => {
  const a = labelled(circuit(3, 't2 a b; t3 a b c'), 'abc');
  const hiding = (garbage: string) => labelled(circuit(2, 't2 a b', { garbage }), 'xy', 'gf');

  it.each<[string, Circuit, Circuit, string]>([
    ['reversed lines', a, labelled(circuit(3, 't2 c b; t3 c b a'), 'xyz'), '--map reverse'],
    ['permuted outputs', a, labelled(circuit(3, 't2 a b; t3 a b c; f2 a c'), 'abc'), '--map out:a=c,out:c=a'],
    ['misleading labels', a, labelled(a, 'bac'), '--map position'],
    ['a reversed garbage mask', hiding('1-'), hiding('-1'), '--garbage=,1-'],
  ])('finds %s, and the option it names makes the sides equivalent', async (_, first, second, option) => {
    const result = await check(first, second);
    expect(result.verdict).toBe('not-equivalent');
    expect(result.hints).toEqual([expect.stringContaining(`(${option})`)]);
    const [, name, value] = /^--(\w+)[ =](.*)$/.exec(option)!;
    expect((await check(first, second, { [name]: value })).verdict).toBe('equivalent');
  });

  it('gives none that does not hold', async () => {
    expect((await check(a, labelled(circuit(3, 't2 a b'), 'abc'))).hints).toEqual([]);
  });

  it('says when only relative phase differs', async () => {
    const result = await check(circuit(2, 'z2 a b'), circuit(2, ''));
    expect(result.hints).toEqual([expect.stringContaining('--ignore-phase')]);
    expect([result.counterexample!.input, result.counterexample!.otherInput]).toContain('11');
  });
});
