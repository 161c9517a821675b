// A compiler multiplies gates in floating point, and prints 0.7853981633974492 or 4e-16 for π/4 or 0.
import type { Steps } from '../../circuit/steps.js';
import { unitary, V_DAGGER, type Unitary } from '../../circuit/unitary.js';
import { isExactRotation } from '../../qmdd/field.js';
import { isSide, type Problem, type Side } from '../problem.js';
import { hasExactAngles, TOLERANCE } from './precision.js';

/** Angles become multiples of π over this. Its step must be far above the tolerance. */
const GRID = 2 ** 20;

interface Rounded {
  readonly rotation: Unitary;
  /** Bounds on how far a step moves in the operator norm, without and with controls. */
  readonly errors: readonly [number, number];
}

const nearest = (angle: number): number => Math.round(angle * GRID) / GRID + 0;
const errorOf = (angle: number): number => Math.PI * Math.abs(angle - nearest(angle));

/** Where θ is a multiple of π, only φ + λ or λ − φ counts, and a compiler splits it at random. */
function withoutFreeAngle(rotation: Unitary): Unitary {
  const { theta, phi, lambda, gamma } = rotation;
  if (nearest(theta) % 2 === 0) return unitary(theta, 0, phi + lambda, gamma);
  return nearest(theta) % 1 === 0 ? unitary(theta, 0, lambda - phi, gamma + phi) : rotation;
}

function rounded(rotation: Unitary): Rounded {
  const { theta, phi, lambda, gamma } = withoutFreeAngle(rotation);
  const error = errorOf(theta) + errorOf(phi) + errorOf(lambda);
  if (error > TOLERANCE && isExactRotation(rotation)) return { rotation, errors: [0, 0] };
  return {
    rotation: unitary(nearest(theta), nearest(phi), nearest(lambda), nearest(gamma)),
    errors: [error, error + errorOf(gamma)],
  };
}

function totalError({ count, operation, controlStart }: Steps, table: readonly Rounded[]): number {
  let total = 0;
  for (let step = 0; step < count; step++) {
    total += table[operation[step]].errors[controlStart[step + 1] > controlStart[step] ? 1 : 0];
  }
  return total;
}

/**
 * The problem with every angle some π·m/2^k, if that moves both circuits together by at most the
 * tolerance; else, and if they are so already, `problem` itself. A verdict on the result is not exact.
 */
export function withRoundedAngles(problem: Problem): Problem {
  if (hasExactAngles(problem)) return problem;
  let error = 0;
  const round = (side: Side): Side => {
    if (side.steps.unitaries.every(isExactRotation)) return side;
    const table = side.steps.unitaries.map((rotation, index) =>
      index <= V_DAGGER ? { rotation, errors: [0, 0] as const } : rounded(rotation),
    );
    error += totalError(side.steps, table);
    return { ...side, steps: { ...side.steps, unitaries: table.map(({ rotation }) => rotation) } };
  };
  const [a, b] = [round(problem.a), isSide(problem.b) ? round(problem.b) : problem.b];
  return error <= TOLERANCE ? { ...problem, a, b } : problem;
}
