import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../../src/check/check.js';
import type { Side } from '../../../src/problem/problem.js';
import { cliffordNormalForm, normalForm } from '../../../src/check/reductions/normal-form/normal-form.js';
import { finish } from '../../../src/base/finish.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { control, type Gate } from '../../../src/circuit/gate.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { isExactRotation } from '../../../src/numbers/field.js';
import {
  CLIFFORD_T,
  compileToCliffordT,
  gate,
  randomQuantumCircuit,
  ROTATIONS,
} from '../../support/quantum-circuits.js';
import { randomToffoliCircuit } from '../../support/random-circuits.js';
import { transpiled } from '../../support/transpiler.js';
import { ALL_KINDS, arbitraryCircuit, circuit } from '../../support/circuits.js';
import { runDense } from '../../support/oracle.js';
import { sideOf } from './pairs.js';

const numRuns = Number(process.env.RUNS ?? 100);
const seeds = fc.noBias(fc.nat());
const normal = (given: Circuit) => finish(normalForm(sideOf(given), new Budget()));

function gatesOf({ steps }: Side): Gate[] {
  return Array.from(steps.target, (target, step) => {
    const { theta, phi, lambda, gamma } = steps.unitaries[steps.operation[step]];
    const literals = [...steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1])];
    const controls = literals.map((literal) => control(literal >> 1, (literal & 1) === 0));
    return { kind: 'u', controls, targets: [target], angles: [theta, phi, lambda, gamma] };
  });
}

/** The furthest that a column of the normal form is from the circuit's, with the best global phase. */
function distance(given: Circuit, side: Side): number {
  const states = [...Array(2 ** given.lines.length).keys()];
  const renamed = (state: number) =>
    [...side.outputs].reduce((all, home, line) => all | (((state >> line) & 1) << home), 0);
  const columns = states.map((start) => {
    const [x, y] = [given, { ...given, gates: gatesOf(side) }].map((each) => runDense(each, start));
    return states.map((state) => [x[state], y[renamed(state)]]);
  });
  const phase = columns[0].reduce((sum, [x, y]) => sum.add(x.mul(y.conjugate())), Complex.ZERO).sign();
  return Math.max(
    ...columns.map((column) => Math.hypot(...column.map(([x, y]) => x.sub(y.mul(phase)).abs()))),
  );
}

function expectFaithful(given: Circuit, mostError = 1e-10) {
  const { side, error } = normal(given);
  expect(error).toBeLessThan(mostError);
  // The phase of one column may be off by the error too.
  expect(distance(given, side)).toBeLessThan(2 * error + 1e-13);
  return side;
}

describe('the normal form', () => {
  it('does what gates of every kind do', () => {
    const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3, maxGates: 30, masks: false });
    fc.assert(
      fc.property(circuits, (given) => void expectFaithful(given)),
      { numRuns },
    );
  });

  it('does what compiled rotations do', () => {
    const property = fc.property(seeds, fc.boolean(), (seed, controlledZ) => {
      const random = new Random(seed);
      const given = randomQuantumCircuit(random, 3, 12, ROTATIONS);
      expectFaithful(
        transpiled(random, given, { basis: 'u3', routing: true, freeAngles: true, controlledZ }),
      );
    });
    fc.assert(property, { numRuns: numRuns / 4 });
  });

  it('owns up to the small angles that it drops', () => {
    let dropped = 0;
    const property = fc.property(seeds, fc.integer({ min: 6, max: 13 }), (seed, digits) => {
      const random = new Random(seed);
      const { lines, gates } = randomQuantumCircuit(random, 3, 20, CLIFFORD_T);
      const slight = () => {
        const [target, other] = random.shuffle([0, 1, 2]);
        const angles = [0, 1, 2, 3].map(() => random.fraction() * 10 ** -digits);
        return { ...gate('u', target, random.below(2) ? [other] : []), angles };
      };
      const given = { lines, gates: gates.flatMap((each) => (random.below(4) ? [each] : [each, slight()])) };
      if (distance(given, expectFaithful(given, 1e-5)) > 1e-12) dropped++;
    });
    fc.assert(property, { numRuns });
    expect(dropped).toBeGreaterThan(0);
  });

  it('has exact angles and no more controls than the original, whatever the compiler chose', () => {
    const given = compileToCliffordT(randomToffoliCircuit(new Random(1), 8, 20, 2));
    const target = { basis: 'u3', routing: true, controlledZ: true, freeAngles: true } as const;
    const { steps } = normal(transpiled(new Random(2), given, target)).side;
    expect(steps.unitaries.every(isExactRotation)).toBe(true);
    expect(steps.controls.length).toBeLessThanOrEqual(sideOf(given).steps.controls.length);
  });

  it('takes two controlled phases apart again', () => {
    const given = circuit(2, 'q2:4 a b; h1 b; q1:4 b; h1 b; z2 a b');
    expect(expectFaithful(given).steps.unitaries.every(isExactRotation)).toBe(true);
  });

  it.each([1e-5, 1e-7])('does not hide a controlled phase of %d', async (angle) => {
    const random = new Random(1);
    const a = randomToffoliCircuit(random, 5, 6, 2);
    const b = transpiled(random, a, { basis: 'u3', routing: true, freeAngles: true });
    const gates = b.gates.toSpliced(b.gates.length >> 1, 0, gate('rz', 0, [1], angle));
    expect((await check(a, b)).verdict).toBe('equivalent');
    expect((await check(a, { ...b, gates })).verdict).toBe('not-equivalent');
  });
});

describe('the normal form of Clifford gates', () => {
  const onControlledZ = { routing: true, controlledZ: true } as const;
  const exactly = (given: Circuit) => finish(cliffordNormalForm(sideOf(given), new Budget()));

  it('does what the circuit does, with exact angles and without the swaps', () => {
    let removed = 0;
    const property = fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const given = transpiled(random, randomQuantumCircuit(random, 3, 15, CLIFFORD_T), onControlledZ);
      const { side, error, swaps } = exactly(given);
      expect(error).toBe(0);
      expect(side.steps.unitaries.every(isExactRotation)).toBe(true);
      expect(distance(given, side)).toBeLessThan(1e-13);
      removed += swaps;
    });
    fc.assert(property, { numRuns: numRuns / 2 });
    expect(removed).toBeGreaterThan(0);
  });

  it('keeps gates of every other kind', () => {
    const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3, maxGates: 30, masks: false });
    const property = fc.property(circuits, (given) => {
      expect(distance(given, exactly(given).side)).toBeLessThan(1e-13);
    });
    fc.assert(property, { numRuns });
  });

  it('proves a routed circuit exactly, and keeps a phase that floating point would lose', async () => {
    const random = new Random(1);
    const a = randomQuantumCircuit(random, 20, 400, CLIFFORD_T);
    const b = transpiled(random, a, onControlledZ);
    const options = { engine: 'qmdd', timeout: 20 } as const;
    expect(await check(a, b, options)).toMatchObject({ verdict: 'equivalent', exact: true });

    const stray = gate('rz', 0, [], 2 ** -80);
    const faulty = { ...b, gates: b.gates.toSpliced(b.gates.length >> 1, 0, stray) };
    const phases = exactly(faulty).side.steps.unitaries.map(({ lambda }) => lambda);
    expect(phases).toContain(2 ** -80);
    expect((await check(a, faulty, options)).verdict).toBe('not-equivalent');
  });
});
