import { allocateWords } from '../../base/allocate.js';
import type { Budget } from '../../base/budget.js';
import type { BitMatrix } from '../bit-matrix.js';

/** A matrix's ones as lists: row r has `entries` from `starts[r]` up to `starts[r + 1]`. */
export interface SparseRows {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

export function sparseRows(matrix: BitMatrix, budget: Budget): SparseRows {
  const starts = new Int32Array(matrix.rows + 1);
  for (let row = 0; row < matrix.rows; row++) starts[row + 1] = starts[row] + matrix.count(row);
  budget.checkMemory(4 * starts[matrix.rows]);
  const entries = allocateWords(starts[matrix.rows]);
  for (let row = 0; row < matrix.rows; row++) {
    if ((row & 255) === 0) budget.poll();
    entries.set(matrix.ones(row), starts[row]);
  }
  return { starts, entries };
}
