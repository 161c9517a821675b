import { isExactRotation } from '../../qmdd/field.js';
import { isSide, type Problem, type Side } from '../problem.js';

/** In floating point, states that are closer than this are the same. */
export const TOLERANCE = 1e-8;

export function sidesOf({ a, b }: Problem): Side[] {
  return isSide(b) ? [a, b] : [a];
}

/** Whether every angle of the problem is some π·m/2^k, so that its amplitudes can be exact. */
export function hasExactAngles(problem: Problem): boolean {
  return sidesOf(problem).every(({ steps }) => steps.unitaries.every(isExactRotation));
}
