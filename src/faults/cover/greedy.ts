import { lowestBit } from '../../circuit/bits.js';
import type { Budget } from '../../dd/budget.js';
import type { BitMatrix } from '../bit-matrix.js';

function addToColumns({ words, stride }: BitMatrix, row: number, amount: number, scores: Float64Array): void {
  for (let w = 0; w < stride; w++) {
    for (let bits = words[row * stride + w]; bits !== 0; bits &= bits - 1)
      scores[32 * w + lowestBit(bits)] += amount;
  }
}

/** Weights are whole numbers, so that taking them off a score again leaves exactly nothing. */
const WEIGHT_UNIT = 2 ** 28;

/**
 * Columns that cover every non-empty row. Each is the one that covers the most weight still open, and a
 * row weighs the inverse of its size, so the rows with few choices steer the early picks.
 */
export function greedyCover(matrix: BitMatrix, budget: Budget): number[] {
  const scores = new Float64Array(matrix.columns);
  const weights = new Float64Array(matrix.rows);
  let open: number[] = [];
  for (let row = 0; row < matrix.rows; row++) {
    if ((row & 63) === 0) budget.poll();
    const size = matrix.count(row);
    if (size === 0) continue;
    weights[row] = Math.ceil(WEIGHT_UNIT / size);
    addToColumns(matrix, row, weights[row], scores);
    open.push(row);
  }
  const chosen: number[] = [];
  while (open.length > 0) {
    let best = 0;
    for (let column = 1; column < scores.length; column++) if (scores[column] > scores[best]) best = column;
    chosen.push(best);
    open = open.filter((row, i) => {
      if ((i & 255) === 0) budget.poll();
      if (!matrix.has(row, best)) return true;
      addToColumns(matrix, row, -weights[row], scores);
      return false;
    });
  }
  return chosen;
}

/** The `chosen` columns without those that the others make needless. Later ones go first. */
export function dropRedundant(matrix: BitMatrix, chosen: readonly number[], budget: Budget): number[] {
  const byColumn = matrix.pickColumns(chosen, budget).transposed(budget);
  const covers = new Int32Array(matrix.rows);
  chosen.forEach((_, i) => byColumn.ones(i).forEach((row) => covers[row]++));
  const needed = chosen.map(() => true);
  for (let i = chosen.length - 1; i >= 0; i--) {
    budget.poll();
    const rows = byColumn.ones(i);
    needed[i] = rows.some((row) => covers[row] === 1);
    if (!needed[i]) rows.forEach((row) => covers[row]--);
  }
  return chosen.filter((_, i) => needed[i]);
}

/** Comparisons spent on looking for disjoint rows from other starts. */
const MAX_COMPARISONS = 200_000;

/**
 * Rows that share no column, so that each needs a column of its own: a lower bound on any cover.
 * `rows` should come smallest first.
 */
export function disjointRows(
  rows: readonly number[],
  areDisjoint: (a: number, b: number) => boolean,
  budget: Budget,
  maxComparisons = MAX_COMPARISONS,
): number[] {
  let best: number[] = [];
  for (let start = 0, comparisons = 0; start < rows.length && comparisons < maxComparisons; start++) {
    const found = [rows[start]];
    for (let i = 0; i < rows.length && comparisons < 10 * maxComparisons; i++) {
      if ((i & 63) === 0) budget.poll();
      if (i !== start && found.every((other) => ++comparisons && areDisjoint(rows[i], other)))
        found.push(rows[i]);
    }
    if (found.length > best.length) best = found;
  }
  return best;
}
