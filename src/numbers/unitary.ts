/**
 * Any 2×2 unitary, with its phase:
 * e^(iγ) · [[cos(θ/2), −e^(iλ)·sin(θ/2)], [e^(iφ)·sin(θ/2), e^(i(φ+λ))·cos(θ/2)]].
 * Angles are in units of π, so that a double holds every multiple of π/2^k exactly.
 */
export interface Unitary {
  readonly theta: number;
  readonly phi: number;
  readonly lambda: number;
  readonly gamma: number;
}

export function unitary(theta: number, phi: number, lambda: number, gamma = 0): Unitary {
  return { theta, phi, lambda, gamma };
}

export function adjoint({ theta, phi, lambda, gamma }: Unitary): Unitary {
  // `0 - x` and not `-x`, which would turn 0 into -0.
  return unitary(0 - theta, 0 - lambda, 0 - phi, 0 - gamma);
}

/** Whether it takes a basis state to a superposition. */
export const branches = ({ theta }: Unitary): boolean => theta % 1 !== 0;

/** The powers of V are numbered by their exponent: each adds that much to a line's value modulo 4. */
export const V = 1;
export const NOT = 2;
export const V_DAGGER = 3;

/** V⁰ to V³. */
export const POWERS_OF_V: readonly Unitary[] = [
  unitary(0, 0, 0),
  unitary(0.5, -0.5, 0.5, 0.25),
  unitary(1, 0, 1),
  unitary(0.5, 0.5, -0.5, -0.25),
];

/** What a step does to its target. */
export type Operation = typeof V | typeof NOT | typeof V_DAGGER | Unitary;

/** Every gate has the period 4π in each angle. */
export const PERIOD = 4;
/** In a larger angle, in units of π, the last bit of a double is more than an ordinary rounding error. */
export const LARGE_ANGLE = 1024;
