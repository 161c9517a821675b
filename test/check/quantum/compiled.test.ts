import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../../src/check/check.js';
import { asPermutations } from '../../../src/check/engines/lifted.js';
import { withRoundedAngles } from '../../../src/check/reductions/rounding.js';
import { logicOf } from '../../../src/circuit/steps.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { majorityAdder } from '../../support/arithmetic.js';
import {
  CLIFFORD_T,
  cnot,
  gate,
  NCV,
  randomQuantumCircuit,
  ROTATIONS,
} from '../../support/quantum-circuits.js';
import { randomToffoliCircuit } from '../../support/random-circuits.js';
import { transpiled, type Target } from '../../support/transpiler.js';
import { circuit } from '../../support/circuits.js';
import { compareByDefinition } from '../../support/oracle.js';
import { problemOf } from './pairs.js';
import { SharedWork } from '../../../src/check/outcome.js';
import { byQmdds, contextOn, runRow } from '../rows.js';

const rounded = (problem) => new SharedWork(problem).get(withRoundedAngles, new Budget())?.problem ?? problem;
const fuse = (problem) => asPermutations(problem, contextOn(problem))?.problem ?? problem;

const arbitraryTarget: fc.Arbitrary<Target> = fc.record({
  basis: fc.constantFrom(undefined, 'u3' as const, 'rz, sx' as const),
  routing: fc.boolean(),
  ancillas: fc.boolean(),
  controlledZ: fc.constantFrom(false, false, false, true),
  freeAngles: fc.boolean(),
});

/** One gate dropped, doubled or added; or none. */
function mutated(random: Random, { lines, gates }) {
  const at = random.below(gates.length);
  const added = gate((['z', 'toffoli', 's', 'h'] as const)[random.below(4)], random.below(lines.length));
  const edits = [
    gates,
    gates.toSpliced(at, 1),
    gates.toSpliced(at, 0, gates[at]),
    gates.toSpliced(at, 0, added),
  ];
  return { lines, gates: edits[random.below(edits.length)] };
}

describe('compiled circuits', () => {
  it('get the verdict of the definition, fused or not', async () => {
    const seen = new Set<string>();
    const cases = fc.tuple(fc.noBias(fc.nat()), arbitraryTarget, fc.boolean());
    await fc.assert(
      fc.asyncProperty(cases, async ([seed, target, ignorePhase]) => {
        const random = new Random(seed);
        const width = 3 + random.below(2);
        const set = [undefined, undefined, undefined, NCV, CLIFFORD_T, ROTATIONS][random.below(6)];
        const { lines, gates } = set
          ? randomQuantumCircuit(random, width, 4, set)
          : randomToffoliCircuit(random, width, 4);
        const declares = random.below(2) === 0;
        const declare = (line, k) => ({
          ...line,
          ...(declares && k > 0 && random.below(4) === 0 && { constant: random.below(2) }),
          ...(declares && k > 0 && random.below(4) === 0 && { garbage: true }),
        });
        const a = { lines: lines.map(declare), gates };
        const early = random.below(2) === 0;
        const compiled = transpiled(random, early ? mutated(random, a) : a, target);
        const b = early || compiled.gates.length === 0 ? compiled : mutated(random, compiled);
        const { equivalent } = compareByDefinition(a, b, undefined, ignorePhase);
        const verdict = equivalent ? 'equivalent' : 'not-equivalent';
        for (const engine of ['auto', 'qmdd'] as const) {
          const result = await check(a, b, {
            engine,
            ignorePhase: problemOf(a, b, undefined, ignorePhase).comparison === 'function',
            hints: false,
          });
          expect([result.verdict, result.counterexample === null], engine).toEqual([verdict, equivalent]);
        }
        const fused = await runRow('fuse', problemOf(a, b, undefined, ignorePhase));
        expect([verdict, 'unknown'], 'fused').toContain(fused.verdict);
        seen.add(`${verdict} ${fused.verdict === 'unknown'}`);
      }),
      { numRuns: Number(process.env.RUNS ?? 60) },
    );
    expect(seen.size).toBe(4);
  });

  it.each<Target>([
    { basis: 'u3' },
    { basis: 'u3', routing: true },
    { basis: 'rz, sx', routing: true, ancillas: true },
    { basis: 'rz, sx', routing: true, controlledZ: true },
    { basis: 'u3', freeAngles: true },
    { basis: 'rz, sx', routing: true, ancillas: true, controlledZ: true, freeAngles: true },
  ])('are Toffoli gates again after %j', (target) => {
    const random = new Random(1);
    for (const a of [majorityAdder(8), randomToffoliCircuit(random, 12, 30)]) {
      const fused = fuse(problemOf(a, transpiled(random, a, target)));
      expect(logicOf(fused.b.steps)).toBe('boolean');
    }
  });

  it('are proved where they entangle, and their swaps have lost CNOTs', async () => {
    const random = new Random(1);
    const a = randomQuantumCircuit(random, 24, 200, NCV);
    const b = transpiled(random, a, { basis: 'u3', routing: true });
    expect((await byQmdds(problemOf(a, b))).verdict).toBe('equivalent');
  });

  it('are proved where they entangle, and their swaps are hidden among free angles', async () => {
    const random = new Random(1);
    const a = randomQuantumCircuit(random, 24, 200, ROTATIONS);
    const b = transpiled(random, a, { basis: 'u3', routing: true, controlledZ: true, freeAngles: true });
    expect(await byQmdds(problemOf(a, b))).toMatchObject({ verdict: 'equivalent', exact: false });
  });

  it('are proved where each pair of lines has a long run of gates', async () => {
    const { lines } = circuit(24, '');
    const gates = Array.from({ length: 96 }, (_, k) => [k % 24, (k + 3) % 24]).flatMap(([x, y]) =>
      [0.1, 0.2, 0.3].flatMap((angle) => [
        gate('h', x),
        gate('h', y),
        cnot(x, y),
        gate('rz', y, [], angle),
        cnot(x, y),
      ]),
    );
    const b = transpiled(new Random(1), { lines, gates }, { basis: 'u3' });
    expect((await byQmdds(problemOf({ lines, gates }, b))).verdict).toBe('equivalent');
  });
});

describe('printed angles', () => {
  const original = circuit(2, 't1 a');
  /** A NOT gate as compilers write it: only the difference of φ and λ counts. */
  const printed = (error: number, copies = 1, controls: number[] = []) => {
    // Each NOT reverses the error before it, so opposite errors add up.
    const not = (_, k) => ({ ...gate('u', 0, controls), angles: [1, 0.3, 1.3 + error * (-1) ** k, 0] });
    return { ...original, gates: Array.from({ length: copies }, not) };
  };
  const isRounded = (b) => {
    const problem = problemOf(original, b);
    return rounded(problem) !== problem;
  };

  it('are rounded while all their errors together are within the tolerance', () => {
    expect(isRounded(printed(1e-10))).toBe(true);
    expect(isRounded(printed(1e-10, 101))).toBe(false);
    expect(isRounded(printed(1e-8))).toBe(false);
  });

  it('keep their phase under a control', () => {
    expect(isRounded(printed(0, 1, [1]))).toBe(false);
  });

  it.each([
    [1e-15, 'equivalent'],
    [1e-7, 'not-equivalent'],
  ])('that are off by %d are %s, and never exactly', async (error, verdict) => {
    expect(await check(original, printed(error))).toMatchObject({ verdict, exact: false });
  });
});
