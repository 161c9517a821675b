import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isClassical, type Circuit } from '../../src/circuit/circuit.js';
import { Budget } from '../../src/base/budget.js';
import {
  buildFaultTable,
  loadFaultTable,
  type FaultModel,
  type FaultTable,
  type TestMode,
} from '../../src/faults/index.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { ratio } from '../../src/faults/probability.js';
import { subjectOf } from '../../src/faults/subject.js';
import { buildContents } from '../../src/faults/table/build.js';
import { contentsOf, Table } from '../../src/faults/table/fault-table.js';
import { bddRows, bitRows } from '../../src/faults/table/rows.js';
import { circuit } from '../support/circuits.js';
import {
  arbitraryMode,
  arbitrarySubject,
  BY_CLASS,
  legalPatterns,
  runs,
  tableByInjection,
} from './brute-force.js';

const budget = new Budget();

const expand = (cube: string): string[] =>
  cube.includes('-') ? ['0', '1'].flatMap((bit) => expand(cube.replace('-', bit))) : [cube];

function expectQueries(table: FaultTable, truth: Map<string, string[]>, patterns: string[]) {
  const answers = [...truth.keys()].map((fault) => {
    const { cubes, detectingInputs } = table.inputsDetecting(fault);
    return [fault, [...cubes].flatMap(expand).sort(), detectingInputs];
  });
  expect(answers).toEqual([...truth].map(([fault, set]) => [fault, set, BigInt(set.length)]));
  for (const pattern of patterns) {
    const detected = [...truth.keys()].filter((fault) => truth.get(fault)!.includes(pattern));
    const { count, faults } = table.faultsDetectedBy(pattern);
    expect([count, faults.toSorted()]).toEqual([BigInt(detected.length), detected.sort()]);
  }
}

/** The compression steps by definition. */
function compress(truth: Map<string, string[]>, patterns: string[]) {
  const testable = [...truth.values()].filter((set) => set.length > 0);
  const distinct = [...new Map(testable.map((set) => [set.join(), set])).values()];
  const undominated = distinct.filter(
    (set) => !distinct.some((other) => other !== set && other.every((pattern) => set.includes(pattern))),
  );
  const columns = new Set(
    patterns.map((pattern) => undominated.map((set) => Number(set.includes(pattern))).join('')),
  );
  const merged = [...columns].filter((column) => column.includes('1')).length;
  return { testable: testable.length, distinct: distinct.length, undominated: undominated.length, merged };
}

/** The same table with its sets in each kind of store, whichever of them is smaller. */
function inEachStore(table: FaultTable) {
  const contents = contentsOf(table);
  const subject = subjectOf(table.circuit, table);
  const fitsBdd = isClassical(table.circuit) || !table.hideGarbage;
  const builds = fitsBdd ? [bitRows, bddRows] : [bitRows];
  return builds.map(async (build) => {
    const rows = await build(subject, contents.list.faults, budget);
    const undominated = rows.store.undominated(budget);
    const inputClasses = rows.store.mergeInputs(undominated, budget)!.matrix.columns;
    return new Table({ ...contents, rows: { ...rows, undominated }, inputClasses });
  });
}

async function matchesInjection(c: Circuit, models: FaultModel[], mode: TestMode) {
  const [truth, patterns] = [tableByInjection(c, models, mode), legalPatterns(c, mode)];
  const { testable, distinct, undominated, merged } = compress(truth, patterns);
  const built = await buildFaultTable(c, { models, ...mode });
  for (const table of [
    built,
    ...(await Promise.all(inEachStore(built))).map((stored) => loadFaultTable(stored.save())),
  ]) {
    expect(table.summary).toMatchObject({
      faults: BigInt(truth.size),
      untestable: BigInt(truth.size - testable),
      classes: distinct,
      undominated,
    });
    expect(table.summary.steps.map(({ rows, columns }) => [Number(rows), Number(columns)])).toEqual([
      ...[truth.size, testable, distinct, undominated].map((rows) => [rows, patterns.length]),
      [undominated, merged],
    ]);
    expect(table.rows().map((row) => [row.fault, row.detectingInputs, Number(row.probability)])).toEqual(
      [...truth].map(([fault, set]) => [fault, BigInt(set.length), set.length / patterns.length]),
    );
    expectQueries(table, truth, patterns);
  }
}

