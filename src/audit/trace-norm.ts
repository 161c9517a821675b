import type { ComplexParts } from '../numbers/field.js';
import { JACOBI_RESIDUE } from '../numbers/tolerances.js';
import { partition } from './partition.js';

/** An entry of a sparse matrix. */
export interface Entry extends ComplexParts {
  readonly row: number;
  readonly column: number;
}

/** The sum of the cubes of the diagonal blocks' sizes that takes some tens of milliseconds. */
const MOST_WORK = 1 << 16;
const MOST_SWEEPS = 30;

/** The sum of the magnitudes of a real symmetric matrix's eigenvalues, by Jacobi's method. */
function eigenvalueSum(matrix: Float64Array[]): number {
  const size = matrix.length;
  const negligible = JACOBI_RESIDUE * Math.max(...matrix.map((row) => Math.hypot(...row)));
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (Math.abs(matrix[p][q]) <= negligible) continue;
        turned = true;
        const angle = Math.atan((2 * matrix[p][q]) / (matrix[q][q] - matrix[p][p])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const turn = (x: Float64Array, i: number, y: Float64Array, j: number): void => {
          const old = x[i];
          x[i] = cos * old - sin * y[j];
          y[j] = sin * old + cos * y[j];
        };
        for (const row of matrix) turn(row, p, row, q);
        for (let k = 0; k < size; k++) turn(matrix[p], k, matrix[q], k);
      }
    }
  }
  return matrix.reduce((sum, row, k) => sum + Math.abs(row[k]), 0);
}

/** The trace norm of a Hermitian matrix. Undefined unless it falls into small diagonal blocks. */
export function traceNorm(entries: readonly Entry[], size: number): number | undefined {
  const blocks = partition(size, (join) => entries.forEach(({ row, column }) => join(row, column))).filter(
    ({ length }) => length > 1,
  );
  if (blocks.reduce((work, { length }) => work + length ** 3, 0) > MOST_WORK) return undefined;
  // X + iY has the eigenvalues of the real [[X, −Y], [Y, X]], where each occurs twice.
  const places = new Map<number, { matrix: Float64Array[]; at: number }>();
  const matrices = blocks.map((members) => {
    const matrix = Array.from({ length: 2 * members.length }, () => new Float64Array(2 * members.length));
    members.forEach((member, k) => places.set(member, { matrix, at: 2 * k }));
    return matrix;
  });
  let norm = 0;
  for (const { row, column, re, im } of entries) {
    const [place, other] = [places.get(row), places.get(column)];
    if (place && other) {
      place.matrix[place.at].set([re, -im], other.at);
      place.matrix[place.at + 1].set([im, re], other.at);
    } else norm += Math.abs(re);
  }
  return matrices.reduce((sum, matrix) => sum + eigenvalueSum(matrix) / 2, norm);
}
