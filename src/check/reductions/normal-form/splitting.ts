// Two controlled phases with one control, about different axes of the target, are one with an odd angle.
import { unitary } from '../../../numbers/unitary.js';
import { exactlyToZ, fromZ, passage, toZ, turned, Z_AXIS, type Axis, type Passage } from './axes.js';
import { controlled, dagger, onLine, product, type Matrix } from '../../../numbers/matrix.js';
import { ANGLE_NOISE } from '../../../numbers/tolerances.js';
import { matrixOf, matrixOfAll } from '../../../numbers/gate-matrices.js';

/** Angles and axes are looked for in steps of π over this. */
const STEPS = 8;

const multiples = (count: number): number[] => Array.from({ length: count }, (_, k) => (k + 1) / STEPS);
const ANGLES = multiples(2 * STEPS - 1).sort((x, y) => Math.abs(x - 1) - Math.abs(y - 1));
const AXES = [
  Z_AXIS,
  ...[0.25, 0.5].flatMap((tilt) =>
    multiples(2 * STEPS).map((bearing) => turned(matrixOf(unitary(tilt, bearing, 0)), Z_AXIS)),
  ),
];

/** Whether a turn, less another about an axis at this cosine from its own, is a whole number of steps. */
function leavesSteps(angle: number, less: number, cosine: number): boolean {
  const [x, y] = [(Math.PI * angle) / 2, (Math.PI * less) / 2];
  const left =
    (2 * STEPS * Math.acos(Math.cos(x) * Math.cos(y) + Math.sin(x) * Math.sin(y) * cosine)) / Math.PI;
  return Math.abs(left - Math.round(left)) < ANGLE_NOISE;
}

/**
 * A controlled phase that leaves another, both with exact angles, when it is taken off the front of `matrix`.
 * @param angle With `passages`, the one controlled phase that `matrix` is.
 */
export function firstOfTwo(matrix: Matrix, passages: readonly Passage[], angle: number): Matrix | undefined {
  for (const less of ANGLES) {
    for (const target of [0, 1]) {
      const cosineTo = (axis: Axis): number =>
        axis.reduce((sum, part, k) => sum + part * passages[target].before[k], 0);
      for (const axis of AXES.filter((each) => leavesSteps(angle, less, cosineTo(each)))) {
        const bases = onLine(target, fromZ(axis), fromZ(passages[1 - target].before));
        const part = product(bases, product(controlled(matrixOf(unitary(0, 0, less)), 0, 1), dagger(bases)));
        const next = passage(product(matrix, dagger(part)), target).before;
        if (exactlyToZ(turned(matrixOfAll(toZ(axis)), next))) return part;
      }
    }
  }
  return undefined;
}