describe('a fault table, built or loaded, as bit rows or as a BDD', () => {
  it.each(MODEL_NAMES)('has the rows that injecting each %s fault gives', async (model) => {
    const property = fc.asyncProperty(arbitrarySubject, arbitraryMode, (c, mode) =>
      matchesInjection(c, [model], mode),
    );
    await fc.assert(property, runs(8));
  });

  it('joins models', async () => {
    const models = fc.shuffledSubarray([...MODEL_NAMES], { minLength: 2, maxLength: 3 });
    await fc.assert(fc.asyncProperty(arbitrarySubject, models, arbitraryMode, matchesInjection), runs(5));
  });

  it.each([
    ['no gate', circuit(2, '')],
    ['no free input', circuit(3, 't3 a b c; t2 c a', { constants: '110' })],
    ['no kept output', circuit(2, 't2 a b', { garbage: '11' })],
    ['one line', circuit(1, 't1 a')],
  ])('takes a circuit with %s', (_, c) => matchesInjection(c, [...MODEL_NAMES], { hideGarbage: true }));

  it.each(['pmgf', 'cell', 'bridging', 'control-flip'] as const)(
    'answers for %s faults held by class',
    async (model) => {
      const property = fc.asyncProperty(arbitrarySubject, arbitraryMode, async (c, mode) => {
        const truth = tableByInjection(c, [model], mode);
        const table = loadFaultTable(
          new Table(await buildContents(c, { models: [model], ...mode }, BY_CLASS)).save(),
        );
        const untestable = BigInt([...truth.values()].filter((set) => set.length === 0).length);
        expect(table.summary).toMatchObject({
          faults: BigInt(truth.size),
          untestable,
          aborted: 0n,
          listed: 0,
        });
        expectQueries(table, truth, legalPatterns(c, mode));
      });
      await fc.assert(property, runs(6));
    },
  );
});

describe('a table with 2^100 columns', () => {
  const names = Array.from({ length: 100 }, (_, i) => `x${i}`);
  const wide = circuit(100, `t100 ${names.join(' ')}; t3 x0 x1 x2; t2 x0 x3; t2 -x0 x3`);

  it('has exact counts and probabilities', async () => {
    const table = await buildFaultTable(wide, { models: ['smgf'] });
    expect(table.rows()).toEqual([
      { fault: 'smgf:0', detectingInputs: 2n, probability: '1.57772181044e-30' },
      { fault: 'smgf:1', detectingInputs: 2n ** 98n, probability: '0.25' },
      { fault: 'smgf:2', detectingInputs: 2n ** 99n, probability: '0.5' },
      { fault: 'smgf:3', detectingInputs: 2n ** 99n, probability: '0.5' },
    ]);
    expect(table.summary).toMatchObject({
      storage: 'bdd',
      classes: 4,
      undominated: 2,
      plainBytes: 2n ** 99n,
    });
    expect(table.summary.steps.at(-1)).toEqual({ step: 'merged-inputs', rows: 2n, columns: 2n });
    expect([...table.inputsDetecting('smgf:0').cubes]).toEqual([`${'1'.repeat(99)}-`]);
    expect(() => table.toCsv()).toThrow(/4 rows of 2\^100 inputs is too large for CSV/);
  });

  it('outlives the limits that it was built under', async () => {
    const signal = { aborted: false };
    const table = await buildFaultTable(wide, { models: ['smcf'], signal });
    signal.aborted = true;
    for (let i = 0; i < 100; i++) {
      expect(table.save().length).toBeGreaterThan(1000);
      expect([...table.inputsDetecting('smcf:0:x5').cubes]).toHaveLength(1);
    }
  });
});

it('gives probabilities too small for a double', () => {
  expect(ratio(3n, 2n ** 2000n)).toBe('2.61294294487e-602');
});

it('exports CSV, and quotes the names that need it', async () => {
  const table = await buildFaultTable(circuit(3, 't3 a b c', { constants: '--0' }), { models: ['pmgf'] });
  expect(table.toCsv()).toBe(
    'fault,in_000,in_010,in_100,in_110\npmgf:0:a,0,1,0,0\npmgf:0:b,0,0,1,0\n"pmgf:0:a,b",1,1,1,0\n',
  );
});
