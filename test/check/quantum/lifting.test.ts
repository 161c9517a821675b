import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { invertGates } from '../../../src/circuit/circuit.js';
import { logicOf } from '../../../src/circuit/steps.js';
import { asPermutations } from '../../../src/check/engines/lifted.js';
import { isMonomial } from '../../../src/check/reductions/path-sum/elementary.js';
import { Random } from '../../../src/base/random.js';
import { compileToCliffordT, reordered } from '../../support/quantum-circuits.js';
import { randomToffoliCircuit } from '../../support/random-circuits.js';
import { ALL_KINDS, arbitraryCircuit, arbitraryGate, circuit, CLASSICAL } from '../../support/circuits.js';
import { compareByDefinition } from '../../support/oracle.js';
import { problemOf } from './pairs.js';
import { byQmdds, contextOn, runRow } from '../rows.js';

const fuse = (problem) => asPermutations(problem, contextOn(problem))?.problem ?? problem;
const verdictOf = async (problem) => (await byQmdds(problem)).verdict;

describe('path-sum lifting', () => {
  it('keeps the verdict, whatever gates are mixed in', async () => {
    const cases = fc.record({
      a: arbitraryCircuit({ kinds: CLASSICAL, minLines: 4, maxLines: 4, maxGates: 4 }),
      extra: fc.array(arbitraryGate(4, ALL_KINDS), { minLength: 1, maxLength: 3 }),
      copies: fc.constantFrom(1, 2, 4, -1),
      ignorePhase: fc.boolean(),
    });
    const fusedVerdicts = new Set();
    await fc.assert(
      fc.asyncProperty(cases, async ({ a, extra, copies, ignorePhase }) => {
        const [first, ...rest] = extra;
        const added =
          copies < 0
            ? [...extra, ...invertGates(extra)]
            : [...rest, ...Array(copies).fill(first), ...invertGates(rest)];
        const b = { ...a, gates: a.gates.toSpliced(a.gates.length >> 1, 0, ...added) };
        const problem = problemOf(a, b, undefined, ignorePhase);
        const fused = fuse(problem);
        if (fused === problem) return;
        expect(isMonomial(fused.b.steps) || logicOf(fused.b.steps) === 'four-valued').toBe(true);
        const { equivalent } = compareByDefinition(a, b, undefined, ignorePhase);
        expect((await runRow('fuse', problem)).verdict).toBe(equivalent ? 'equivalent' : 'not-equivalent');
        fusedVerdicts.add(equivalent);
      }),
      { numRuns: Number(process.env.RUNS ?? 400) },
    );
    expect(fusedVerdicts.size).toBe(2);
  });

  it.each([1, 2, 3])(
    'finds the Toffoli gates of a compiled and reordered circuit (seed %i)',
    async (seed) => {
      const random = new Random(seed);
      const a = randomToffoliCircuit(random, 7, 40, 4);
      const problem = problemOf(a, reordered(random, compileToCliffordT(a)));
      const fused = fuse(problem);
      expect(logicOf(fused.b.steps)).toBe('boolean');
      expect(fused.b.steps.count).toBeLessThan(1.5 * a.gates.length);
      expect(await verdictOf(fused)).toBe('equivalent');
    },
  );

  it('keeps the phase of a relative-phase Toffoli gate only where it counts', () => {
    const a = circuit(3, 't3 a b c');
    const b = circuit(3, 'h1 c; q1:4 c; t2 b c; q1:-4 c; t2 a c; q1:4 c; t2 b c; q1:-4 c; h1 c');
    expect(logicOf(fuse(problemOf(a, b)).b.steps)).toBe('quantum');
    expect(fuse(problemOf(a, b, undefined, true)).b.steps.count).toBe(1);
  });

  it.each([2 ** 30, 2 ** 60, 3])('does not lose a phase of π/%d', async (divisor) => {
    const problem = problemOf(circuit(2, 't2 a b'), circuit(2, `z1 a; q1:${divisor} a; z1 a; t2 a b`));
    expect((await runRow('fuse', problem)).verdict).toBe('not-equivalent');
  });
});
