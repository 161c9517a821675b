import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { applyFix, debug, type DebugOptions, type Fix } from '../../src/debug/index.js';
import { editScript } from '../../src/debug/stretches/edit-script.js';
import { circuit } from '../support/circuits.js';
import { ncvAdder, withErrors, withTurnedRoots } from '../support/injected-errors.js';
import { compareByDefinition, runClassical } from '../support/oracle.js';
import { CLIFFORD_T, gate, randomQuantumCircuit, ROTATIONS } from '../support/quantum-circuits.js';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { rewritten, withRoots } from '../support/rewriting.js';

const seeded = (run: number) => new Random(1000 * Number(process.env.SEED ?? 0) + run);

/** The circuit with its first fix, which must have at most `errors` edits. */
async function repaired(faulty: Circuit, golden: Circuit, errors: number, options: DebugOptions = {}) {
  const result = await debug(faulty, golden, { ...options, maxErrors: errors, first: true, timeout: 30 });
  if (result.status === 'correct') return faulty;
  expect(result).toMatchObject({ status: 'fixed', complete: false });
  expect(result.fixes[0].edits.length).toBeLessThanOrEqual(errors);
  return applyFix(faulty, result.fixes[0]);
}

const tableOf = ({ lines, gates }: Circuit) =>
  range(2 ** lines.length).map((state) => runClassical(gates, state));

describe('k planted errors are repaired with at most k edits', () => {
  it('in Toffoli circuits, however close together', async () => {
    for (const random of range(8).map(seeded)) {
      const [golden, errors] = [randomToffoliCircuit(random, 8, 10 + random.below(200)), 2 + random.below(6)];
      const fixed = await repaired(withErrors(golden, errors, random), golden, errors);
      expect(tableOf(fixed)).toEqual(tableOf(golden));
    }
  });

  it('against a rewritten golden circuit, also one of V gates', async () => {
    for (const [run, rewrite] of [rewritten, withRoots].entries()) {
      const random = new Random(run);
      const original = randomToffoliCircuit(random, 12, 400, 3);
      const fixed = await repaired(withErrors(original, 4, random), rewrite(original, random), 4);
      expect(tableOf(fixed)).toEqual(tableOf(original));
    }
  });

  it('among V gates with constants and garbage', async () => {
    const golden = ncvAdder(12);
    for (const random of range(3).map(seeded)) {
      const fixed = await repaired(withTurnedRoots(golden, 4, random), golden, 4, { kinds: ['v'] });
      expect((await check(fixed, golden)).verdict).toBe('equivalent');
    }
  });

  it('in quantum circuits, with the angles solved for', async () => {
    for (const [run, random] of range(4).map(seeded).entries()) {
      const golden = randomQuantumCircuit(random, 4, 40, run % 2 ? ROTATIONS : CLIFFORD_T);
      const plain = range(40).filter((index) => golden.gates[index].controls.length === 0);
      const [lost, wrong, extra] = random.shuffle(plain);
      const gates = golden.gates.flatMap((old, index) => {
        if (index === wrong) return gate('ry', old.targets[0], [], random.fraction());
        return index === lost ? [] : index === extra ? [gate('h', random.below(4)), old] : old;
      });
      const fixed = await repaired({ ...golden, gates }, golden, 3, { kinds: ['all'] });
      expect(compareByDefinition(fixed, golden).equivalent).toBe(true);
    }
  });
});

describe('repair by stretches', () => {
  const random = new Random(5);
  const golden = randomToffoliCircuit(random, 24, 300);
  const lost = [40, 150, 260];
  const faulty = { ...golden, gates: golden.gates.filter((_, index) => !lost.includes(index)) };

  it('leaves out the edits that only garbage would see', async () => {
    const masks = { garbage: '--11' };
    const [wrong, right] = [
      circuit(4, 't2 a c; t2 a b; t1 d', masks),
      circuit(4, 't2 b c; t2 b a; t2 a d', masks),
    ];
    const result = await debug(wrong, right, { maxErrors: 3, first: true });
    expect(result).toMatchObject({ fixes: [{ edits: [{ op: 'replace', index: 1 }] }], minimal: true });
  });

  it('does not call a fix minimal unless the smaller ones are ruled out', async () => {
    // One swap on either side of a gate does what moving its target does.
    const [wrong, right] = [circuit(3, 't2 a b'), circuit(3, 'f2 b c; t2 a b; f2 b c')];
    const sizes: number[] = [];
    const onFix = ({ edits }: Fix) => void sizes.push(edits.length);
    const result = await debug(wrong, right, { maxErrors: 2, kinds: ['fredkin'], onFix });
    expect(result).toMatchObject({ count: 1n, minimal: true, complete: true });
    expect(sizes).toEqual(sizes.toSorted((x, y) => y - x));
    expect(sizes.at(-1)).toBe(1);
    expect(await debug(faulty, golden, { maxErrors: 3, first: true })).toMatchObject({
      engine: 'stretches',
      minimal: false,
      complete: false,
    });
  });

  it('says how many edits it would take, and where', async () => {
    const result = await debug(faulty, golden);
    expect(result).toMatchObject({ status: 'no-fix', hints: [expect.stringContaining('--max-errors 3')] });
    expect(result.stretches).toEqual(lost.map((index, k) => ({ from: index - k, to: index - k })));
  });

  it('names what is still wrong when it cannot tell', async () => {
    const quantum = { ...golden, gates: golden.gates.toSpliced(100, 0, gate('h', 3)) };
    const result = await debug(faulty, quantum, { maxErrors: 4, engine: 'sat' });
    expect(result.status).toBe('unknown');
    expect(result.suspects.length + result.stretches.length).toBeGreaterThan(0);
    expect(await debug(faulty, golden, { timeout: 0 })).toMatchObject({
      status: 'unknown',
      stretches: [{ from: 40, to: 258 }],
    });
  });
});

it('an edit script is as short as the table of distances says, and turns one list into the other', () => {
  for (const random of range(300).map(seeded)) {
    const [a, b] = range(2).map(() => range(random.below(9)).map(() => 'xyz'[random.below(3)]));
    let row = range(b.length + 1);
    for (const item of a) {
      const next = [row[0] + 1];
      b.forEach((other, j) =>
        next.push(Math.min(row[j] + Number(item !== other), row[j + 1] + 1, next[j] + 1)),
      );
      row = next;
    }
    const script = editScript(a, b, 9, new Budget())!;
    expect(script).toHaveLength(row[b.length]);
    expect(
      script.reduceRight(
        (list, { a: i, b: j, takes, gives }) => list.toSpliced(i, takes, ...b.slice(j, j + gives)),
        a,
      ),
    ).toEqual(b);
  }
});
