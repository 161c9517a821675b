import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { renameLines } from '../../src/circuit/gate.js';
import { debug } from '../../src/debug/debug.js';
import { parseQasm } from '../../src/formats/qasm/reader.js';
import { prune } from '../../src/prune/prune.js';
import { arbitraryCircuit, arbitraryGate, circuit, CLASSICAL, truthTable } from '../support/circuits.js';
import { runClassical } from '../support/oracle.js';

/** Whether two circuits on the same lines agree wherever the first one's declarations care. */
function agree(declared: Circuit, other: Circuit) {
  const { lines } = declared;
  return Array.from({ length: 2 ** lines.length }).every((_, bits) => {
    const input = lines.reduce(
      (all, { constant }, line) => all | ((constant ?? (bits >> line) & 1) << line),
      0,
    );
    const differing = runClassical(declared.gates, input) ^ runClassical(other.gates, input);
    return lines.every(({ garbage }, line) => garbage || !((differing >> line) & 1));
  });
}

describe('declarations that are taken over', () => {
  const cases = arbitraryCircuit({ kinds: CLASSICAL, maxLines: 4, maxGates: 4 }).chain((original) =>
    fc.record({
      original: fc.constant(original),
      extra: fc.array(arbitraryGate(original.lines.length, CLASSICAL), { maxLength: 1 }),
      shuffled: fc.shuffledSubarray([...original.lines.keys()], { minLength: original.lines.length }),
      flipped: fc.boolean(),
    }),
  );

  it.each(['position', 'reverse', 'pairs', 'labels'])('follow the lines under matching by %s', (rule) =>
    fc.assert(
      fc.asyncProperty(cases, async ({ original, extra, shuffled, flipped }) => {
        const inOrder = [...original.lines.keys()];
        const place = { position: inOrder, reverse: inOrder.toReversed() }[rule] ?? shuffled;
        const gates = [...original.gates, ...extra];
        // Under `position` and `reverse`, the names mislead.
        const lines = inOrder.map((line) => ({
          name: rule === 'pairs' ? `q${line}` : original.lines[shuffled.indexOf(line)].name,
        }));
        const plain = { lines, gates: gates.map((gate) => renameLines(gate, place)) };
        const pairs = original.lines.flatMap(({ name, constant, garbage }, line) => {
          if (constant !== undefined && garbage) return [];
          return (flipped ? [`q${place[line]}`, name] : [name, `q${place[line]}`]).join('=');
        });
        // A map cannot name lines that are hidden at both ends, so they keep their order.
        const unnamed = inOrder.length - pairs.length;
        fc.pre(rule !== 'pairs' || (unnamed < 2 && pairs.length > 0));
        const map = { pairs: pairs.join(), labels: undefined, position: rule, reverse: rule }[rule];
        const { verdict } = await (flipped
          ? check(plain, original, { map })
          : check(original, plain, { map }));
        expect(verdict === 'equivalent').toBe(agree(original, { ...original, gates }));
      }),
      { numRuns: 200 },
    ),
  );

  it('follow labels that repeat, and those of a specification', async () => {
    const withLabels = (bare: Circuit, inputs: string, outputs: string) => ({
      ...bare,
      lines: bare.lines.map((line, i) => ({ ...line, input: inputs[i], output: outputs[i] })),
    });
    const plain = withLabels(circuit(3, 't3 b c a'), '0xy', 'fgg');
    const declared = withLabels(circuit(3, 't3 a b c', { constants: '--0', garbage: '11-' }), 'xy0', 'ggf');
    const table = {
      ...truthTable(3, ['000', '001', '010', '011', '100', '101', '111', '110']),
      inputs: [{ label: 'x' }, { label: 'y' }, { label: '0', constant: 0 as const }],
      outputs: [{ label: 'g', garbage: true }, { label: 'g', garbage: true }, { label: 'f' }],
    };
    for (const other of [declared, table]) expect((await check(plain, other)).verdict).toBe('equivalent');
  });

  it('leave the hint on reversed lines possible', async () => {
    const declared = circuit(3, 't3 a b c', { constants: '--0', garbage: '11-' });
    expect((await check(declared, circuit(3, 't3 c b a'))).hints).toEqual([
      expect.stringContaining('--map reverse'),
    ]);
  });
});

