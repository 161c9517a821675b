// Reductions of a covering problem: columns are to be chosen so that each row has a 1 in one of them.
import { lowestBit } from '../../circuit/bits.js';
import { range } from '../../circuit/range.js';
import type { Budget } from '../../dd/budget.js';
import { hashWords } from '../../dd/hash.js';
import { Random } from '../../dd/random.js';
import type { BitMatrix } from '../bit-matrix.js';

/** Columns tried on all rows at once before candidates are compared one by one. */
const MAX_PROBES = 32;

export function isSubset({ words, stride }: BitMatrix, a: number, b: number): boolean {
  for (let w = 0; w < stride; w++) if (words[a * stride + w] & ~words[b * stride + w]) return false;
  return true;
}

export function areDisjoint({ words, stride }: BitMatrix, a: number, b: number): boolean {
  for (let w = 0; w < stride; w++) if (words[a * stride + w] & words[b * stride + w]) return false;
  return true;
}

/** Rows grouped by equality. */
export interface RowGroups {
  /** The first row of each group. */
  readonly firsts: number[];
  /** Each row's group; -1 for an empty row. */
  readonly groupOf: Int32Array;
}

export function groupEqualRows(matrix: BitMatrix, budget: Budget): RowGroups {
  const { rows, words, stride } = matrix;
  const firsts: number[] = [];
  const groupOf = new Int32Array(rows).fill(-1);
  const shift = Math.clz32(2 * rows + 2);
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let row = 0; row < rows; row++) {
    if ((row & 63) === 0) budget.poll();
    if (matrix.first(row) < 0) continue;
    const equals = (other: number): boolean => isSubset(matrix, row, other) && isSubset(matrix, other, row);
    let slot = hashWords(1, words, row * stride, stride) >>> shift;
    while (slots[slot] >= 0 && !equals(firsts[slots[slot]])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = firsts.push(row) - 1;
    groupOf[row] = slots[slot];
  }
  return { firsts, groupOf };
}

/** Finds the larger rows that contain a row, 32 candidates a word. Rows are distinct and sorted by size. */
class SupersetFinder {
  private readonly byColumn: BitMatrix;
  private readonly wordIndexes: Int32Array;
  private readonly candidates: Int32Array;
  private readonly random = new Random();

  constructor(
    private readonly matrix: BitMatrix,
    budget: Budget,
  ) {
    this.byColumn = matrix.transposed(budget);
    this.wordIndexes = new Int32Array(this.byColumn.stride);
    this.candidates = new Int32Array(this.byColumn.stride);
  }

  /** The rows from `from` on, among `eligible`, that contain `row`. */
  *supersets(row: number, from: number, eligible: Int32Array): Generator<number> {
    const { wordIndexes, candidates, matrix } = this;
    const { words, stride } = this.byColumn;
    if (from >= matrix.rows) return;
    let live = 0;
    for (let w = from >> 5; w < stride; w++) {
      wordIndexes[live] = w;
      candidates[live] = w === from >> 5 ? eligible[w] & (-1 << (from & 31)) : eligible[w];
      if (candidates[live] !== 0) live++;
    }
    const ones = matrix.ones(row);
    for (let probe = 0; probe < Math.min(ones.length, MAX_PROBES) && live > 0; probe++) {
      // Neighbouring columns are alike, so a random one rules out more.
      const start = stride * ones[ones.length > MAX_PROBES ? this.random.below(ones.length) : probe];
      let kept = 0;
      for (let i = 0; i < live; i++) {
        const left = (candidates[kept] = candidates[i] & words[start + wordIndexes[i]]);
        wordIndexes[kept] = wordIndexes[i];
        kept += (left | -left) >>> 31;
      }
      live = kept;
    }
    for (let i = 0; i < live; i++) {
      for (let bits = candidates[i]; bits !== 0; bits &= bits - 1) {
        const other = 32 * wordIndexes[i] + lowestBit(bits);
        if (other < matrix.rows && isSubset(matrix, row, other)) yield other;
      }
    }
  }
}

