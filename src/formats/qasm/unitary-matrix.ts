// A unitary matrix as controlled one-qubit gates: Givens rotations between rows in the order of a Gray code.
import { Complex } from 'complex.js';

/** A gate on the two basis states `state` and `state` with the bit `target` set. */
export interface TwoLevelGate {
  readonly state: number;
  readonly target: number;
  /** θ, φ, λ and γ, in units of π. */
  readonly angles: readonly number[];
}

type Matrix = readonly (readonly Complex[])[];

/** The Frobenius norm of M·M† − I, which bounds the distance to the nearest unitary. */
export function unitarityDefect(matrix: Matrix): number {
  let squares = 0;
  matrix.forEach((row, i) =>
    matrix.forEach((other, j) => {
      const entry = row.reduce((all, x, k) => all.add(x.mul(other[k].conjugate())), Complex.ZERO);
      squares += entry.sub(i === j ? 1 : 0).abs() ** 2;
    }),
  );
  return Math.sqrt(squares);
}

function anglesOf([[a, b], [c, d]]: Matrix): number[] {
  const phase = (z: Complex): number => (z.isZero() ? 0 : z.arg() / Math.PI);
  const theta = (2 * Math.atan2(c.abs(), a.abs())) / Math.PI;
  const gamma = phase(a);
  const phi = c.isZero() ? 0 : phase(c) - gamma;
  // The phase of a small entry is mostly noise, so λ comes from a large one.
  const lambda = a.abs() >= c.abs() ? phase(d) - gamma - phi : phase(b.neg()) - gamma;
  return [theta, phi, lambda, gamma];
}

/** The gates in the order in which they are applied. A matrix of 0, ±1 and ±i gets exact angles. */
export function twoLevelGates(matrix: Matrix): TwoLevelGate[] {
  const gray = matrix.map((_, i) => i ^ (i >> 1));
  const rows = gray.map((row) => gray.map((column) => matrix[row][column]));
  const gates: TwoLevelGate[] = [];
  const add = (upper: number, [[a, b], [c, d]]: Matrix): void => {
    if (b.isZero() && c.isZero() && a.sub(1).isZero() && d.sub(1).isZero()) return;
    const [first, second] = [gray[upper], gray[upper + 1]];
    const block =
      first < second
        ? [
            [a, b],
            [c, d],
          ]
        : [
            [d, c],
            [b, a],
          ];
    gates.push({ state: first & second, target: Math.log2(first ^ second), angles: anglesOf(block) });
  };
  const last = rows.length - 2;
  for (let column = 0; column < last; column++) {
    for (let upper = last; upper >= column; upper--) {
      const [top, bottom] = [rows[upper], rows[upper + 1]];
      if (bottom[column].isZero() && upper > column) continue;
      const length = Math.hypot(top[column].abs(), bottom[column].abs());
      const [a, c] = [top[column], bottom[column]].map(({ re, im }) => new Complex(re / length, im / length));
      // Either sign of the second column would do. This one makes a plain exchange a NOT gate.
      const [b, d] = a.isZero()
        ? [Complex.ONE, a]
        : c.isZero()
          ? [c, Complex.ONE]
          : [c.conjugate().neg(), a.conjugate()];
      rows[upper] = top.map((x, k) => x.mul(a.conjugate()).add(bottom[k].mul(c.conjugate())));
      rows[upper + 1] = top.map((x, k) => x.mul(b.conjugate()).add(bottom[k].mul(d.conjugate())));
      add(upper, [
        [a, b],
        [c, d],
      ]);
    }
  }
  add(
    last,
    rows.slice(last).map((row) => row.slice(last)),
  );
  return gates.reverse();
}
