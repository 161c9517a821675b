import type { Unitary } from './unitary.js';

/** A complex number in floating point. */
export interface ComplexParts {
  readonly re: number;
  readonly im: number;
}

/** Arithmetic on amplitudes, exact or in floating point. */
export interface Field<T> {
  readonly exact: boolean;
  readonly zero: T;
  readonly one: T;
  /** A real number, taken as exactly what the double holds. */
  real(value: number): T;
  /** e^(iπ·angle). */
  root(angle: number): T;
  isZero(x: T): boolean;
  add(x: T, y: T): T;
  multiply(x: T, y: T): T;
  negate(x: T): T;
  conjugate(x: T): T;
  /** 1/x for x ≠ 0, or undefined where that is too long to write down. */
  invert(x: T): T | undefined;
  approximate(x: T): ComplexParts;
}

/** Thrown in place of a number that its field cannot hold, so that none is ever silently wrong. */
export class WeightOverflow extends RangeError {
  override readonly name = 'WeightOverflow';
}

/**
 * Every double is some m/2^k. One that stands for 1/3 or 0.3/π fills its 53 bits, so an angle is
 * taken at face value only if this many hold it.
 */
const MAX_ANGLE_BITS = 42;

/** Whether an angle, in units of π, is a fraction m/2^k and not the rounding of something else. */
export function isDyadic(angle: number): boolean {
  // Veltkamp's splitting rounds to the leading bits.
  const spread = angle * (2 ** (53 - MAX_ANGLE_BITS) + 1);
  return spread - (spread - angle) === angle;
}

export function isExactRotation({ theta, phi, lambda, gamma }: Unitary): boolean {
  return isDyadic(theta) && isDyadic(phi) && isDyadic(lambda) && isDyadic(gamma);
}

export function squaredMagnitude({ re, im }: ComplexParts): number {
  return re * re + im * im;
}
