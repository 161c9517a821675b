import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { invertGates, measure, type Circuit } from '../../src/circuit/circuit.js';
import { control, type Gate } from '../../src/circuit/gate.js';
import { invertSteps, lower, sliceSteps, type Steps } from '../../src/circuit/steps.js';
import { ALL_KINDS, arbitraryCircuit, circuit } from '../support/circuits.js';
import { runDense } from '../support/oracle.js';

function asGates(steps: Steps): Gate[] {
  return Array.from(steps.target, (target, s) => {
    const { theta, phi, lambda, gamma } = steps.unitaries[steps.operation[s]];
    const literals = [...steps.controls.subarray(steps.controlStart[s], steps.controlStart[s + 1])];
    const controls = literals.map((literal) => control(literal >> 1, !(literal & 1)));
    return { kind: 'u', controls, targets: [target], angles: [theta, phi, lambda, gamma] };
  });
}

function expectSameMatrix(a: Circuit, gates: readonly Gate[]) {
  for (let start = 0; start < 1 << a.lines.length; start++) {
    const other = runDense({ ...a, gates }, start);
    const error = Math.max(...runDense(a, start).map((amplitude, i) => amplitude.sub(other[i]).abs()));
    expect(error).toBeLessThan(1e-9);
  }
}

const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3 });

describe('the gate table', () => {
  it('lowers every kind to steps with the same matrix, phase included', () => {
    fc.assert(fc.property(circuits, (c) => expectSameMatrix(c, asGates(lower(c)))));
  });

  it('inverts gates and steps', () => {
    fc.assert(
      fc.property(circuits, (c) => {
        const empty = { ...c, gates: [] };
        expectSameMatrix(empty, [...c.gates, ...invertGates(c.gates)]);
        const steps = lower(c);
        const tail = sliceSteps(steps, steps.count >> 1, steps.count);
        expectSameMatrix(empty, [...asGates(tail), ...asGates(invertSteps(tail))]);
      }),
    );
  });

  it.each([
    [3, 't1 a; t2 a b; t3 a b c', 7],
    [3, 'f3 a b c; p3 a b c; v a b; v+ a b', 13],
    [5, 't5 a b c d e', 29],
    [7, 't5 a b c d e', 26],
    [6, 't6 a b c d e f', 61],
    [7, 't6 a b c d e f', 52],
    [12, 't11 a b c d e f g h i j k', 176],
  ])('prices gates as RevLib does: %i lines, %s', (width, gates, cost) => {
    expect(measure(circuit(width, gates)).cost).toBe(cost);
  });
});
