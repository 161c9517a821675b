// A compiler multiplies gates in floating point, and prints 0.7853981633974492 or 4e-16 for π/4 or 0.
import { hasExactAngles } from '../../problem/comparison.js';
import type { Steps } from '../../circuit/steps.js';
import { unitary, V_DAGGER, type Unitary } from '../../numbers/unitary.js';
import type { Budget } from '../../base/budget.js';
import { isExactRotation } from '../../numbers/field.js';
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import { sharedNormalForm } from './normal-form/normal-form.js';
import { GRID, TOLERANCE } from '../../numbers/tolerances.js';
import type { SharedWork } from '../outcome.js';
import { withSides, type Reduction } from './reduction.js';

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
function exactSide(side: Side, budget: Budget, shared: SharedWork): Nearby {
  const plain = roundedSide(side);
  const normal = plain.error <= TOLERANCE ? undefined : sharedNormalForm(side, budget, shared, true);
  if (!normal) return plain;
  const near = roundedSide(normal.side);
  return { side: near.side, error: near.error + normal.error };
}

/** The problem with every angle some π·m/2^k, if that moves both circuits together by at most the tolerance. */
export function withRoundedAngles(
  problem: Problem,
  budget: Budget,
  shared: SharedWork,
): Reduction | undefined {
  if (hasExactAngles(problem)) return { problem, lift: (witness) => witness, error: 0 };
  const a = exactSide(problem.a, budget, shared);
  if (!(a.error <= TOLERANCE)) return undefined;
  const b = isSide(problem.b) ? exactSide(problem.b, budget, shared) : { side: problem.b, error: 0 };
  const error = Math.max(Number.EPSILON, a.error + b.error);
  return error <= TOLERANCE ? withSides(problem, a.side, b.side, error) : undefined;
}
