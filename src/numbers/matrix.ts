// Unitaries on one line or two, in floating point. The first line is the high bit of an index.

/** Row by row, the real and then the imaginary part of each entry. */
export type Matrix = readonly number[];

const sizeOf = (matrix: Matrix): number => (matrix.length === 8 ? 2 : 4);
const zeros = (size: number): number[] => new Array<number>(2 * size * size).fill(0);

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 0, 1, 0];
export const PAULIS: readonly Matrix[] = [
  [0, 0, 1, 0, 1, 0, 0, 0],
  [0, 0, 0, -1, 0, 1, 0, 0],
  [1, 0, 0, 0, 0, 0, -1, 0],
];

/** `x` after `y`. */
export function product(x: Matrix, y: Matrix): Matrix {
  const size = sizeOf(x);
  const result = zeros(size);
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < size; k++) {
      const re = x[2 * (row * size + k)];
      const im = x[2 * (row * size + k) + 1];
      if (re === 0 && im === 0) continue;
      for (let to = 2 * row * size, from = 2 * k * size; from < 2 * (k + 1) * size; to += 2, from += 2) {
        result[to] += re * y[from] - im * y[from + 1];
        result[to + 1] += re * y[from + 1] + im * y[from];
      }
    }
  }
  return result;
}

export function dagger(matrix: Matrix): Matrix {
  const size = sizeOf(matrix);
  const result = zeros(size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      result[2 * (column * size + row)] = matrix[2 * (row * size + column)];
      result[2 * (column * size + row) + 1] = -matrix[2 * (row * size + column) + 1];
    }
  }
  return result;
}

/** `first` on the first line, and `second` on the second. */
export function kronecker(first: Matrix, second: Matrix): Matrix {
  const result = zeros(4);
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      const at = 2 * (4 * ((i & 2) + (j >> 1)) + 2 * (i & 1) + (j & 1));
      result[at] = first[2 * i] * second[2 * j] - first[2 * i + 1] * second[2 * j + 1];
      result[at + 1] = first[2 * i] * second[2 * j + 1] + first[2 * i + 1] * second[2 * j];
    }
  }
  return result;
}

/** `matrix` on line 0 or 1 of two, where the other holds `value`. */
export function controlled(matrix: Matrix, line: number, value: number): Matrix {
  const where = (bit: number): Matrix => [1 - bit, 0, 0, 0, 0, 0, bit, 0];
  const idle = onLine(line, IDENTITY, where(1 - value));
  return onLine(line, matrix, where(value)).map((entry, at) => entry + idle[at]);
}

/** `matrix` on line 0 or 1 of two. */
export function onLine(line: number, matrix: Matrix, other = IDENTITY): Matrix {
  return line === 0 ? kronecker(matrix, other) : kronecker(other, matrix);
}

/** A matrix on two lines, and then a swap. */
export function swapped(matrix: Matrix): Matrix {
  return matrix.slice(0, 8).concat(matrix.slice(16, 24), matrix.slice(8, 16), matrix.slice(24));
}

/** The real part of tr(x†·y). */
export function overlap(x: Matrix, y: Matrix): number {
  let sum = 0;
  for (let at = 0; at < x.length; at++) sum += x[at] * y[at];
  return sum;
}

/** The phase of a diagonal entry, in units of π. */
export function phaseAt(matrix: Matrix, index: number): number {
  const at = 2 * index * (sizeOf(matrix) + 1);
  return Math.atan2(matrix[at + 1], matrix[at]) / Math.PI;
}

/** The Frobenius norm of the entries off the diagonal. */
export function offDiagonal(matrix: Matrix): number {
  const stride = sizeOf(matrix) + 1;
  let sum = 0;
  for (let at = 0; at < matrix.length; at++) if ((at >> 1) % stride !== 0) sum += matrix[at] ** 2;
  return Math.sqrt(sum);
}
