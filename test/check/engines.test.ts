import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import { searchWithBdds, searchWithPolynomials } from '../../src/check/engines/diagrams/diagrams.js';
import { enumerate } from '../../src/check/engines/simulation/enumeration.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { buildMiter } from '../../src/check/engines/miter.js';
import { ENGINE_NAMES } from '../../src/check/options.js';
import { startState } from '../../src/problem/problem.js';
import { freeLines, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import { Budget } from '../../src/base/budget.js';
import { ALL_KINDS, arbitraryCircuit, circuit, CLASSICAL, truthTable, WITH_V } from '../support/circuits.js';
import { allowedStates, compareByDefinition, runClassical, stateOf } from '../support/oracle.js';
import { arbitraryPair } from './pairs.js';
import { ENGINES, titleOf } from '../../src/check/engine-table.js';
import { runRow } from './rows.js';

const context = { budget: new Budget(), log: () => {}, progress: () => {} };

describe.each(ENGINE_NAMES)('check --engine %s', (engine) => {
  const takesAmplitudes = engine === 'auto' || engine === 'qmdd';

  it.each([
    ['classical gates', CLASSICAL],
    ['V gates', WITH_V],
    ...(takesAmplitudes ? [['all gates', ALL_KINDS] as const] : []),
  ] as const)('agrees with the definition on %s', async (_, kinds) => {
    const verdicts = new Set();
    await fc.assert(
      fc.asyncProperty(arbitraryPair(kinds), async ({ a, b, spec }) => {
        // The oracle here knows garbage only under `function`; test/meaning has the default.
        const ignorePhase = [a, b].some(({ lines }) => lines.some(({ garbage }) => garbage));
        const result = await check(a, b, { engine, spec, ignorePhase, hints: false });
        verdicts.add(result.verdict);
        if (result.cause === 'amplitudes' && kinds !== CLASSICAL && !takesAmplitudes) return;
        const { equivalent, differing } = compareByDefinition(a, b, spec);
        expect(result.verdict).toBe(equivalent ? 'equivalent' : 'not-equivalent');
        const { input, otherInput } = result.counterexample ?? {};
        if (!equivalent && !otherInput) expect(differing).toContain(stateOf(input!));
      }),
      { numRuns: 120 },
    );
    expect([...verdicts]).toEqual(expect.arrayContaining(['equivalent', 'not-equivalent']));
  });

  it("compares a circuit with a truth table that has don't-cares, in either order", async () => {
    await fc.assert(
      fc.asyncProperty(
        arbitraryCircuit(),
        fc.nat(),
        fc.nat(),
        fc.boolean(),
        async (c, wrong, dashes, tableFirst) => {
          const outputsOn = (start: number) =>
            keptLines(c).map((line) => (runClassical(c.gates, start) >> line) & 1);
          const cells: (number | string)[][] = allowedStates(c).map(outputsOn);
          const [row, column] = [wrong % cells.length, (wrong >> 8) % cells[0].length];
          if (wrong % 3 > 0) cells[row][column] = 1 - Number(cells[row][column]);
          cells.forEach((values, r) =>
            values.forEach((_, k) => (dashes >> ((7 * r + k) % 31)) & 1 && (values[k] = '-')),
          );
          const table = truthTable(
            freeLines(c).length,
            cells.map((values) => values.join('')),
          );
          const result = await (tableFirst ? check(table, c, { engine }) : check(c, table, { engine }));
          const differs = wrong % 3 > 0 && cells[row][column] !== '-';
          expect(result.verdict).toBe(differs ? 'not-equivalent' : 'equivalent');
          if (differs && tableFirst) expect(result.counterexample!.input).toBe(table.cubes[row].input);
          else if (differs) expect(stateOf(result.counterexample!.input)).toBe(allowedStates(c)[row]);
        },
      ),
      { numRuns: 60 },
    );
  });

  const ADDER = 't3 a b d; t2 a b; t3 b c d; t2 b c';
  const adder = (gates: string) => circuit(4, gates, { constants: '---0', garbage: '11--' });
  const hidingB = (gates: string) => circuit(2, gates, { garbage: '-1' });
  const hidingC = (gates: string) => circuit(3, gates, { garbage: '--1' });
  it.each<[string, Circuit, Circuit, boolean]>([
    [
      'a mapped Toffoli gate',
      circuit(3, 'v c a; v b a; t2 c b; v+ b a; t2 c b'),
      circuit(3, 't3 c b a'),
      true,
    ],
    ['V against V+', circuit(2, 'v a b'), circuit(2, 'v+ a b'), false],
    ['a halfway line against 0', circuit(2, 'v a b'), circuit(2, ''), false],
    ['a halfway line that is garbage', hidingC('v a c'), hidingC(''), true],
    ['a gate on garbage', adder(ADDER), adder(`${ADDER}; t2 a b`), true],
    ['a gate that a constant disables', adder(ADDER), adder(`t2 d c; ${ADDER}`), true],
    ['a missing gate', adder(ADDER), adder('t3 a b d; t2 a b; t3 b c d'), false],
    ['a miter that changes a kept line', hidingB('t2 b a; t1 b'), hidingB('t2 b a'), true],
    ['a miter that preserves it', hidingB('t2 b a'), hidingB('t1 b; t2 b a'), false],
    ['two Peres gates', circuit(3, 'p3 a b c; p3 a b c'), circuit(3, 't2 a c'), true],
    ['two swaps', circuit(2, 't2 a b; t2 b a; t2 a b'), circuit(2, 't2 b a; t2 a b; t2 b a'), true],
    ['a common end after a difference in garbage', hidingB('t1 b; t2 b a'), hidingB('t2 b a'), false],
  ])('decides %s', async (_, a, b, equivalent) => {
    expect((await check(a, b, { engine })).verdict).toBe(equivalent ? 'equivalent' : 'not-equivalent');
  });

  it('proves by default that a halfway garbage line does no harm', async () => {
    const [a, b] = ['t2 b a; v a b', 't2 b a; t1 b; v+ a b'].map(hidingB);
    expect((await check(a, b, { engine })).verdict).toBe('equivalent');
  });

  it('never adds amplitudes over an entangled garbage line', async () => {
    const { verdict } = await check(hidingC('v a b; t2 b c; v+ a b'), hidingC(''), { engine });
    expect(verdict).toBe(takesAmplitudes ? 'not-equivalent' : 'unknown');
  });
});

describe('the rows of the table, which small circuits would not all reach', () => {
  // A row that needs a formula is in formulas.test.ts.
  const rows = ENGINES.filter(({ logic, method }) => logic === 'four-valued' && method !== 'formula').map(
    (row) => [titleOf(row), row] as const,
  );
  it.each(rows)('%s is right whenever it answers', async (title, row) => {
    let answers = 0;
    await fc.assert(
      fc.asyncProperty(arbitraryPair(WITH_V), async ({ a, b, spec }) => {
        const { problem } = matchDesigns(a, b, { spec });
        const outcome = await runRow(row, problem);
        if (outcome.verdict === 'unknown') return;
        const { equivalent, differing } = compareByDefinition(a, b, spec);
        expect(outcome.verdict === 'equivalent').toBe(equivalent);
        answers++;
        if (outcome.verdict === 'not-equivalent' && outcome.witness.kind === 'input')
          expect(differing).toContain(stateOf(startState(problem.a, outcome.witness.input).join('')));
      }),
      // Some take few of the pairs, and one samples for a fixed time. Directed stimuli need wide gates.
      { numRuns: { words: 2500, 'sat, identity miter': 1500, 'sim, samples': 12 }[title] ?? 200 },
    );
    expect(answers > 0).toBe(title !== 'aim');
  });

  it('each have a title of their own, and some way to be run', () => {
    expect(new Set(ENGINES.map(titleOf)).size).toBe(ENGINES.length);
    expect(ENGINES.filter(({ quick, lasting, seconds }) => !quick && !lasting && !seconds)).toEqual([]);
  });

  it.each([searchWithBdds, searchWithPolynomials])(
    '%o holds its roots through every collection',
    (search) => {
      fc.assert(
        fc.property(arbitraryPair(CLASSICAL), ({ a, b, spec }) => {
          const miter = buildMiter(matchDesigns(a, b, { spec }).problem, context.budget);
          const finding = search(miter, context, { collectAlways: true, sift: true });
          expect(finding === null).toBe(compareByDefinition(a, b, spec).equivalent);
        }),
      );
    },
  );

  it('enumerates each input in exactly one share', () => {
    const lines = [...'abcdefghijklm'];
    fc.assert(
      fc.property(fc.nat(2 ** 13 - 1), fc.integer({ min: 1, max: 11 }), (input, of) => {
        const controls = lines.map((name, line) => ((input >> line) & 1 ? name : `-${name}`));
        const sides = [`t14 ${controls.join(' ')} n`, ''].map((gates) =>
          circuit(14, gates, { constants: '-------------0' }),
        );
        const { problem } = matchDesigns(sides[0], sides[1]);
        const outcomes = Array.from({ length: of }, (_, index) => enumerate(problem, context, { index, of }));
        const witness = { kind: 'input', input: Uint8Array.from(lines, (_, line) => (input >> line) & 1) };
        expect(outcomes.filter(({ verdict }) => verdict !== 'equivalent')).toMatchObject([{ witness }]);
      }),
      { numRuns: 40 },
    );
  });
});
