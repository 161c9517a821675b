import { Complex } from 'complex.js';
import { range } from '../../base/range.js';
import { TOLERANCE } from '../../numbers/tolerances.js';
import { widthOf, type Application } from './application.js';
import { matrixOf } from './dense.js';
import { expandAlone } from './expander.js';
import { value } from './value.js';

type KnownGate = Application['gate'];

/** The widest of the standard gates. */
const MOST_QUBITS = 5;
const MOST_GATES = 2000;

/** Whether two gates are equal up to a global phase, at angles that have nothing special. */
export function areAlike(a: KnownGate, b: KnownGate, fail: (cause: string) => never): boolean {
  const width = widthOf(a);
  const isSmall = (gate: KnownGate): boolean =>
    !('body' in gate) || (gate.gates <= MOST_GATES && !gate.resets && !gate.borrows);
  if (a.parameters !== b.parameters || width !== widthOf(b) || width > MOST_QUBITS || ![a, b].every(isSmall))
    return false;
  const angles = range(a.parameters).map((k) => value(Math.sqrt(0.3 + k)));
  const [x, y] = [a, b].map((gate) =>
    matrixOf(
      expandAlone({ name: '', gate, angles, polarities: [], exponents: [] }, range(width), fail),
      width,
    ).flat(),
  );
  const overlap = x.reduce((sum, entry, k) => sum.add(entry.mul(y[k].conjugate())), Complex.ZERO);
  const phase = new Complex({ abs: 1, arg: overlap.arg() });
  return x.every((entry, k) => entry.sub(y[k].mul(phase)).abs() <= TOLERANCE);
}
