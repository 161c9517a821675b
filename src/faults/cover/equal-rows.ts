import type { Budget } from '../../base/budget.js';
import { hashWords } from '../../base/hash.js';
import type { BitMatrix } from '../bit-matrix.js';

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
    const equals = (other: number): boolean => matrix.isSubset(row, other) && matrix.isSubset(other, row);
    let slot = hashWords(1, words, row * stride, stride) >>> shift;
    while (slots[slot] >= 0 && !equals(firsts[slots[slot]])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = firsts.push(row) - 1;
    groupOf[row] = slots[slot];
  }
  return { firsts, groupOf };
}
