// Worked examples of the literature. Where a paper's figure is wrong, the value here is the right one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import {
  buildFaultTable,
  generateTests,
  injectFault,
  simulateFaults,
  type FaultModel,
  type TestMode,
} from '../../src/faults/index.js';
import { parseDesign } from '../../src/formats/format-table.js';
import { circuit } from '../support/circuits.js';
import { describeShared, SHARED } from '../support/shared.js';
import { legalPatterns } from './brute-force.js';
import { outputOf } from './device.js';

const modelsIn = (names: string) => names.split('+') as FaultModel[];

const missed = (c: Circuit, models: string, tests: string, mode: TestMode = {}) =>
  simulateFaults(c, tests.split(' '), { models: modelsIn(models), ...mode }).undetected;

const faultCount = (c: Circuit, models: string) =>
  Number(simulateFaults(c, [], { models: modelsIn(models) }).faults);

async function detected(c: Circuit, models: string, test: string, mode: TestMode = {}) {
  return (await buildFaultTable(c, { models: modelsIn(models), ...mode })).faultsDetectedBy(test).faults;
}

async function minimum(c: Circuit, models: string, mode: TestMode = {}) {
  const { tests, minimal } = await generateTests(c, { models: modelsIn(models), minimal: true, ...mode });
  expect(minimal).toBe(true);
  return tests.length;
}

const minima = (c: Circuit, models: string[], mode?: TestMode) =>
  Promise.all(models.map((each) => minimum(c, each, mode)));

/** Every complete set of this size. */
function completeSets(c: Circuit, models: string, size: number) {
  let sets: string[][] = [[]];
  for (let k = 0; k < size; k++)
    sets = sets.flatMap((set) =>
      legalPatterns(c)
        .filter((p) => p > (set.at(-1) ?? ''))
        .map((p) => [...set, p]),
    );
  return sets.map((set) => set.join(' ')).filter((set) => missed(c, models, set).length === 0);
}

const TOFFOLI = circuit(3, 't3 a b c');
const C3_17 = circuit(3, 't1 c; t2 a c; t2 c b; t3 b c a; t3 a b c; t2 b c');

describe('test modes', () => {
  it('hidden garbage can mask a gate that fires', async () => {
    const c = circuit(4, 't2 a b; t3 b c d', { garbage: '111-' });
    expect(await detected(c, 'smgf', '1000')).toEqual(['smgf:0']);
    expect(await detected(c, 'smgf', '1000', { hideGarbage: true })).toEqual([]);
    expect(await detected(c, 'smgf', '1010', { hideGarbage: true })).toContain('smgf:0');
  });

  it('constants can leave two lost controls testable where one is not', async () => {
    const result = await generateTests(circuit(3, 't3 a b c', { constants: '00-' }), { models: ['pmgf'] });
    expect(result).toMatchObject({ detected: 1n, untestableFaults: ['pmgf:0:a', 'pmgf:0:b'] });
  });
});

it('Wille, Zhang and Drechsler: fault ordering', async () => {
  const c = circuit(4, 't2 b d; t3 a b c; t2 b a; t3 b c a; t4 a c d b');
  expect(await detected(c, 'smcf', '0000')).toEqual(['smcf:0:b', 'smcf:2:b']);
  expect(await detected(c, 'smcf', '1010')).toEqual([
    'smcf:0:b',
    'smcf:1:b',
    'smcf:2:b',
    'smcf:3:b',
    'smcf:4:d',
  ]);
  expect([faultCount(c, 'smcf'), missed(c, 'smcf', '0100 1010 0011')]).toEqual([9, []]);
});

it('Zhang, Frehse, Wille and Drechsler: the search ends though a fault is untestable', async () => {
  const c = circuit(2, 't2 a b', { constants: '0-' });
  const result = await generateTests(c, { models: ['smgf'], minimal: true, solver: 'sat' });
  expect(result).toMatchObject({ tests: [], untestable: 1n, minimal: true });
});

describe('Kole, Wille, Datta and Sengupta', () => {
  it('one lost control at 0 is enough', () => expect(missed(TOFFOLI, 'pmgf', '010 100')).toEqual([]));

  it('figure 2', async () => {
    const c = circuit(3, 't2 a b; t3 a b c');
    expect(await minima(c, ['smgf', 'smcf', 'smgf+smcf'])).toEqual([1, 2, 3]);
    expect([missed(c, 'smgf', '100'), missed(c, 'smcf', '010 110')]).toEqual([[], []]);
  });

  it('4gt4-v0_72', async () => {
    const gates = 't2 e b; t3 e c a; t1 a; t4 d c a e; t3 b a e; t5 d c b a e';
    const c = circuit(5, gates);
    expect([missed(c, 'smgf', '10111'), missed(c, 'smcf', '11110 11111 10101 00011')]).toEqual([[], []]);
    expect(['smgf', 'smcf', 'pmgf'].map((model) => faultCount(c, model))).toEqual([6, 12, 29]);
    expect(await minima(c, ['smcf', 'smgf+smcf', 'pmgf', 'smgf+pmgf'])).toEqual([4, 5, 4, 5]);
    const declared = circuit(5, gates, { constants: '0----', garbage: '1111-' });
    expect([await minimum(declared, 'smgf'), await minimum(declared, 'smgf', { hideGarbage: true })]).toEqual(
      [2, 3],
    );
  });
});

