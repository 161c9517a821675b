/** In floating point, states that are closer than this are the same. */
export const TOLERANCE = 1e-8;

/** Angles are rounded to multiples of π over this. Its step must be far above the tolerance. */
export const GRID = 2 ** 20;

/**
 * Short columns do not make a small matrix: I − 2|+⟩⟨+| on 60 lines is within 2e-9 of the identity on
 * every basis state. So two matrices are the same only if they are this close on every superposition.
 */
export const OPERATOR_TOLERANCE = 1e-6;

/** Thrown where floating point shows neither that two matrices are the same nor where they differ. */
export class TooCloseToCall extends Error {
  constructor() {
    super('floating point cannot tell the difference from rounding errors');
  }
}
