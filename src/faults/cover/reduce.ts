// Reductions of a covering problem: columns are to be chosen so that each row has a 1 in one of them.
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import type { BitMatrix } from '../bit-matrix.js';
import { maximalRows, minimalRows } from './dominance.js';
import { groupEqualRows } from './equal-rows.js';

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

/** The distinct non-empty rows that contain no other. */
export function reduceRows(matrix: BitMatrix, budget: Budget): BitMatrix {
  const distinct = matrix.pickRows(groupEqualRows(matrix, budget).firsts, budget);
  return distinct.pickRows(minimalRows(distinct, budget), budget);
}

/** Drops rows and columns by dominance until none goes. A smallest cover of the result is one of `matrix`. */
export function reduceCover(original: BitMatrix, budget: Budget): Reduced {
  let matrix = original;
  let columns = range(matrix.columns);
  for (let before = Infinity; matrix.rows + matrix.columns < before;) {
    before = matrix.rows + matrix.columns;
    const byColumn = reduceRows(matrix, budget).transposed(budget);
    const { firsts } = groupEqualRows(byColumn, budget);
    const kept = maximalRows(byColumn.pickRows(firsts, budget), budget).map((i) => firsts[i]);
    matrix = byColumn.pickRows(kept, budget).transposed(budget);
    columns = kept.map((column) => columns[column]);
  }
  return { matrix, columns };
}
