import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isClassical, type Circuit } from '../../src/circuit/circuit.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { generateFor } from '../../src/faults/atpg/atpg.js';
import { STRATEGIES } from '../../src/faults/atpg/strategies.js';
import {
  buildFaultTable,
  generateTests,
  loadFaultTable,
  type AtpgOptions,
  type Strategy,
  type TestSet,
} from '../../src/faults/index.js';
import { listFaults } from '../../src/faults/models/fault-list.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { subjectOf } from '../../src/faults/subject.js';
import { bddRows } from '../../src/faults/table/rows.js';
import { arbitraryCircuit, circuit } from '../support/circuits.js';
import {
  arbitraryMode,
  arbitrarySubject,
  BY_CLASS,
  everyFault,
  legalPatterns,
  minimumCover,
  runs,
  tableByInjection,
} from './brute-force.js';
import { deviceWith } from './device.js';

const budget = new Budget();
const classical = arbitraryCircuit({ maxLines: 4, maxGates: 8 });
const someModels = fc.shuffledSubarray([...MODEL_NAMES], { minLength: 1, maxLength: 2 });

/** Checks every claim of a result against injection. */
function expectTrue(
  result: TestSet,
  c: Circuit,
  options: AtpgOptions,
  truth = tableByInjection(c, [...options.models], options),
) {
  const { tests } = result;
  const untestable = [...truth.keys()].filter((fault) => truth.get(fault)!.length === 0);
  const detectedBy = (count: number) =>
    BigInt(
      [...truth.values()].filter((set) => tests.slice(0, count).some((test) => set.includes(test))).length,
    );
  expect(result).toMatchObject({
    faults: BigInt(truth.size),
    detected: BigInt(truth.size - untestable.length),
    untestable: BigInt(untestable.length),
    aborted: 0n,
    curve: tests.map((_, k) => detectedBy(k + 1)),
    stopped: null,
  });
  expect(detectedBy(tests.length)).toBe(result.detected);
  expect(result.untestableFaults.toSorted()).toEqual(untestable.sort());
  expect(legalPatterns(c, options)).toEqual(expect.arrayContaining([...tests]));
  const minimum = minimumCover([...truth.values()]);
  expect(result.lowerBound).toBeLessThanOrEqual(minimum);
  expect(result.lowerBound).toBeGreaterThanOrEqual(Math.min(1, minimum));
  if (options.minimal || result.minimal) expect([tests.length, result.minimal]).toEqual([minimum, true]);
}

describe('a proved minimum', () => {
  // A poor first set leaves the solver something to find as well as something to prove.
  const start = fc.constantFrom<Strategy>('auto', 'fill-0', 'hardest-first');

  it.each(MODEL_NAMES)('for %s is that of brute force, by each solver', async (model) => {
    const property = fc.asyncProperty(arbitrarySubject, arbitraryMode, start, async (c, mode, strategy) => {
      const truth = tableByInjection(c, [model], mode);
      const satApplies = isClassical(c) || !mode.hideGarbage;
      for (const solver of ['auto', 'ilp', ...(satApplies ? ['sat' as const] : [])] as const) {
        const options = { models: [model], ...mode, minimal: true, solver, strategy };
        expectTrue(await generateTests(c, options), c, options, truth);
      }
    });
    await fc.assert(property, runs(4));
  });

  it('is the same from a BDD table, and with no table', async () => {
    const property = fc.asyncProperty(classical, someModels, arbitraryMode, async (c, models, mode) => {
      const options = { models, ...mode, minimal: true };
      const [subject, list] = [subjectOf(c, mode), listFaults(c, models)];
      const rows = await bddRows(subject, list.faults, budget);
      const known = { ...rows, undominated: rows.store.undominated(budget) };
      const fromBdd = await generateFor(subject, list, options, budget, known);
      const fromSat = await generateTests(c, { ...options, strategy: 'sat' });
      expect([fromBdd.engine, fromSat.engine]).toEqual(['bdd', 'sat']);
      for (const result of [fromBdd, fromSat]) expectTrue(result, c, options);
    });
    await fc.assert(property, runs(8));
  });

  it.each(['pmgf', 'cell', 'bridging', 'control-flip'] as const)(
    'holds for %s faults held by class',
    async (model) => {
      const listing = fc.constantFrom(BY_CLASS, { classLines: 0, members: 1000 });
      const property = fc.asyncProperty(
        arbitrarySubject,
        arbitraryMode,
        listing,
        fc.boolean(),
        async (c, mode, listed, minimal) => {
          const options = { models: [model], ...mode, minimal };
          const list = listFaults(c, [model], budget, listed);
          expectTrue(await generateFor(subjectOf(c, mode), list, options, budget), c, options);
        },
      );
      await fc.assert(property, runs(6));
    },
  );
});

