// A compiler multiplies gates in floating point, and prints 0.7853981633974492 or 4e-16 for π/4 or 0.
import { hasExactAngles } from '../../problem/comparison.js';
import type { Steps } from '../../circuit/steps.js';
import { unitary, V_DAGGER, type Unitary } from '../../numbers/unitary.js';
import type { Budget } from '../../base/budget.js';
import { isExactRotation } from '../../numbers/field.js';
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import { normalForm } from './normal-form/normal-form.js';
import { GRID, TOLERANCE } from '../../numbers/tolerances.js';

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

/** A side with exact angles, and its distance from the one that it stands for. */
interface Nearby {
  readonly side: Side;
  readonly error: number;
}

function roundedSide(side: Side): Nearby {
  if (side.steps.unitaries.every(isExactRotation)) return { side, error: 0 };
  const table = side.steps.unitaries.map((rotation, index) =>
    index <= V_DAGGER ? { rotation, errors: [0, 0] as const } : rounded(rotation),
  );
  const steps = { ...side.steps, unitaries: table.map(({ rotation }) => rotation) };
  return { side: { ...side, steps }, error: totalError(side.steps, table) };
}

/** Angles that are far from exact may be a compiler's choice, and then the normal form has none of them. */
function exactSide(side: Side, budget: Budget): Nearby {
  const plain = roundedSide(side);
  if (plain.error <= TOLERANCE) return plain;
  for (const rewriting = normalForm(side, budget); ;) {
    const { done, value } = rewriting.next();
    if (!value) return plain;
    if (!done) continue;
    const { side: normal, error } = roundedSide(value.side);
    return { side: normal, error: error + value.error };
  }
}

/**
 * The problem with every angle some π·m/2^k, if that moves both circuits together by at most the
 * tolerance; else, and if they are so already, `problem` itself. A verdict on the result is not exact.
 */
export function withRoundedAngles(problem: Problem, budget: Budget): Problem {
  if (hasExactAngles(problem)) return problem;
  const a = exactSide(problem.a, budget);
  if (!(a.error <= TOLERANCE)) return problem;
  const b = isSide(problem.b) ? exactSide(problem.b, budget) : { side: problem.b, error: 0 };
  return a.error + b.error <= TOLERANCE ? { ...problem, a: a.side, b: b.side } : problem;
}
