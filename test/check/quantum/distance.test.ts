import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gate, randomQuantumCircuit, ROTATIONS } from '../../support/quantum-circuits.js';
import { check } from '../../../src/check/check.js';
import { checkText } from '../../../src/cli/check-text.js';
import { Random } from '../../../src/base/random.js';
import { circuit } from '../../support/circuits.js';
import { runDense, stateOf } from '../../support/oracle.js';

describe('the distance of a counterexample', () => {
  it('is that of the dense states, for outputs and for phases', async () => {
    const kinds = new Set();
    const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed);
      const a = randomQuantumCircuit(random, 4, random.below(12), ROTATIONS);
      const stray = gate('rz', random.below(4), [], 10 ** (-3 * random.fraction()));
      const b = { ...a, gates: a.gates.toSpliced(random.below(a.gates.length + 1), 0, stray) };
      const { input, otherInput, distance } = (await check(a, b, { hints: false })).counterexample!;
      const starts = otherInput ? [input, otherInput].map(stateOf) : [stateOf(input)];
      const overlap = starts
        .map((start) => [a, b].map((side) => runDense(side, start)))
        .flatMap(([x, y]) => x.map((amplitude, state) => amplitude.conjugate().mul(y[state])))
        .reduce((sum, term) => sum.add(term), Complex.ZERO);
      const expected = Math.sqrt(1 - (overlap.abs() / starts.length) ** 2);
      expect(distance! / expected).toBeCloseTo(1, 1);
      kinds.add(starts.length);
    });
    await fc.assert(property, { numRuns: 100 });
    expect(kinds.size).toBe(2);
  });

  it('keeps its digits where the fidelity rounds to 1, and is named when it is small', async () => {
    const a = circuit(20, 'h1 a');
    const b = { ...a, gates: [...a.gates, gate('rz', 0, [], 2 ** -26)] };
    const result = await check(a, b, { hints: false });
    expect(result.counterexample!.distance).toBe(2.34e-8);
    expect(checkText(result, [a, b], ['a', 'b']).slice(4)).toEqual([
      expect.stringContaining('Each output looks alike'),
      expect.stringContaining('trace distance of 2.34e-8'),
    ]);
  });

  it('is left out below rounding errors', async () => {
    const a = circuit(1, 'h1 a');
    const { counterexample } = await check(a, { ...a, gates: [...a.gates, gate('rz', 0, [], 2 ** -80)] });
    expect(Object.keys(counterexample!)).toEqual(['input', 'inputB', 'inputs', 'outputs']);
  });
});