describe('strategies', () => {
  const general = (Object.keys(STRATEGIES) as Strategy[]).filter(
    (name) => !['input-codes', 'gate-vectors'].includes(name),
  );

  it.each(general)('%s detects every testable fault, and repeats for a seed', async (strategy) => {
    const circuits = strategy === 'decomposition' ? classical : arbitrarySubject;
    const property = fc.asyncProperty(
      circuits,
      someModels,
      arbitraryMode,
      fc.nat(),
      async (c, models, mode, seed) => {
        const options = { models, ...mode, strategy, seed };
        const result = await generateTests(c, options);
        expectTrue(result, c, options);
        expect(await generateTests(c, options)).toEqual(result);
      },
    );
    await fc.assert(property, runs(6));
  });

  it.each(['fill-0', 'fill-1', 'fill-random', 'decomposition'] as const)(
    '%s needs no completion when every line is driven and seen',
    async (strategy) => {
      const circuits = arbitraryCircuit({ minLines: 9, maxLines: 12, maxGates: 15, masks: false });
      const property = fc.asyncProperty(circuits, async (c) => {
        const result = await generateTests(c, { models: ['smgf', 'smcf', 'cell'], strategy });
        expect(result).toMatchObject({ added: 0, engine: null, detected: result.faults });
      });
      await fc.assert(property, runs(3));
    },
  );

  it('fill the open lines as they say', async () => {
    const tests = async (strategy: Strategy) =>
      (await generateTests(circuit(4, 't2 a b'), { models: ['smgf'], strategy })).tests;
    expect([await tests('fill-0'), await tests('fill-1')]).toEqual([['1000'], ['1111']]);
  });

  it('say how many tests completed a genetic search, which keeps one test for each line', async () => {
    const { tests, added } = await generateTests(circuit(3, 't3 a b c'), {
      models: ['cell'],
      strategy: 'genetic',
    });
    expect([tests.length, added]).toEqual([8, 5]);
  });

  it('depend on the seed', async () => {
    const tests = async (seed: number) =>
      (await generateTests(circuit(26, 't2 a b'), { models: ['smgf'], seed })).tests;
    expect(await tests(1)).not.toEqual(await tests(2));
  });
});

