import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/range.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { BitMatrix } from '../../src/faults/bit-matrix.js';
import { minimalRows } from '../../src/faults/cover/dominance.js';
import { groupEqualRows } from '../../src/faults/cover/equal-rows.js';
import { coverOfSize } from '../../src/faults/cover/exhaustive.js';
import { dropRedundant, greedyCover } from '../../src/faults/cover/greedy.js';
import { smallCover } from '../../src/faults/cover/local-search.js';
import { minimumCover } from '../../src/faults/cover/minimum.js';
import { loadIlp } from '../../src/solvers/ilp.js';
import { minimumCover as byBruteForce, runs } from './brute-force.js';

const budget = new Budget();

function matrixOf(rows: number[][], columns: number) {
  const matrix = new BitMatrix(rows.length, columns);
  rows.forEach((row, r) => row.forEach((column) => matrix.set(r, column)));
  return matrix;
}

const arbitraryRows = (columns: number, minOnes: number, maxOnes: number, maxRows: number) =>
  fc.array(fc.subarray(range(columns), { minLength: minOnes, maxLength: maxOnes }), {
    maxLength: maxRows,
    size: 'max',
  });

const covers = (rows: number[][], chosen: readonly number[]) =>
  rows.every((row) => row.length === 0 || row.some((column) => chosen.includes(column)));

describe('bit matrices', () => {
  it('transpose across word boundaries', () => {
    const property = fc.property(arbitraryRows(70, 0, 70, 70), (rows) => {
      const transposed = matrixOf(rows, 70).transposed();
      expect(range(70).map((column) => [...transposed.ones(column)])).toEqual(
        range(70).map((column) => range(rows.length).filter((r) => rows[r].includes(column))),
      );
    });
    fc.assert(property, runs(15));
  });

  it('keep the distinct rows that contain no other', () => {
    const property = fc.property(arbitraryRows(70, 2, 70, 120), (rows) => {
      const { firsts } = groupEqualRows(matrixOf(rows, 70), budget);
      const distinct = firsts.map((r) => rows[r]);
      expect(distinct.map(String)).toEqual([...new Set(rows.map(String))]);
      const contains = (a: number[], b: number[]) => a !== b && b.every((column) => a.includes(column));
      expect(minimalRows(matrixOf(distinct, 70), budget).sort((a, b) => a - b)).toEqual(
        range(distinct.length).filter((r) => !distinct.some((other) => contains(distinct[r], other))),
      );
    });
    fc.assert(property, runs(15));
  });
});

describe('covers', () => {
  it('are smallest by ILP, from any known size, with no bound ever too high', async () => {
    const ilp = await loadIlp();
    const property = fc.property(arbitraryRows(14, 2, 4, 40), fc.nat(3), (rows, excess) => {
      const minimum = byBruteForce(rows.map((row) => row.map(String)));
      let [size, bound] = [minimum + excess, 0];
      minimumCover(matrixOf(rows, 14), ilp, {
        budget,
        known: size,
        onCover(chosen) {
          expect(covers(rows, chosen)).toBe(true);
          size = chosen.length;
        },
        onBound: (proved) => (bound = Math.max(bound, proved)),
      });
      expect([size, bound]).toEqual([minimum, minimum]);
    });
    fc.assert(property, runs(15));
  });

  it('of a given size are found by exhaustive search exactly when there is one', () => {
    const property = fc.property(arbitraryRows(40, 8, 20, 70), (rows) => {
      const minimum = byBruteForce(rows.slice(0, 12).map((row) => row.map(String)));
      const search = (size: number, count: number) =>
        coverOfSize(matrixOf(rows.slice(0, count), 40), size, budget);
      if (minimum > 1) expect(search(minimum - 1, 12)).toBe('none');
      for (const [size, count] of [
        [Math.max(1, minimum), 12],
        [40, 70],
      ]) {
        const found = search(size, count) as number[];
        expect(found.length).toBeLessThanOrEqual(size);
        expect(covers(rows.slice(0, count), found)).toBe(true);
      }
    });
    fc.assert(property, runs(20));
  });

  it('are made smaller than the greedy one by local search', () => {
    const random = new Random(3);
    const rows = range(200).map(() => range(8).map(() => random.below(100)));
    const matrix = matrixOf(rows, 100);
    const found = smallCover(matrix, { budget, random, effort: 0.1 });
    expect(covers(rows, found)).toBe(true);
    expect(found.length).toBeLessThan(dropRedundant(matrix, greedyCover(matrix, budget), budget).length);
  });
});
