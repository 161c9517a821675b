import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { finish } from '../../../src/base/finish.js';
import { Random } from '../../../src/base/random.js';
import { check } from '../../../src/check/check.js';
import { distanceOf, fusedPair } from '../../../src/check/engines/dense-blocks/distance.js';
import { bareCircuit, type Circuit } from '../../../src/circuit/circuit.js';
import { matchDesigns } from '../../../src/problem/matching.js';
import { mapOf } from '../../../src/problem/placement.js';
import {
  CLIFFORD_T,
  fourierTransform,
  gate,
  randomQuantumCircuit,
  ROTATIONS,
} from '../../support/quantum-circuits.js';
import { runDense, stateOf } from '../../support/oracle.js';
import { distinctLines } from '../../support/random-circuits.js';
import { runRow } from '../rows.js';
import { columnsOf, distancesOf, onDevice } from './devices.js';

/** What the dense matrices may be off by themselves. */
const ORACLE_ERROR = 1e-13;

function withStrayGate(random: Random, circuit: Circuit, angle: number): Circuit {
  const [target, other] = distinctLines(random, circuit.lines.length, 2);
  const stray = gate(
    (['rx', 'phase'] as const)[random.below(2)],
    target,
    random.below(2) ? [other] : [],
    angle,
  );
  return { ...circuit, gates: circuit.gates.toSpliced(random.below(circuit.gates.length + 1), 0, stray) };
}

describe('the bounds of dense blocks', () => {
  it('hold the true distance between them, at any looseness and with faults of any size', () => {
    const seen = { proved: 0, refuted: 0, bounded: 0 };
    const property = fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = new Random(seed);
      const original = randomQuantumCircuit(random, 2 + random.below(3), random.below(16), ROTATIONS);
      const compiled = onDevice(random, original, original.lines.length + random.below(2));
      let { device } = compiled;
      const size = 10 ** (-11 * random.fraction());
      for (let faults = random.below(4); faults > 0; faults--) device = withStrayGate(random, device, size);
      const { mean, worst } = distancesOf(columnsOf(original, { ...compiled, device }));
      const sides =
        device.lines.length > original.lines.length && seed % 2 ? [device, original] : [original, device];
      const { problem } = matchDesigns(sides[0], sides[1], { map: mapOf(compiled) });
      const budget = new Budget();
      const pair = fusedPair(problem, budget);
      for (const looseness of [3e-12, size / 3, Math.min(0.2, 3 * size)]) {
        const reach = { looseness, mostLegs: 4 + 2 * random.below(4), mostError: Infinity };
        const { atLeast, atMost } = finish(distanceOf({ problem, pair, reach, budget }));
        expect(atMost).toBeGreaterThanOrEqual(worst - ORACLE_ERROR);
        expect(atLeast).toBeLessThanOrEqual(mean + ORACLE_ERROR);
        seen.proved += Number(atMost < 1e-10);
        seen.refuted += Number(atLeast > 1e-8);
        seen.bounded += Number(worst > 1e-8 && atMost < 4 * worst);
      }
    });
    fc.assert(property, { numRuns: 80 });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(15);
  });

  it('add up errors that are each too small to keep', async () => {
    const tiny = Array.from({ length: 4000 }, (_, k) => gate('phase', 0, [1 + (k % 2)], 1.1e-12 * Math.PI));
    const sides = [tiny, []].map((gates) => bareCircuit(3, gates));
    const outcome = await runRow('blocks', matchDesigns(sides[0], sides[1]).problem);
    expect(outcome.verdict).not.toBe('equivalent');
  });
});

describe('dense blocks', () => {
  const random = new Random(3);
  const original = randomQuantumCircuit(random, 40, 1500, ROTATIONS);
  const compiled = onDevice(random, original, 44);
  const options = { map: mapOf(compiled), hints: false };

  it('prove a wide routed circuit, and place a gate that it lacks', async () => {
    expect(await check(original, compiled.device, options)).toMatchObject({
      verdict: 'equivalent',
      engine: 'blocks',
      exact: false,
    });
    const at = original.gates.findIndex(({ controls }, k) => k > 700 && controls.length > 0);
    const faulty = { ...original, gates: original.gates.toSpliced(at, 1) };
    const outcome = await runRow('blocks', matchDesigns(faulty, compiled.device, options).problem);
    const { from, to } = ('witness' in outcome ? outcome.witness.residue : undefined)!.a;
    expect([from <= at, at <= to, to - from < 750]).toEqual([true, true, true]);
  });

  it('show a fault on an input whose distance and outputs are those of the dense states', async () => {
    const a = randomQuantumCircuit(new Random(4), 8, 120, ROTATIONS);
    const b = { ...a, gates: a.gates.toSpliced(60, 0, gate('ry', 3, [5], 0.3)) };
    const { input, distance, outputs } = (await check(a, b, { hints: false })).counterexample!;
    const [x, y] = [a, b].map((side) => runDense(side, stateOf(input)));
    const overlap = x.map((each, k) => each.conjugate().mul(y[k])).reduce((sum, each) => sum.add(each));
    expect(distance).toBeCloseTo(Math.sqrt(1 - overlap.abs() ** 2), 2);
    outputs.forEach((output, line) => {
      const one = y.reduce((sum, each, k) => sum + ((k >> line) & 1) * each.abs() ** 2, 0);
      expect(Number(output.b.split('=').at(-1))).toBeCloseTo(one, 5);
    });
  });

  it('leave the proof of exact angles to others, so that a phase of π/2^80 is found', async () => {
    const plain = randomQuantumCircuit(new Random(1), 4, 30, CLIFFORD_T);
    const stray = { ...plain, gates: plain.gates.toSpliced(15, 0, gate('phase', 1, [], 2 ** -80)) };
    expect((await runRow('blocks', matchDesigns(plain, stray).problem)).verdict).toBe('unknown');
    expect(await check(plain, stray, { hints: false })).toMatchObject({
      verdict: 'not-equivalent',
      exact: true,
    });
  });

  it('bound what dropped rotations do to a wide Fourier transform', async () => {
    const whole = fourierTransform(30);
    const isFine = ({ angles = [1] }) => Math.abs(angles[0]) < 2 ** -16;
    const dropped = whole.gates.filter(isFine).reduce((sum, { angles }) => sum + Math.PI * angles![0], 0);
    const rough = onDevice(
      new Random(2),
      { ...whole, gates: whole.gates.filter((each) => !isFine(each)) },
      30,
    );
    const { verdict, distanceBound } = await check(whole, rough.device, {
      map: mapOf(rough),
      tolerance: 0.05,
    });
    expect(verdict).toBe('equivalent');
    expect(distanceBound).toBeGreaterThan(2 ** -18);
    expect(distanceBound).toBeLessThan(3 * dropped);
  });
});