describe('generateTests', () => {
  it('agrees between BDDs and SAT on circuits too wide for bit rows', async () => {
    const circuits = arbitraryCircuit({ minLines: 22, maxLines: 30, maxGates: 25 });
    const property = fc.asyncProperty(circuits, fc.boolean(), async (c, hideGarbage) => {
      const options = { models: ['smgf', 'smcf'], freeConstants: true, hideGarbage, minimal: true } as const;
      const [bdd, sat] = [
        await generateTests(c, options),
        await generateTests(c, { ...options, strategy: 'sat' }),
      ];
      expect([bdd.untestableFaults, bdd.tests.length]).toEqual([sat.untestableFaults, sat.tests.length]);
      const good = deviceWith(c, undefined, options);
      for (const { tests, detected, untestable, faults } of [bdd, sat]) {
        const seen = everyFault(c, [...options.models]).filter((fault) =>
          tests.some((test) => deviceWith(c, fault, options)(test) !== good(test)),
        );
        expect([detected, faults - untestable]).toEqual([BigInt(seen.length), BigInt(seen.length)]);
      }
    });
    await fc.assert(property, runs(4));
  });

  it('tests a wide V circuit whose faults entangle hidden lines', async () => {
    const stage = (k: number) => {
      const [a, b, c] = [2 * k, 2 * k + 1, 2 * k + 2].map((line) => `x${line}`);
      return `v2 ${b} ${c}; t2 ${a} ${b}; v+2 ${b} ${c}; t2 ${a} ${b}; v2 ${a} ${c}`;
    };
    const c = circuit(27, Array.from({ length: 13 }, (_, k) => stage(k)).join(';'), {
      garbage: '1-'.repeat(13),
    });
    const options = { models: ['smgf'], hideGarbage: true } as const;
    const result = await generateTests(c, options);
    expect(result).toMatchObject({ engine: 'sat', faults: 65n, detected: 65n });
    await expect(buildFaultTable(c, options)).rejects.toThrow(/smgf:0 puts a control between 0 and 1/);
  });

  it('covers the 2^40 − 1 partial losses of one gate with 40 tests', async () => {
    const wide = circuit(41, `t41 ${Array.from({ length: 41 }, (_, i) => `x${i}`).join(' ')}`);
    const result = await generateTests(wide, { models: ['pmgf'] });
    expect(result).toMatchObject({
      faults: 2n ** 40n - 1n,
      detected: 2n ** 40n - 1n,
      lowerBound: 40,
      minimal: true,
    });
  });

  const adder = circuit(4, 't3 a b d; t2 a b; t3 b c d; t2 b c', { constants: '---0', garbage: '11--' });

  it('works from a loaded table, and refuses one made for something else', async () => {
    const options = { models: ['smgf', 'smcf'], hideGarbage: true, minimal: true } as const;
    const table = loadFaultTable((await buildFaultTable(adder, options)).save());
    expectTrue(await generateTests(adder, { ...options, table }), adder, options);
    await expect(generateTests(adder, { models: options.models, table })).rejects.toThrow(
      /made with garbage hidden/,
    );
  });

  it('stays true wherever its budget runs out', async () => {
    const c = circuit(4, 't3 a b c; t2 c d; t4 a -b d c; t3 c d a; t2 a b', {
      constants: '---0',
      garbage: '1---',
    });
    const outcomes = new Set<string>();
    for (const [strategy, models] of [
      ['hardest-first', ['smcf', 'sacf']],
      ['sat', ['stuck-at', 'pmgf']],
    ] as const) {
      const options = { models, strategy, hideGarbage: true, minimal: true };
      const truth = tableByInjection(c, [...models], options);
      const minimum = minimumCover([...truth.values()]);
      for (let polls = 1, stopped = true; stopped; polls = Math.ceil(1.2 * polls)) {
        let left = polls;
        const limited = new Budget();
        Object.defineProperty(limited, 'exhausted', { get: () => (--left < 0 ? 'time' : undefined) });
        const list = listFaults(c, models, budget, { classLines: 0, members: 1000 });
        const result = await generateFor(subjectOf(c, options), list, options, limited);
        const missed = [...truth.keys()].filter(
          (fault) => !result.tests.some((test) => truth.get(fault)!.includes(test)),
        );
        expect([...result.untestableFaults, ...result.abortedFaults].sort()).toEqual(missed.sort());
        expect(result.untestableFaults.flatMap((fault) => truth.get(fault))).toEqual([]);
        expect(result.lowerBound).toBeLessThanOrEqual(minimum);
        if (result.minimal) expect(result.tests).toHaveLength(minimum);
        stopped = result.stopped !== null;
        outcomes.add(result.aborted > 0n ? 'incomplete' : result.minimal ? 'minimal' : 'complete');
      }
    }
    expect([...outcomes].sort()).toEqual(['complete', 'incomplete', 'minimal']);
  });

  it('is stopped by a timer, and so is building a table', async () => {
    const random = new Random();
    const gate = () =>
      `t3 ${random
        .shuffle([...'abcdefghijklmnopqrstuv'])
        .slice(0, 3)
        .join(' ')}`;
    const c = circuit(22, Array.from({ length: 80 }, gate).join(';'));
    for (const job of [generateTests, buildFaultTable]) {
      const running = job(c, { models: ['mmgf', 'sacf'], signal: AbortSignal.timeout(50) });
      await expect(running).rejects.toThrow('cancelled');
    }
  });

  it('throws when cancelled, and names an option that it does not know', async () => {
    const generate = (options: object) => generateTests(adder, { models: ['stuck-at'], ...options });
    await expect(generate({ signal: { aborted: true } })).rejects.toThrow('cancelled');
    await expect(generate({ strategy: 'toString' })).rejects.toThrow("unknown strategy 'toString'");
    await expect(generate({ solver: 'lp' })).rejects.toThrow("unknown solver 'lp'");
    await expect(generate({ models: [] })).rejects.toThrow('no fault model given');
    await expect(generate({ strategy: 'sat', solver: 'ilp', minimal: true })).rejects.toThrow(
      /needs a fault table/,
    );
  });
});
