// Splits a wire off a block: two legs that a one-qubit gate joins, or one leg in a state of its own.
import { frobenius, PRODUCT_ERROR, type Block, type Pool } from './tensor.js';

/**
 * A block is `part ⊗ rest`, but for a remainder. `part` is a unitary or a unit vector, and `rest` is the block's
 * mean along it. So `rest` is no larger than the block, in the operator norm or in Frobenius's.
 */
export interface Factors {
  readonly part: Block;
  readonly rest: Block;
  /** At least the Frobenius norm of the remainder, rounding included. */
  readonly lost: number;
}

/** A first guess at a factor leaves up to about this many times the remainder that the best one does. */
const GUESS_SLACK = 8;
/** A column of a block that is to be split is a multiple of a unitary to within this, however loose the limit. */
const ROUGHLY = 0.25;

const factor = new Float64Array(8);
const sum = new Float64Array(8);
const offsets = new Int32Array(4);

/** The index of an entry of the largest size. */
export function pivotOf(data: Float64Array): number {
  let pivot = 0;
  for (let i = 0, most = 0; i < data.length; i += 2) {
    const size = data[i] * data[i] + data[i + 1] * data[i + 1];
    if (size <= most) continue;
    most = size;
    pivot = i >> 1;
  }
  return pivot;
}

/** Sets `factor` to the unit vector, or the unitary, that is nearest to `sum`. False if that is far. */
function normalise(count: number): boolean {
  let squares = 0;
  for (let k = 0; k < 2 * count; k++) squares += sum[k] * sum[k];
  if (count === 2) {
    for (let k = 0; k < 4; k++) factor[k] = sum[k] / Math.sqrt(squares);
    return squares > 0;
  }
  const re = sum[0] * sum[6] - sum[1] * sum[7] - sum[2] * sum[4] + sum[3] * sum[5];
  const im = sum[0] * sum[7] + sum[1] * sum[6] - sum[2] * sum[5] - sum[3] * sum[4];
  const determinant = Math.sqrt(re * re + im * im);
  if (!(2 * determinant > (1 - ROUGHLY) * squares)) return false;
  // The polar factor is [[a, b], [−d·b*, d·a*]] for the determinant's phase d, which is unitary by its form.
  const dr = re / determinant;
  const di = im / determinant;
  factor[0] = sum[0] + dr * sum[6] + di * sum[7];
  factor[1] = sum[1] + di * sum[6] - dr * sum[7];
  factor[2] = sum[2] - dr * sum[4] - di * sum[5];
  factor[3] = sum[3] - di * sum[4] + dr * sum[5];
  const length = Math.sqrt(factor[0] ** 2 + factor[1] ** 2 + factor[2] ** 2 + factor[3] ** 2);
  for (let k = 0; k < 4; k++) factor[k] /= length;
  factor[4] = -dr * factor[2] - di * factor[3];
  factor[5] = dr * factor[3] - di * factor[2];
  factor[6] = dr * factor[0] + di * factor[1];
  factor[7] = di * factor[0] - dr * factor[1];
  return true;
}

/**
 * Projects each column on `factor`, writes the coefficients to `rest` if it is given, and leaves a better factor in `sum`.
 * @returns The squared norm of the remainder, or as much of it as is above `most`.
 */
function project(data: Float64Array, mask: number, count: number, most: number, rest?: Float64Array): number {
  const free = ((data.length >> 1) - 1) & ~mask;
  const weight = 2 / count;
  let lost = 0;
  for (let k = 0; k < 8; k++) sum[k] = 0;
  for (let bits = 0, to = 0; ; to += 2) {
    let re = 0;
    let im = 0;
    for (let k = 0; k < count; k++) {
      const at = 2 * bits + offsets[k];
      re += factor[2 * k] * data[at] + factor[2 * k + 1] * data[at + 1];
      im += factor[2 * k] * data[at + 1] - factor[2 * k + 1] * data[at];
    }
    re *= weight;
    im *= weight;
    for (let k = 0; k < count; k++) {
      const at = 2 * bits + offsets[k];
      const offRe = data[at] - (factor[2 * k] * re - factor[2 * k + 1] * im);
      const offIm = data[at + 1] - (factor[2 * k] * im + factor[2 * k + 1] * re);
      lost += offRe * offRe + offIm * offIm;
      sum[2 * k] += data[at] * re + data[at + 1] * im;
      sum[2 * k + 1] += data[at + 1] * re - data[at] * im;
    }
    if (!(lost <= most)) return lost;
    if (rest) {
      rest[to] = re;
      rest[to + 1] = im;
    }
    bits = (bits - free) & free;
    if (bits === 0) return lost;
  }
}

/**
 * Splits off the legs at bits `x` and `y`, or at `x` alone if they are the same, unless the remainder is above `most`.
 * @param pivot See {@link pivotOf}.
 * @returns In that case, a limit below which it would fail as well.
 */
export function factorOut(
  { legs, data }: Block,
  x: number,
  y: number,
  pivot: number,
  most: number,
  pool: Pool,
): Factors | number {
  const count = x === y ? 2 : 4;
  const mask = (1 << x) | (1 << y);
  offsets[1] = 2 << x;
  offsets[2] = 2 << y;
  offsets[3] = 2 * mask;
  for (let k = 0; k < count; k++) {
    sum[2 * k] = data[2 * (pivot & ~mask) + offsets[k]];
    sum[2 * k + 1] = data[2 * (pivot & ~mask) + offsets[k] + 1];
  }
  if (!normalise(count)) return Infinity;
  const guessed = Math.sqrt(project(data, mask, count, (GUESS_SLACK * most) ** 2));
  if (!(guessed <= GUESS_SLACK * most)) return guessed / GUESS_SLACK;
  if (!normalise(count)) return Infinity;
  const others = legs.filter((_, bit) => bit !== x && bit !== y);
  const rest = { legs: others, data: pool.take(others.length) };
  const lost = project(data, mask, count, most * most, rest.data);
  if (!(lost <= most * most)) {
    pool.give(rest);
    return Math.sqrt(lost);
  }
  const part = { legs: x === y ? [legs[x]] : [legs[x], legs[y]], data: pool.take(count >> 1) };
  for (let k = 0; k < 2 * count; k++) part.data[k] = factor[k];
  // Once for the remainder's own rounding, and once for what it may add to the norms of the factors.
  return { part, rest, lost: Math.sqrt(lost) + 2 * PRODUCT_ERROR * frobenius(data) };
}
