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
 * Any 2×2 unitary, by angles in units of π:
 * e^(iγ) · [[cos(θ/2), −e^(iλ)·sin(θ/2)], [e^(iφ)·sin(θ/2), e^(i(φ+λ))·cos(θ/2)]].
 */
export interface Rotation {
  readonly theta: number;
  readonly phi: number;
  readonly lambda: number;
  readonly gamma: number;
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

export function isExactRotation({ theta, phi, lambda, gamma }: Rotation): boolean {
  return isDyadic(theta) && isDyadic(phi) && isDyadic(lambda) && isDyadic(gamma);
}

/** The four entries of a rotation, row by row. */
export function rotationMatrix<T>(field: Field<T>, { theta, phi, lambda, gamma }: Rotation): T[] {
  const product = (...factors: T[]): T => factors.reduce((x, y) => field.multiply(x, y));
  const [forth, back] = [field.root(theta / 2), field.root(-theta / 2)];
  const scale = product(field.real(0.5), field.root(gamma));
  const cos = product(field.add(forth, back), scale);
  const sin = product(field.add(forth, field.negate(back)), scale, field.root(-0.5));
  const [row, column] = [field.root(phi), field.root(lambda)];
  return [cos, field.negate(product(sin, column)), product(sin, row), product(cos, row, column)];
}

export function squaredMagnitude({ re, im }: ComplexParts): number {
  return re * re + im * im;
}
