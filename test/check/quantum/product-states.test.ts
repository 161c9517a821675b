import { describe, expect, it } from 'vitest';
import { replayAsProducts } from '../../../src/audit/products.js';
import { replayDensely } from '../../../src/audit/dense.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { check } from '../../../src/check/check.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { compareByDefinition } from '../../support/oracle.js';
import { fourierTransform, gate, randomQuantumCircuit, ROTATIONS } from '../../support/quantum-circuits.js';
import { transpiled } from '../../support/transpiler.js';
import { runRow } from '../rows.js';
import { problemOf } from './pairs.js';

const TARGET = { basis: 'u3', routing: true, controlledZ: true, freeAngles: true } as const;

const withoutFinerThan = (circuit: Circuit, least: number): Circuit => ({
  ...circuit,
  gates: circuit.gates.filter(({ angles }) => !angles || Math.abs(angles[0]) >= least),
});

describe('product states', () => {
  it('refute a wide Fourier transform that has lost its finest rotations, with a counterexample', async () => {
    const a = fourierTransform(26);
    const b = transpiled(new Random(1), withoutFinerThan(a, 2 ** -15), TARGET);
    expect((await runRow('states, products', problemOf(a, b))).verdict).toBe('not-equivalent');
    const { counterexample } = await check(a, b, { hints: false });
    expect(counterexample?.distance).toBeGreaterThan(1e-6);
    expect(counterexample?.distance).toBeLessThan(1e-3);
  });

  it('never refute equal circuits, however slightly those entangle', async () => {
    const random = new Random(2);
    for (let round = 0; round < 60; round++) {
      const { lines, gates } = fourierTransform(4);
      const [at, line] = [random.below(gates.length), random.below(4)];
      const a = { lines, gates: gates.toSpliced(at, 0, gate('rx', line, [], 10 ** -random.below(9) / 3)) };
      const problem = problemOf(a, transpiled(random, a, TARGET));
      expect((await runRow('states, products', problem)).verdict).toBe('unknown');
      const input = new Uint8Array(4).map(() => random.below(2));
      expect(replayAsProducts(problem, { kind: 'input', input }, new Budget())).toBeUndefined();
    }
  });

  it('refute only what differs, and never overstate a distance', async () => {
    const random = new Random(3);
    let [refuted, replayed] = [0, 0];
    for (let round = 0; round < 80; round++) {
      const a = round % 2 ? fourierTransform(4) : randomQuantumCircuit(random, 4, 5, ROTATIONS);
      const extra = gate(random.below(2) ? 'rx' : 'rz', random.below(4), [], 10 ** -random.below(6) / 3);
      const changed = { ...a, gates: a.gates.toSpliced(random.below(a.gates.length), 0, extra) };
      const b = transpiled(random, changed, TARGET);
      const problem = problemOf(a, b);
      const outcome = await runRow('states, products', problem);
      if (outcome.verdict !== 'not-equivalent' || outcome.witness.kind !== 'input') continue;
      refuted++;
      expect(compareByDefinition(a, b, undefined, true).equivalent).toBe(false);
      const found = replayAsProducts(problem, outcome.witness, new Budget());
      if (!found) continue;
      replayed++;
      const truth = replayDensely(problem, outcome.witness, new Budget())!.distance!;
      expect(found.lowerBound).toBeLessThanOrEqual(truth);
      if (found.distance) expect(found.distance / truth).toBeCloseTo(1, 1);
    }
    expect(Math.min(refuted, replayed)).toBeGreaterThan(15);
  });
});
