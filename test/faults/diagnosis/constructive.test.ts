import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { generateTests } from '../../../src/faults/atpg/atpg.js';
import { gateVectors, inputCodes } from '../../../src/faults/atpg/constructive.js';
import { simulateFaults } from '../../../src/faults/coverage.js';
import { subjectOf } from '../../../src/faults/subject.js';
import { arbitraryCircuit, circuit } from '../../support/circuits.js';
import {
  arbitraryMode,
  arbitraryRootCircuit,
  detectingPatterns,
  everyFault,
  legalPatterns,
  runs,
} from '../brute-force.js';

describe('input-codes', () => {
  it('detects every testable bridge and stuck-at fault at the inputs in ⌈log2(n + 2)⌉ vectors', () =>
    fc.assert(
      fc.property(arbitraryCircuit({ maxLines: 7, maxGates: 2 }), (built) => {
        const subject = subjectOf(built);
        const tests = inputCodes(subject);
        expect(tests).toHaveLength(Math.ceil(Math.log2(subject.inputs.length + 2)));
        expect(legalPatterns(built)).toEqual(expect.arrayContaining(tests));
        const faults = everyFault(built, ['bridging', 'stuck-at']).filter(({ gate }) => gate === 0);
        const missed = faults.filter((fault) => detectingPatterns(built, fault, {}, tests).length === 0);
        expect(missed.flatMap((fault) => detectingPatterns(built, fault, {}))).toEqual([]);
      }),
      runs(30),
    ));

  it('takes three vectors for five lines, one fewer than the published bound', () => {
    expect(inputCodes(subjectOf(circuit(5, '')))).toEqual(['10101', '01100', '00011']);
  });

  it('is a strategy for the faults at the inputs only', async () => {
    const options = { models: ['bridging', 'stuck-at'], strategy: 'input-codes' } as const;
    const set = await generateTests(circuit(62, 't3 x0 x1 x2'), options);
    const faults = 2n * (2n ** 62n - 63n) + 124n;
    expect([set.tests.length, set.added, set.faults, set.detected]).toEqual([6, 0, faults, faults]);
    await expect(generateTests(circuit(2, ''), { ...options, models: ['smgf'] })).rejects.toThrow('not smgf');
  });
});

describe('gate-vectors', () => {
  it('detects every control flip and missing gate with at most a vector a gate', () =>
    fc.assert(
      fc.property(arbitraryCircuit({ maxLines: 8, maxGates: 70, masks: false }), (built) => {
        const tests = gateVectors(subjectOf(built), new Budget());
        expect(tests.length).toBeLessThanOrEqual(built.gates.length);
        const faults = everyFault(built, ['control-flip', 'smgf']);
        expect(faults.filter((fault) => detectingPatterns(built, fault, {}, tests).length === 0)).toEqual([]);
      }),
      runs(15),
    ));

  it('is completed where constants, garbage or V gates spoil a vector', () =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(arbitraryCircuit(), arbitraryRootCircuit),
        arbitraryMode,
        async (built, mode) => {
          const options = { models: ['control-flip'], ...mode } as const;
          const set = await generateTests(built, { ...options, strategy: 'gate-vectors' });
          expect(legalPatterns(built, mode)).toEqual(expect.arrayContaining([...set.tests]));
          expect([set.aborted, set.detected]).toEqual([
            0n,
            simulateFaults(built, legalPatterns(built, mode), options).detected,
          ]);
        },
      ),
      runs(25),
    ));

  it('gives the published set of the negative ham3, which faultsim grades on other models', async () => {
    const ham3 = circuit(3, 't3 -b -c a; t2 -c b; t2 -b c; t2 -a c; t2 -c b');
    const { tests, added } = await generateTests(ham3, {
      models: ['control-flip'],
      strategy: 'gate-vectors',
    });
    expect([tests, added]).toEqual([['100', '010', '001', '011'], 0]);
    const { models } = simulateFaults(ham3, tests, { models: ['control-flip', 'mmgf', 'smcf'] });
    expect(models.map(({ detected, faults }) => `${detected}/${faults}`)).toEqual(['7/7', '10/10', '5/6']);
  });

  it("does not take flipped lines as don't-cares", () => {
    const gate = circuit(3, 't3 -a -b c');
    const options = { models: ['control-flip'] } as const;
    expect(simulateFaults(gate, ['010', '100'], options).undetected).toEqual(['control-flip:0:a,b']);
    expect(simulateFaults(gate, gateVectors(subjectOf(gate), new Budget()), options).undetected).toEqual([]);
  });
});
