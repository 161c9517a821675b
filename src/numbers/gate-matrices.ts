// The matrix of a gate, built in two ways that round differently. audit/ uses neither, so that it shares no mistake.
import type { ComplexParts, Field } from './field.js';
import { FLOATING } from './floating.js';
import { IDENTITY, product, type Matrix } from './matrix.js';
import type { Unitary } from './unitary.js';

/** Row by row. In floating point a turn below `ROUNDING` is none, as it is in every sum of the field. */
export function rotationMatrix<T>(field: Field<T>, { theta, phi, lambda, gamma }: Unitary): T[] {
  const times = (...factors: T[]): T => factors.reduce((x, y) => field.multiply(x, y));
  const [forth, back] = [field.root(theta / 2), field.root(-theta / 2)];
  const scale = times(field.real(0.5), field.root(gamma));
  const cos = times(field.add(forth, back), scale);
  const sin = times(field.add(forth, field.negate(back)), scale, field.root(-0.5));
  const [row, column] = [field.root(phi), field.root(lambda)];
  return [cos, field.negate(times(sin, column)), times(sin, row), times(cos, row, column)];
}

/** Without sums, so that a tiny turn stays: those who bound an error must see all of it. */
export function matrixOf({ theta, phi, lambda, gamma }: Unitary): Matrix {
  const { re: cos, im: sin } = FLOATING.root(theta / 2);
  const [row, column, all] = [phi, lambda, gamma].map((angle) => FLOATING.root(angle));
  const entry = (size: number, ...phases: ComplexParts[]): number[] => {
    const { re, im } = phases.reduce((x, y) => FLOATING.multiply(x, y), all);
    return [size * re, size * im];
  };
  return entry(cos).concat(entry(-sin, column), entry(sin, row), entry(cos, row, column));
}

/** Of gates in a row. */
export function matrixOfAll(gates: readonly Unitary[]): Matrix {
  return gates.reduce((all, gate) => product(matrixOf(gate), all), IDENTITY);
}
