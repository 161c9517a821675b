import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lower } from '../../src/circuit/steps.js';
import { Budget, BudgetExceeded } from '../../src/base/budget.js';
import { EXACT } from '../../src/numbers/cyclotomic.js';
import { FLOATING } from '../../src/numbers/floating.js';
import { simulateState, StateVector } from '../../src/simulate/state-vector.js';
import { ALL_KINDS, arbitraryCircuit, circuit } from '../support/circuits.js';
import { runDense, stateOf } from '../support/oracle.js';

const each = (count, gate) => Array.from({ length: count }, (_, i) => gate(i)).join(';');
const fromZero = (width, text, budget = new Budget(), limit?) =>
  simulateState(lower(circuit(width, text)), new Uint8Array(width), budget, limit);

describe('state vectors', () => {
  it.each([FLOATING, EXACT])('agree with dense simulation (exact: $exact)', (field) => {
    const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxGates: 16, masks: false });
    fc.assert(
      fc.property(circuits, fc.nat(31), (c, seed) => {
        const start = seed % 2 ** c.lines.length;
        const state = new StateVector(
          field,
          c.lines.map((_, line) => (start >> line) & 1),
        );
        expect(state.run(lower(c), new Budget())).toBe(true);
        const dense = runDense(c, start);
        const sparse = dense.map(() => Complex.ZERO);
        for (const { pattern, re, im } of state.amplitudes(32)!)
          sparse[stateOf(pattern)] = new Complex(re, im);
        expect(Math.max(...dense.map((x, i) => x.sub(sparse[i]).abs()))).toBeLessThan(1e-9);
        const ones = dense.reduce((sum, x, i) => sum + (i & 1) * x.abs() ** 2, 0);
        expect(state.probabilityOfOne(0)).toBeCloseTo(ones, 9);
      }),
      { numRuns: 200 },
    );
  });

  it('keep lines that are not entangled apart', () => {
    const state = fromZero(200, `${each(200, (i) => `h1 x${i}`)};${each(199, (i) => `t2 x${i} x${i + 1}`)}`)!;
    expect(state.factors.map(({ size }) => size)).toEqual(new Array(200).fill(2));
    expect(state.amplitudes(1000)).toBeUndefined();
  });

  it('entangle and release lines across word boundaries', () => {
    const spread = `h1 x0;${each(99, (i) => `t2 x${i} x${i + 1}`)};${each(34, (i) => `t1 x${3 * i}`)}`;
    const patterns = (text) =>
      fromZero(100, text)!
        .amplitudes(2)!
        .map(({ pattern }) => pattern);
    expect(patterns(spread)).toEqual([`${'011'.repeat(33)}0`, `${'100'.repeat(33)}1`]);
    const gather = each(99, (i) => `t2 x99 x${i}`);
    expect(patterns(`${spread};${gather};h1 x99`)).toEqual([`${'011'.repeat(33)}0`]);
  });

  it('give up on a state that is too large, and obey the budget', () => {
    const cluster = `${each(12, (i) => `h1 x${i}`)};${each(11, (i) => `z2 x${i} x${i + 1}`)}`;
    expect(fromZero(30, cluster, new Budget(), 1 << 11)).toBeUndefined();
    expect(fromZero(30, cluster)!.factors[0].size).toBe(1 << 12);
    expect(() => fromZero(30, cluster, new Budget({ timeout: 0 }))).toThrow(BudgetExceeded);
  });
});
