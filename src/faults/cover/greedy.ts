import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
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
