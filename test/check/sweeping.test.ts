import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { miterOf } from '../../src/check/engines/miter.js';
import { searchWithSat } from '../../src/check/engines/sat/sat.js';
import { mergeSides } from '../../src/check/engines/sweeping/side-by-side.js';
import { WindowProver } from '../../src/check/engines/sweeping/window-prover.js';
import { CutFunctions } from '../../src/encode/cut-clauses.js';
import { SatSession } from '../../src/encode/sat-session.js';
import { AND, Xag } from '../../src/encode/xag.js';
import { loadSat } from '../../src/solvers/sat.js';

const INPUTS = 11;
const ALL = (1n << BigInt(2 ** INPUTS)) - 1n;
const COLUMNS = Array.from({ length: INPUTS }, (_, k) =>
  BigInt(`0b${('1'.repeat(2 ** k) + '0'.repeat(2 ** k)).repeat(2 ** (INPUTS - k - 1))}`),
);
const context = { budget: new Budget(), log() {}, progress() {} };
const seeds = fc.noBias(fc.nat());

/** The whole truth table of each edge. */
function tablesOf(xag: Xag) {
  const tables = [0n, ...COLUMNS];
  const of = (edge: number) => tables[edge >> 1] ^ (edge & 1 ? ALL : 0n);
  for (let node = INPUTS + 1; node < xag.size; node++) {
    const [a, b] = [of(xag.left[node]), of(xag.right[node])];
    tables.push(xag.kind[node] === AND ? a & b : a ^ b);
  }
  return of;
}

/** Random logic, then the same with each gate written otherwise. With `isWrong`, one gate differs on a few inputs. */
function twoSides(seed: number, isWrong = false) {
  const xag = new Xag(INPUTS);
  const side = (isSecond: boolean) => {
    const random = new Random(seed);
    const edges = COLUMNS.map((_, k) => xag.variable(k));
    const pick = () => edges[edges.length - 1 - random.below(Math.min(edges.length, 14))] ^ random.below(2);
    for (let gate = 0; gate < 50; gate++) {
      const [s, a, b, isSelection] = [pick(), pick(), pick(), random.below(3) > 0];
      const selection = () =>
        isSecond
          ? xag.xor(a, xag.and(s, xag.xor(a, b)))
          : xag.and(xag.and(s, b) ^ 1, xag.and(s ^ 1, a) ^ 1) ^ 1;
      const product = () => (isSecond ? xag.and(xag.and(s, a), b) : xag.and(s, xag.and(a, b)));
      const needle =
        isSecond && isWrong && gate === 30
          ? edges.slice(0, INPUTS).reduce((x, y) => xag.and(x, y ^ ((seed >> y) & 1)))
          : 0;
      edges.push(xag.xor(isSelection ? selection() : product(), needle));
    }
    return edges.slice(-12);
  };
  const first = side(false);
  const firstSide = xag.size;
  return {
    ...miterOf(
      xag,
      side(true).map((edge, k) => xag.xor(edge, first[k])),
    ),
    firstSide,
  };
}

describe('sweeping, against whole truth tables', () => {
  it('proves by windows only what is equal', () => {
    let [proved, equal] = [0, 0];
    fc.assert(
      fc.property(seeds, (seed) => {
        const { xag } = twoSides(seed, true);
        const [table, windows] = [tablesOf(xag), new WindowProver(xag)];
        const nearly = new Map<bigint, number>([[0n, 0]]);
        for (let edge = 2; edge < 2 * xag.size; edge++) {
          const start = BigInt.asUintN(256, table(edge));
          const other = nearly.get(start);
          nearly.set(start, edge);
          if (other === undefined) continue;
          const isEqual = table(edge) === table(other);
          equal += Number(isEqual);
          if (!windows.provesEqual(edge, other)) continue;
          proved++;
          expect(isEqual).toBe(true);
        }
      }),
      { numRuns: 15 },
    );
    expect(proved).toBeGreaterThan(equal / 3);
  });

  it('gives a solver the clauses of cuts, whole or in a window', async () => {
    const create = await loadSat();
    fc.assert(
      fc.property(seeds, (seed) => {
        const [{ xag }, random] = [twoSides(seed), new Random(seed)];
        const table = tablesOf(xag);
        const cuts = new CutFunctions(xag, (node) => (node + seed) % 3 === 0);
        const [whole, near] = [undefined, 6].map(
          (window) => new SatSession(xag, () => create(new Budget()), undefined, { cuts, window }),
        );
        for (let call = 0; call < 60; call++) {
          const edges = [0, 1, 2].map(() => random.below(2 * xag.size));
          const where = edges.reduce((all, edge) => all & table(edge), ALL);
          expect(whole.solve(edges)).toBe(where !== 0n);
          if (where === 0n) continue;
          const row = whole.model().reduce((sum, bit, k) => sum + (bit << k), 0);
          expect((where >> BigInt(row)) & 1n).toBe(1n);
          expect(near.solve(edges)).toBe(true);
        }
        for (const session of [whole, near]) session.dispose();
      }),
      { numRuns: 15 },
    );
  });

  it('keeps the inputs that meet a goal, and finds one', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(seeds, fc.boolean(), async (seed, isWrong) => {
        const miter = twoSides(seed, isWrong);
        const met = ({ xag, goals }) => goals.map(tablesOf(xag)).reduce((all, table) => all | table, 0n);
        const wanted = met(miter);
        const merged = await mergeSides(miter, context);
        if (merged && 'goals' in merged) expect(met(merged)).toBe(wanted);
        if (merged && 'goals' in merged)
          seen.add(`${wanted === 0n} ${merged.goals.length < miter.goals.length}`);
        const found = await searchWithSat(miter, context);
        expect(found === null).toBe(wanted === 0n);
        if (found)
          expect((wanted >> BigInt(found.reduce((sum, bit, k) => sum + (bit << k), 0))) & 1n).toBe(1n);
      }),
      { numRuns: 80 },
    );
    expect([...seen]).toEqual(expect.arrayContaining(['true true', 'false true']));
  });

  it.each([true, false])(
    'learns from a pair that differs on one input in 2^30; masked: %s',
    async (isMasked) => {
      const xag = new Xag(40);
      const x = Array.from({ length: 40 }, (_, k) => xag.variable(k));
      const sums = x.slice(2).map((_, k) => xag.xor(xag.and(x[k], x[k + 1]), xag.and(x[k], x[k + 2])));
      const mask = (edge: number) => (isMasked ? xag.and(edge, x[10] ^ 1) : edge);
      const first = sums.map(mask);
      const firstSide = xag.size;
      const needle = x.slice(10).reduce((all, input, k) => xag.and(all, input ^ (k & 1)));
      const second = sums.map((_, k) =>
        mask(xag.xor(xag.and(x[k], xag.xor(x[k + 1], x[k + 2])), k === 3 ? needle : 0)),
      );
      const miter = {
        ...miterOf(
          xag,
          second.map((edge, k) => xag.xor(edge, first[k])),
        ),
        firstSide,
      };
      const log: string[] = [];
      const merged = await mergeSides(miter, { ...context, log: (line) => log.push(line) });
      expect(log[0]).toMatch(/, [1-9] refuted/);
      if (isMasked) expect(merged).toMatchObject({ goals: [] });
      else expect([...merged.slice(10)]).toEqual(x.slice(10).map((_, k) => 1 - (k & 1)));
    },
  );
});
