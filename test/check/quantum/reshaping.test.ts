import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { layOut, type CircuitLayout } from '../../../src/check/engines/qmdd/layout.js';
import { inStep } from '../../../src/check/reductions/reorder.js';
import { finish } from '../../../src/base/finish.js';
import { withoutCnotRuns, withoutSwaps } from '../../../src/check/reductions/swaps.js';
import type { Side } from '../../../src/problem/problem.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { stepsToQmdd } from '../../../src/encode/qmdd.js';
import { QmddKernel } from '../../../src/qmdd/kernel.js';
import { simulateState } from '../../../src/simulate/state-vector.js';
import { CLIFFORD_T, NCV, randomQuantumCircuit, type GateSet } from '../../support/quantum-circuits.js';
import { problemOf, sideOf } from './pairs.js';

const numRuns = Number(process.env.RUNS ?? 40);
const seeds = fc.noBias(fc.nat());

describe('reshaping keeps what a circuit does', () => {
  it('when its gates follow the order of another', () => {
    let moved = 0;
    fc.assert(
      fc.property(seeds, (seed) => {
        const random = new Random(seed);
        const [a, b] = [random.below(2) ? 10 : 16, 16].map((count) =>
          randomQuantumCircuit(random, 4, count, [...NCV, ...CLIFFORD_T]),
        );
        const kernel = new QmddKernel({ exact: true });
        const before = layOut(problemOf(a, b)) as CircuitLayout;
        const [first, second] = finish(inStep(before.a, before.b, { spend() {}, budget: new Budget() }));
        const after = { a: first, b: second };
        for (const side of ['a', 'b'] as const) {
          const [x, y] = [before, after].map((layout) => stepsToQmdd(kernel, layout[side]));
          expect(kernel.equal(x, y)).toBe(true);
        }
        if (after.b.gate.join() !== before.b.gate.join()) moved++;
      }),
      { numRuns },
    );
    expect(moved).toBeGreaterThan(numRuns / 2);
  });

  it.each([withoutSwaps, withoutCnotRuns])('when swaps become names (%#)', (reshape) => {
    const mostlyCnots: GateSet = [
      ...Array(12).fill(['toffoli', 1]),
      ['toffoli', 2],
      ['v', 1],
      ['toffoli', 0],
    ];
    const outputsOf = ({ steps, outputs }: Side, input: number[]) =>
      simulateState(steps, input, new Budget())!
        .amplitudes(8)!
        .map(
          ({ pattern, re, im }) =>
            `${[...outputs].map((line) => pattern[line])} ${Math.round(1e6 * re) + 0} ${Math.round(1e6 * im) + 0}`,
        )
        .sort();
    let renamed = 0;
    fc.assert(
      fc.property(seeds, (seed) => {
        const side = sideOf(randomQuantumCircuit(new Random(seed), 3, 30, mostlyCnots));
        const reshaped = reshape(side);
        if (reshaped.outputs.join() !== side.outputs.join()) renamed++;
        for (let value = 0; value < 8; value++) {
          const input = [0, 1, 2].map((bit) => (value >> bit) & 1);
          expect(outputsOf(reshaped, input)).toEqual(outputsOf(side, input));
        }
      }),
      { numRuns },
    );
    expect(renamed).toBeGreaterThan(0);
  });
});