describe('the spare qubits of a layout', () => {
  const routed = (width: number, inputs: string, outputs: string, body: string) =>
    parseQasm(`// i ${inputs}\n// o ${outputs}\nqubit[${width}] q;\n${body}`);
  const verdict = async (a: Circuit, b: Circuit) => (await check(a, b)).verdict;

  it.each(['0 1 2', '0 1 2 3'])('start at 0 and must end there (// i %s)', async (inputs) => {
    const declared = circuit(3, 't3 a b c', { constants: '--0', garbage: '11-' });
    const and = 'ccx q[0], q[1], q[3];';
    expect(await check(routed(4, inputs, '0 1 2', `${and} cx q[3], q[2]; ${and}`), declared)).toMatchObject({
      verdict: 'equivalent',
      matching: { notes: [expect.stringMatching(/takes over/), expect.stringMatching(/1 clean ancilla/)] },
    });
    const dirty = routed(4, inputs, '0 1 2', `${and} cx q[3], q[2];`);
    expect(await verdict(dirty, declared)).toBe('not-equivalent');
    expect((await check(dirty, declared, { ancillas: true })).verdict).toBe('equivalent');
  });

  it.each([
    ['0 1', '0--'],
    ['0 1 2', '---'],
  ])('stay spare when idle, whatever the other side hides (// i %s)', async (inputs, constants) => {
    const notFirst = circuit(3, 't1 b', { constants, garbage: '1--' });
    expect(await verdict(notFirst, routed(3, inputs, '0 1', 'x q[1];'))).toBe('not-equivalent');
  });

  it.each([
    routed(3, '0 1', '0 1', ''),
    routed(4, '1 0', '1 0', ''),
    routed(5, '0 1 2 3 4', '0 1', ''),
    circuit(2, ''),
    circuit(3, ''),
    circuit(6, ''),
  ])('do not hide relative phase when idle (%#)', async (identity) => {
    for (const inputs of ['0 1', '0 1 2']) {
      expect(await verdict(identity, routed(3, inputs, '0 1', 'z q[0];'))).toBe('not-equivalent');
      expect(await verdict(routed(3, inputs, '0 1', 'h q[0]; h q[0];'), identity)).toBe('equivalent');
    }
  });

  it('play no part in --map and --spec, whatever the size of the device', async () => {
    const on = (width: number, body: string) => routed(width, '0 1', '0 1', body);
    const spec = truthTable(2, ['00', '01', '--', '--']);
    for (const width of [3, 4]) {
      const results = [
        await check(on(3, 'x q[1];'), on(width, 'x q[1];'), { map: 'reverse' }),
        await check(on(3, 'cx q[0], q[1];'), on(width, 'cx q[1], q[0];'), { map: 'reverse' }),
        await check(on(3, 'cx q[0], q[1];'), on(width, ''), { spec }),
      ];
      expect(results.map((result) => result.verdict)).toEqual(['not-equivalent', 'equivalent', 'equivalent']);
    }
  });

  it('cost the other side no idle line that a mask has given a part', async () => {
    const result = await check(routed(3, '0 1 2', '0 1', 'x q[0];'), circuit(3, 't1 a'), { garbage: ',1--' });
    expect(result.verdict).toBe('not-equivalent');
  });

  it('match a table that has them as ordinary lines', async () => {
    const table = truthTable(2, ['10', '11', '00', '01']);
    expect((await check(routed(2, '0', '0', 'x q[0];'), table)).verdict).toBe('equivalent');
  });

  it('stay free where both sides have them as inputs', async () => {
    const and = (body: string) => routed(3, '0 1 2', '0', `ccx q[1], q[2], q[0]; ${body}`);
    expect(await verdict(and(''), and('cx q[2], q[0];'))).toBe('not-equivalent');
    expect(await verdict(and(''), and('t q[0];'))).toBe('not-equivalent');
    expect(await verdict(and(''), and('swap q[1], q[2];'))).toBe('equivalent');
  });

  it('cost prune no phase gate, and debug no fix', async () => {
    const compiled = routed(4, '0 1', '0 1', 't q[0]; x q[1]; x q[1]; cx q[0], q[1];');
    expect((await prune(compiled)).after.gates).toBe(2);
    expect((await debug(routed(4, '0 1', '0 1', 'x q[1];'), circuit(2, 't2 a b'))).status).toBe('fixed');
  });
});
