import { lowestBit } from '../../base/bits.js';
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { BitMatrix } from '../bit-matrix.js';

/** Columns tried on all rows at once before candidates are compared one by one. */
const MAX_PROBES = 32;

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
        if (other < matrix.rows && matrix.isSubset(row, other)) yield other;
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
export function maximalRows(matrix: BitMatrix, budget: Budget): number[] {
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