type Size = number | bigint;

/** The rows by rising size, and for each position the first one with a larger size. */
function bySize(sizes: readonly Size[]): { order: number[]; firstLarger: Int32Array } {
  const order = range(sizes.length).sort((a, b) => Number(sizes[a] > sizes[b]) - Number(sizes[a] < sizes[b]));
  const firstLarger = new Int32Array(order.length).fill(order.length);
  for (let i = order.length - 2; i >= 0; i--) {
    firstLarger[i] = sizes[order[i]] === sizes[order[i + 1]] ? firstLarger[i + 1] : i + 1;
  }
  return { order, firstLarger };
}

/** For a matrix that holds only some columns of the true rows. */
export interface TrueRows {
  readonly sizes: readonly Size[];
  readonly isSubset: (a: number, b: number) => boolean;
}

const rowSizes = (matrix: BitMatrix): number[] => range(matrix.rows).map((row) => matrix.count(row));

/** Of distinct rows, those that contain no other, smallest first. A cover of these covers all. */
export function minimalRows(matrix: BitMatrix, budget: Budget, truth?: TrueRows): number[] {
  const { order, firstLarger } = bySize(truth?.sizes ?? rowSizes(matrix));
  const finder = new SupersetFinder(matrix.pickRows(order, budget), budget);
  const alive = new Int32Array(Math.ceil(order.length / 32)).fill(-1);
  return order.filter((row, at) => {
    if ((alive[at >> 5] & (1 << (at & 31))) === 0) return false;
    budget.poll();
    for (const other of finder.supersets(at, firstLarger[at], alive)) {
      if (!truth || truth.isSubset(row, order[other])) alive[other >> 5] &= ~(1 << (other & 31));
    }
    return true;
  });
}

/** Of distinct rows, those that no other contains, largest first. */
function maximalRows(matrix: BitMatrix, budget: Budget): number[] {
  const { order, firstLarger } = bySize(rowSizes(matrix));
  const finder = new SupersetFinder(matrix.pickRows(order, budget), budget);
  const alive = new Int32Array(Math.ceil(order.length / 32));
  const maximal: number[] = [];
  for (let at = order.length - 1; at >= 0; at--) {
    if ((at & 15) === 0) budget.poll();
    if (!finder.supersets(at, firstLarger[at], alive).next().done) continue;
    alive[at >> 5] |= 1 << (at & 31);
    maximal.push(order[at]);
  }
  return maximal;
}

/** A matrix with fewer columns, and the column of the original that each stands for. */
export interface Reduced {
  readonly matrix: BitMatrix;
  readonly columns: readonly number[];
}

/** Keeps one of each group of equal columns, and no empty one. */
export function mergeColumns(matrix: BitMatrix, budget: Budget): Reduced {
  const byColumn = matrix.transposed(budget);
  const { firsts } = groupEqualRows(byColumn, budget);
  return { matrix: byColumn.pickRows(firsts, budget).transposed(budget), columns: firsts };
}

/** Drops rows and columns by dominance until none goes. A smallest cover of the result is one of `matrix`. */
export function reduceCover(original: BitMatrix, budget: Budget): Reduced {
  const distinct = (matrix: BitMatrix): BitMatrix =>
    matrix.pickRows(groupEqualRows(matrix, budget).firsts, budget);
  let matrix = original;
  let columns = range(matrix.columns);
  for (let before = Infinity; matrix.rows + matrix.columns < before;) {
    before = matrix.rows + matrix.columns;
    const rows = distinct(matrix);
    const byColumn = rows.pickRows(minimalRows(rows, budget), budget).transposed(budget);
    const { firsts } = groupEqualRows(byColumn, budget);
    const kept = maximalRows(byColumn.pickRows(firsts, budget), budget).map((i) => firsts[i]);
    matrix = byColumn.pickRows(kept, budget).transposed(budget);
    columns = kept.map((column) => columns[column]);
  }
  return { matrix, columns };
}
