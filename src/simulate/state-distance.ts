import type { Budget } from '../dd/budget.js';
import { squaredMagnitude, type ComplexParts } from '../qmdd/field.js';
import { FLOATING } from '../qmdd/floating.js';
import { independentGroups, jointFactor, type View } from './compare-states.js';
import { MAX_AMPLITUDES } from './state-vector.js';

type Amplitudes = ReadonlyMap<string, ComplexParts>;

const { add, conjugate, multiply, negate, real, zero } = FLOATING;

/** Undefined if the lines are entangled with others, or have too many amplitudes. */
function pureState(view: View<ComplexParts>, budget: Budget): Amplitudes | undefined {
  const factor = jointFactor(view, MAX_AMPLITUDES);
  if (factor?.lines.length !== view.lines.length) return undefined;
  const positions = view.lines.map((line) => factor.lines.indexOf(line));
  return new Map(
    factor.amplitudes.map((amplitude, row) => {
      if ((row & 255) === 0) budget.poll();
      return [positions.map((position) => factor.bit(row, position)).join(''), amplitude];
    }),
  );
}

function innerProduct(x: Amplitudes, y: Amplitudes): ComplexParts {
  let sum = zero;
  for (const [key, amplitude] of x) sum = add(sum, multiply(conjugate(amplitude), y.get(key) ?? zero));
  return sum;
}

/** The share of `y` that is orthogonal to `x`. One less the fidelity is the same, but loses half the digits. */
function orthogonalShare(x: Amplitudes, y: Amplitudes): number {
  const along = multiply(innerProduct(x, y), real(1 / innerProduct(x, x).re));
  let rest = 0;
  for (const key of new Set([...x.keys(), ...y.keys()])) {
    rest += squaredMagnitude(add(y.get(key) ?? zero, negate(multiply(along, x.get(key) ?? zero))));
  }
  return Math.min(1, rest / innerProduct(y, y).re);
}

/** The trace distance of two views, from 0 to 1. Undefined unless both are pure and small enough. */
export function traceDistance(views: readonly View<ComplexParts>[], budget: Budget): number | undefined {
  let logFidelity = 0;
  for (const group of independentGroups(views)) {
    const [x, y] = views.map(({ state, lines }) =>
      pureState({ state, lines: group.map((k) => lines[k]) }, budget),
    );
    if (!x || !y) return undefined;
    logFidelity += Math.log1p(-orthogonalShare(x, y));
  }
  return Math.sqrt(0 - Math.expm1(logFidelity));
}
