import { allocateWords } from '../../base/allocate.js';
import type { Budget } from '../../base/budget.js';
import type { CoverProgram } from '../../solvers/ilp.js';
import type { BitMatrix } from '../bit-matrix.js';

/** A matrix's ones as lists: a constraint for each row, and a variable for each column. */
export function sparseRows(matrix: BitMatrix, budget: Budget): CoverProgram {
  const starts = new Int32Array(matrix.rows + 1);
  for (let row = 0; row < matrix.rows; row++) starts[row + 1] = starts[row] + matrix.count(row);
  budget.checkMemory(4 * starts[matrix.rows]);
  const entries = allocateWords(starts[matrix.rows]);
  for (let row = 0; row < matrix.rows; row++) {
    if ((row & 255) === 0) budget.poll();
    entries.set(matrix.ones(row), starts[row]);
  }
  return { variables: matrix.columns, starts, entries };
}
