import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { grade, simulateFaults } from '../../src/faults/coverage.js';
import { faultyCircuit } from '../../src/faults/inject.js';
import { listFaults } from '../../src/faults/models/fault-list.js';
import { faultName } from '../../src/faults/models/fault-names.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { detectionMatrix, FaultSimulator } from '../../src/faults/simulation/fault-simulator.js';
import { subjectOf } from '../../src/faults/subject.js';
import { DetectingSets } from '../../src/faults/table/detecting-sets.js';
import { getBit } from '../../src/simulate/block.js';
import { arbitraryCircuit, circuit } from '../support/circuits.js';
import { runClassical, stateOf } from '../support/oracle.js';
import {
  arbitraryMode,
  arbitraryVCircuit,
  BY_CLASS,
  detectingPatterns,
  everyFault,
  legalPatterns,
  runs,
} from './brute-force.js';

const budget = new Budget();

describe.each(MODEL_NAMES)('%s', (model) => {
  const simulatesLikeInjection = (c, mode) => {
    const [faults, patterns] = [everyFault(c, [model]), legalPatterns(c, mode)];
    const matrix = detectionMatrix(subjectOf(c, mode), faults, patterns, budget);
    faults.forEach((fault, row) => {
      const found = patterns.filter((_, column) => matrix.has(row, column));
      expect(found, faultName(c, fault)).toEqual(detectingPatterns(c, fault, mode));
    });
  };

  it('is detected by the patterns that tell the injected circuit apart', () => {
    fc.assert(
      fc.property(arbitraryCircuit({ maxGates: 7 }), arbitraryMode, simulatesLikeInjection),
      runs(10),
    );
  });

  it('is so on V circuits too', () => {
    fc.assert(fc.property(arbitraryVCircuit, arbitraryMode, simulatesLikeInjection), runs(4));
  });

  it('has the same detecting sets as BDDs, and the responses of the injected circuit', () => {
    const property = fc.property(arbitraryCircuit({ maxLines: 4, maxGates: 6 }), arbitraryMode, (c, mode) => {
      const subject = subjectOf(c, mode);
      const patterns = legalPatterns(c, mode);
      const sets = new DetectingSets(subject, budget);
      const simulator = new FaultSimulator(subject, budget);
      simulator.load(patterns);
      for (const fault of everyFault(c, [model])) {
        const set = sets.of(fault);
        const found = patterns.filter((p) =>
          sets.kernel.evaluate(
            set,
            subject.inputs.map((line) => Number(p[line])),
          ),
        );
        expect(found).toEqual(detectingPatterns(c, fault, mode));
        const { lines, gates } = faultyCircuit(c, fault);
        const extra = lines.slice(c.lines.length).map(({ constant }) => constant);
        const { values } = simulator.respond(fault);
        const outputs = patterns.map((p) => runClassical(gates, stateOf(p + extra.join(''))));
        expect(outputs.flatMap((_, p) => subject.observed.map((line) => getBit(values, line, p)))).toEqual(
          outputs.flatMap((state) => subject.observed.map((line) => (state >> line) & 1)),
        );
      }
    });
    fc.assert(property, runs(6));
  });
});

describe.each(['pmgf', 'cell', 'bridging', 'control-flip'] as const)('%s by class', (model) => {
  it('leaves exactly the members that no test detects', () => {
    const circuits = fc.oneof({ arbitrary: arbitraryCircuit({ maxGates: 6 }), weight: 5 }, arbitraryVCircuit);
    const property = fc.property(
      circuits,
      arbitraryMode,
      fc.array(fc.nat(), { maxLength: 3 }),
      (c, mode, picks) => {
        const patterns = legalPatterns(c, mode);
        const tests = picks.map((pick) => patterns[pick % patterns.length]);
        const list = listFaults(c, [model], budget, BY_CLASS);
        expect(list.faults).toEqual([]);
        const { tracker, curve } = grade(subjectOf(c, mode), list, tests, budget);
        const all = everyFault(c, [model]);
        const missed = all.filter((fault) => detectingPatterns(c, fault, mode, tests).length === 0);
        const left = tracker.open.flatMap((index) => [...tracker.members(index)]);
        expect(left.map((f) => faultName(c, f)).sort()).toEqual(missed.map((f) => faultName(c, f)).sort());
        expect(curve.at(-1) ?? 0n).toBe(BigInt(all.length - missed.length));
      },
    );
    fc.assert(property, runs(15));
  });
});

describe('simulateFaults', () => {
  it('counts the faults of a gate with 60 controls without listing them', () => {
    const wide = circuit(61, `t61 ${Array.from({ length: 61 }, (_, i) => `x${i}`).join(' ')}`);
    const test = `00${'1'.repeat(59)}`;
    const { models, undetected, complete } = simulateFaults(wide, [test], {
      models: ['pmgf', 'cell', 'bridging', 'control-flip'],
    });
    const bridges = 4n * (2n ** 61n - 62n);
    expect(models).toEqual([
      { model: 'pmgf', faults: 2n ** 60n - 1n, detected: 2n ** 58n },
      { model: 'cell', faults: 2n ** 61n, detected: 1n },
      { model: 'bridging', faults: bridges, detected: 4n * 3n * (2n ** 59n - 1n) },
      { model: 'control-flip', faults: 2n ** 60n - 1n, detected: 1n },
    ]);
    expect(complete).toBe(false);
    expect(undetected.length).toBeLessThan(20_000);
  });

  it('finds the first detecting test across blocks', () => {
    const tests = [...new Array(1500).fill('000'), '110', '000'];
    const { curve } = simulateFaults(circuit(3, 't1 c; t3 a b c'), tests, { models: ['smgf'] });
    expect([curve[0], curve[1499], curve[1500], curve[1501]]).toEqual([1n, 1n, 2n, 2n]);
  });

  it('refuses circuits outside the models, and tests that do not fit', () => {
    const run =
      (text, test, masks = {}) =>
      () =>
        simulateFaults(circuit(2, text, masks), [test], { models: ['smgf'] });
    expect(run('t1 a; h1 a', '00')).toThrow(/not gate 1/);
    expect(run('v1 a; t2 a b', '01')).toThrow(/on input 01 gate 1 reads a line between 0 and 1/);
    expect(run('t1 a', '0')).toThrow(/1 bits, but the circuit has 2 lines/);
    expect(run('t1 a', '01', { constants: '-0' })).toThrow(/line 'b' is the constant 0/);
  });
});
