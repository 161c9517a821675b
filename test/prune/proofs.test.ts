import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bareCircuit } from '../../src/circuit/circuit.js';
import { GATES } from '../../src/circuit/gate-table.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import { Budget } from '../../src/base/budget.js';
import { equalAsDiagrams, equalOnEveryState, isMissing } from '../../src/prune/classical-proofs.js';
import { commute, excludeEachOther, Footprint } from '../../src/circuit/commutation.js';
import { isIdle, merge } from '../../src/prune/merge.js';
import { ALL_KINDS, arbitraryGate, CLASSICAL } from '../support/circuits.js';
import { compareByDefinition, runClassical } from '../support/oracle.js';

const budget = new Budget();
const states = [...Array(8).keys()];
const stretches = fc.array(arbitraryGate(3, CLASSICAL), { maxLength: 3 });
const same = (a: Gate[], b: Gate[]) => compareByDefinition(bareCircuit(3, a), bareCircuit(3, b)).equivalent;

describe('the proofs about classical stretches', () => {
  it('agree with brute force', () => {
    const property = fc.property(stretches, stretches, fc.nat(2), (a, b, line) => {
      const equal = states.every((state) => runClassical(a, state) === runClassical(b, state));
      expect([equalOnEveryState(a, b, 3, budget), equalAsDiagrams(a, b, 3, budget)]).toEqual([equal, equal]);
      const targets = a.flatMap((gate) => gate.targets).reduce((mask, target) => mask | (1 << target), 0);
      const flipShows = (state: number) =>
        (runClassical(a, state) ^ runClassical(a, state ^ (1 << line))) & targets;
      expect(isMissing(line, a, 3, budget)).toBe(!states.some(flipShows));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it.each([11, 16, 20])('see a difference on two states of %i lines', (width) => {
    const needle = toffoli(
      [...Array(width - 1).keys()].map((line) => control(line + 1)),
      0,
    );
    for (const equal of [equalOnEveryState, equalAsDiagrams]) {
      expect([equal([needle], [], width, budget), equal([needle, needle], [], width, budget)]).toEqual([
        false,
        true,
      ]);
    }
  });
});

// No prover stands behind these rules, so they are tried on every kind of gate.
describe('the rules that need no proof', () => {
  const gates = arbitraryGate(3, ALL_KINDS);

  it('exchange only gates that commute', () => {
    const footprint = new Footprint(3);
    const commuting = fc.tuple(gates, gates).filter(([a, b]) => {
      footprint.reset(a);
      expect(commute(a, b)).toBe(footprint.commutesWith(b));
      return commute(a, b) || excludeEachOther(a, b);
    });
    fc.assert(
      fc.property(commuting, ([a, b]) => same([a, b], [b, a])),
      { numRuns: 400 },
    );
  });

  it('merge two gates into what they equal', () => {
    const alike = fc.tuple(gates, gates, fc.nat(2)).map(([a, b, choice]): [Gate, Gate] => {
      const controls = b.controls.filter(({ line }) => !a.targets.includes(line));
      const kind = [a.kind, GATES[a.kind].inverse, b.kind][choice];
      const fits = GATES[kind].targets === a.targets.length && choice === 2;
      return [
        a,
        fits
          ? { ...b, targets: a.targets, controls: a.controls }
          : { ...a, controls, kind: choice < 2 ? kind : a.kind },
      ];
    });
    const mergeable = alike.filter(([a, b]) => merge(a, b) !== undefined);
    const property = fc.property(mergeable, ([a, b]) => {
      const { gate } = merge(a, b)!;
      return same([a, b], gate ? [gate] : []) && same([b, a], [a, b]);
    });
    fc.assert(property, { numRuns: 400 });
  });

  it('call a gate idle exactly when it is the identity', () => {
    const turns = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 4, maxLength: 4 });
    const property = fc.property(
      arbitraryGate(3, ['phase', 'rx', 'ry', 'rz', 'u']),
      turns,
      (shape, angles) => {
        const gate = { ...shape, angles: angles.slice(0, shape.angles!.length) };
        expect(isIdle(gate)).toBe(same([gate], []));
      },
    );
    fc.assert(property, { numRuns: 300 });
  });

  it('do not add angles whose sum would be rounded', () => {
    const phase = (angle: number): Gate => ({ kind: 'phase', controls: [], targets: [0], angles: [angle] });
    expect(merge(phase(1), phase(1e-20))).toBeUndefined();
  });
});
