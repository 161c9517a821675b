import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { CoverProgram } from '../../solvers/ilp.js';
import type { BitMatrix } from '../bit-matrix.js';
import { dropRedundant, greedyCover } from './greedy.js';
import { sparseRows } from './sparse-rows.js';

/**
 * A set of columns, and what adding or removing each would gain or lose. Rows that stay uncovered grow
 * heavier, which pushes the search out of local minima (row weighting, after Gao, Yao, Weise and Li).
 */
class WeightedCover {
  readonly chosen: number[] = [];
  readonly uncovered: number[] = [];
  /** Entries visited. The search is limited by this and not by time, so that a seed repeats. */
  work = 0;
  private readonly rows: CoverProgram;
  private readonly columns: CoverProgram;
  private readonly weight: Float64Array;
  private readonly covers: Int32Array;
  /** The XOR of the chosen columns that cover a row, which names the column when there is just one. */
  private readonly owner: Int32Array;
  private readonly placeInUncovered: Int32Array;
  /** For a chosen column, minus the weight that only it covers; else the uncovered weight that it would. */
  private readonly score: Float64Array;
  private readonly lastMove: Float64Array;
  private moves = 0;

  constructor(matrix: BitMatrix, budget: Budget) {
    this.rows = sparseRows(matrix, budget);
    this.columns = sparseRows(matrix.transposed(budget), budget);
    this.weight = new Float64Array(matrix.rows).fill(1);
    this.covers = new Int32Array(matrix.rows);
    this.owner = new Int32Array(matrix.rows);
    this.placeInUncovered = new Int32Array(matrix.rows);
    this.score = new Float64Array(matrix.columns);
    this.lastMove = new Float64Array(matrix.columns);
    for (let row = 0; row < matrix.rows; row++) {
      if (this.rows.starts[row + 1] > this.rows.starts[row]) this.open(row);
    }
  }

  add(column: number): void {
    const { covers, owner, score, weight, uncovered, placeInUncovered } = this;
    const { starts, entries } = this.columns;
    const gain = score[column];
    for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
      const row = entries[at];
      const before = covers[row]++;
      if (before === 1) score[owner[row]] += weight[row];
      owner[row] ^= column;
      if (before !== 0) continue;
      const last = uncovered.pop() as number;
      if (last !== row) uncovered[(placeInUncovered[last] = placeInUncovered[row])] = last;
      this.raiseScores(row, -weight[row]);
    }
    score[column] = -gain;
    this.chosen.push(column);
    this.moved(column);
  }

  /** Removes the chosen column that loses least, other than `spared`. */
  removeCheapest(spared = -1): number {
    const { covers, owner, score, weight, chosen } = this;
    const { starts, entries } = this.columns;
    const column = this.best(chosen, 0, chosen.length, spared);
    chosen.splice(chosen.indexOf(column), 1);
    score[column] = 0;
    for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
      const row = entries[at];
      const after = --covers[row];
      owner[row] ^= column;
      if (after === 1) score[owner[row]] -= weight[row];
      else if (after === 0) this.open(row);
    }
    this.moved(column);
    return column;
  }

  /** The column of an uncovered row that gains most, other than `spared`. */
  bestFor(row: number, spared: number): number {
    return this.best(this.rows.entries, this.rows.starts[row], this.rows.starts[row + 1], spared);
  }

  weighUncovered(): void {
    for (const row of this.uncovered) {
      this.weight[row]++;
      this.raiseScores(row, 1);
    }
  }

  /** Ties go to the column that has rested longest. `spared` is taken only if there is no other. */
  private best(columns: ArrayLike<number>, from: number, to: number, spared: number): number {
    const { score, lastMove } = this;
    let best = spared;
    let bestScore = -Infinity;
    for (let at = from; at < to; at++) {
      const column = columns[at];
      if (score[column] < bestScore || column === spared) continue;
      if (score[column] === bestScore && lastMove[column] >= lastMove[best]) continue;
      best = column;
      bestScore = score[column];
    }
    this.work += to - from;
    return best;
  }

  private open(row: number): void {
    this.placeInUncovered[row] = this.uncovered.push(row) - 1;
    this.raiseScores(row, this.weight[row]);
  }

  private raiseScores(row: number, amount: number): void {
    const { score } = this;
    const { starts, entries } = this.rows;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) score[entries[at]] += amount;
    this.work += starts[row + 1] - starts[row];
  }

  private moved(column: number): void {
    this.lastMove[column] = ++this.moves;
    // These visits branch unpredictably, and cost about five of the others.
    this.work += 5 * (this.columns.starts[column + 1] - this.columns.starts[column]);
  }
}

export interface CoverOptions {
  readonly budget: Budget;
  readonly random: Random;
  /** A cover to start from, if it is smaller than the greedy one. */
  readonly start?: readonly number[];
  /** The search stops at a cover of this size. */
  readonly lowerBound?: number;
  /** Scales the search; 1 is about a second on a large matrix. */
  readonly effort?: number;
  /** Receives each smaller cover, so that running out of time loses nothing. */
  readonly onCover?: (columns: readonly number[]) => void;
}

const WORK_PER_EFFORT = 4e8;
/** Swaps without a smaller cover, for each row, after which a small problem is given up. */
const PATIENCE_PER_ROW = 60;
/** The lists take 8 bytes for each 1. A denser matrix keeps its greedy cover. */
const MAX_ONES = 40e6;

/** A small set of columns that covers every non-empty row: weighted greedy, then swaps that drop columns. */
export function smallCover(matrix: BitMatrix, options: CoverOptions): readonly number[] {
  const { budget, random, start, lowerBound = 1, effort = 1, onCover } = options;
  const covers = [greedyCover(matrix, budget), ...(start ? [start] : [])];
  let [best] = covers
    .map((cover) => dropRedundant(matrix, cover, budget))
    .sort((a, b) => a.length - b.length);
  onCover?.(best);
  const enough = Math.max(1, lowerBound);
  if (best.length <= enough || matrix.total() > Math.min(MAX_ONES, budget.maxMemory / 32)) return best;
  const cover = new WeightedCover(matrix, budget);
  for (const column of best) cover.add(column);
  const patience = effort * PATIENCE_PER_ROW * matrix.rows;
  for (let idle = 0, added = -1; idle < patience && cover.work < effort * WORK_PER_EFFORT; idle++) {
    if ((idle & 15) === 0) budget.poll();
    while (cover.uncovered.length === 0) {
      if (cover.chosen.length < best.length) {
        best = [...cover.chosen];
        onCover?.(best);
      }
      if (best.length <= enough) return best;
      cover.removeCheapest();
      idle = 0;
    }
    const removed = cover.removeCheapest(added);
    added = cover.bestFor(cover.uncovered[random.below(cover.uncovered.length)], removed);
    cover.add(added);
    cover.weighUncovered();
  }
  return best;
}