describe('Hayes, Polian and Becker', () => {
  it('lower bounds', async () => {
    expect(await minimum(circuit(2, 't2 a b; t1 a; t2 a b'), 'smgf')).toBe(2);
    expect(
      await minimum(circuit(3, 't3 a b c; t1 a; t3 a b c; t1 b; t3 a b c; t1 a; t3 a b c'), 'smgf'),
    ).toBe(4);
  });

  it('tests for one missing gate miss lost controls and missing runs', async () => {
    expect(await detected(TOFFOLI, 'smgf+smcf', '110')).toEqual(['smgf:0']);
    const c = circuit(3, 't2 a c; t3 a b c');
    expect(await detected(c, 'smgf+mmgf', '110')).toEqual(['smgf:0', 'smgf:1']);
    expect(await detected(c, 'smgf+mmgf', '100')).toEqual(['smgf:0', 'mmgf:0:1']);
  });
});

it('Patel, Hayes and Markov: stuck-at and cell faults', async () => {
  const sizes = ['t1 a', 't3 a b c', 't2 a b'].map((gates) => minimum(circuit(3, gates), 'stuck-at'));
  expect(await Promise.all(sizes)).toEqual([2, 2, 3]);
  expect(await minimum(circuit(3, 't3 a b c; t1 a'), 'cell')).toBe(8);
  expect(faultCount(C3_17, 'stuck-at')).toBe(2 * (3 + 13));
});

describe('Nagamani, Ashwin, Abhishek and Agrawal', () => {
  it.each([
    ['smgf:3', '20134765'],
    ['rgf:3', '20134765'],
    ['smcf:3:c', '70164235'],
    ['mmgf:2:3', '10234567'],
  ])('3_17 with %s', (fault, outputs) => {
    const faulty = injectFault(C3_17, fault).circuit;
    expect(
      legalPatterns(C3_17)
        .map((input) => parseInt(outputOf(faulty, input), 2))
        .join(''),
    ).toBe(outputs);
  });

  it.each([
    ['stuck-at', 32, 8, '000 001 110'],
    ['smgf', 6, 5, '000 101'],
    ['smgf+mmgf', 21, 1, '000 101'],
    ['smcf', 7, 1, '011 111'],
    ['smgf+smcf', 13, 1, '000 011 111'],
    ['sacf', 5, 2, '010 101'],
    ['crosspoint', 12, 1, '010 011 100'],
  ])('the smallest sets of 3_17 for %s', async (models, faults, count, example) => {
    const sets = completeSets(C3_17, models, await minimum(C3_17, models));
    expect([faultCount(C3_17, models), sets.length]).toEqual([faults, count]);
    expect(sets).toContain(example);
  });

  it('adjacent pairs do not stand for longer runs', () => {
    expect(missed(circuit(2, 't1 a; t1 b; t1 a; t2 a b'), 'smgf+mmgf', '10')).toEqual(['mmgf:0:3']);
  });

  it('three copies of a Peres gate differ from one, and of a Toffoli gate do not', async () => {
    const table = await buildFaultTable(circuit(3, 'p3 a b c; t3 a b c'), { models: ['rgf'] });
    const cubes = ['rgf:0:3', 'rgf:0:5', 'rgf:1:3'].map((fault) => [...table.inputsDetecting(fault).cubes]);
    expect(cubes).toEqual([['1--'], [], []]);
  });
});

it('Nagamani, Anuktha, Nanditha and Agrawal: the missing gates of 3_17', async () => {
  const rows = {
    '000': '101111',
    '001': '100000',
    '100': '110000',
    '101': '111101',
    '110': '110011',
    '111': '111000',
  };
  for (const [test, row] of Object.entries(rows))
    expect(await detected(C3_17, 'smgf', test)).toEqual(
      [...row].flatMap((bit, gate) => (bit === '1' ? `smgf:${gate}` : [])),
    );
});

it('Zhong: crosspoint faults', async () => {
  const adder = circuit(4, 't3 a b d; t2 a b; t3 b c d; t2 b c');
  expect([faultCount(adder, 'smcf'), faultCount(adder, 'sacf')]).toEqual([6, 6]);
  expect(await minima(adder, ['smcf', 'sacf'])).toEqual([3, 2]);
  expect(missed(circuit(2, 't2 a b'), 'crosspoint', '00')).toEqual([]);
});

describeShared('RevLib circuits', () => {
  const read = async (name: string) =>
    (await parseDesign(readFileSync(join(SHARED, 'corpus/real', `${name}.real`), 'utf8'), {
      format: 'real',
    })) as Circuit;

  it.each([
    ['4_49_16', [5, 3], [5, 3], [5, 3]],
    ['4gt4-v0_78', [5, 3], [5, 3], [5, 4]],
    ['4gt12-v0_86', [4, 2], [4, 2], [6, 3]],
    ['rd53_131', [10, 5], [10, 5], [10, 5]],
    ['mini_alu_305', [2, 1], [4, 2], [7, 3]],
    ['sym6_316', [3, 2], [7, 3], [13, 5]],
    ['hwb5_300', [3, 2], [6, 3], [12, 6]],
  ])('%s has its known minima for smcf and smgf in each mode', async (name, ...expected) => {
    const c = await read(name);
    const modes = [{ freeConstants: true }, {}, { hideGarbage: true }];
    expect(await Promise.all(modes.map((mode) => minima(c, ['smcf', 'smgf'], mode)))).toEqual(expected);
  });

  it('hwb4_49 has one smallest set for missing gates', async () => {
    expect(completeSets(await read('hwb4_49'), 'smgf', 2)).toEqual(['1011 1110']);
  });
});
