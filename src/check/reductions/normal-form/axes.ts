// Directions on a line's Bloch sphere, and the gates that turn them to Z.
import { unitary, type Unitary } from '../../../numbers/unitary.js';
import { ANGLE_NOISE, GRID } from '../../../numbers/tolerances.js';
import { dagger, onLine, overlap, PAULIS, product, type Matrix } from '../../../numbers/matrix.js';
import { matrixOf } from '../../../numbers/gate-matrices.js';

/** A unit vector: x, y and z. */
export type Axis = readonly number[];

export const Z_AXIS: Axis = [0, 0, 1];

/** Rounds of T and H that a compiler may have multiplied into one gate. */
const MOST_ROUNDS = 2;

const PAULIS_ON = [0, 1].map((line) => PAULIS.map((pauli) => onLine(line, pauli)));
const ROUNDS = Array.from({ length: 8 }, (_, k) => unitary(0.5, 0, k / 4));
const ROUND_MATRICES = ROUNDS.map(matrixOf);

function normalised(vector: readonly number[]): Axis {
  const length = Math.hypot(vector[0], vector[1], vector[2]);
  return vector.map((part) => part / length);
}

function combination(weights: readonly number[], matrices: readonly Matrix[]): Matrix {
  const [x, y, z] = matrices;
  return x.map((entry, at) => weights[0] * entry + weights[1] * y[at] + weights[2] * z[at]);
}

/** Where a one-line gate takes an axis. */
export function turned(matrix: Matrix, axis: Axis): Axis {
  const image = product(product(matrix, combination(axis, PAULIS)), dagger(matrix));
  return normalised(PAULIS.map((pauli) => overlap(pauli, image)));
}

/** What a gate on two lines makes of X, Y and Z on one of them. */
function imagesOf(matrix: Matrix, line: number): Matrix[] {
  const back = dagger(matrix);
  return PAULIS_ON[line].map((pauli) => product(matrix, product(pauli, back)));
}

/** Whether a gate on two lines moves more of what one holds to the other than it leaves in place. */
export function isMostlySwap(matrix: Matrix): boolean {
  const images = imagesOf(matrix, 0);
  const [stays, moves] = PAULIS_ON.map((paulis) =>
    Math.hypot(...images.flatMap((image) => paulis.map((pauli) => overlap(pauli, image)))),
  );
  return moves > stays + Math.sqrt(ANGLE_NOISE);
}

/** An axis on one line of two before a gate, and what the gate makes of it on that line. */
export interface Passage {
  readonly before: Axis;
  readonly after: Axis;
}

/**
 * The axis that a gate on two lines passes through without touching the other line: Z for a CNOT's
 * control, X for its target, and Z for a gate that joins nothing. Meaningless if there is none.
 */
export function passage(matrix: Matrix, line: number): Passage {
  const paulis = PAULIS_ON[line];
  const images = imagesOf(matrix, line);
  const stays = images.map((image) => paulis.map((pauli) => overlap(pauli, image) / 4));
  const leaks = images.map((image, k) => combination(stays[k], paulis).map((entry, at) => image[at] - entry));
  // For the axis n, the leaks' Gram matrix is s·(I − n·nᵀ). Unlike `stays`, it shows n for small angles too.
  const gram = leaks.map((x) => leaks.map((y) => overlap(x, y)));
  const scale = (gram[0][0] + gram[1][1] + gram[2][2]) / 2;
  const row = [0, 1, 2].reduce((x, y) => (gram[y][y] < gram[x][x] ? y : x));
  const before =
    scale < ANGLE_NOISE ** 2
      ? Z_AXIS
      : upper(normalised(gram[row].map((entry, k) => (k === row ? scale : 0) - entry)));
  return { before, after: normalised(combination(before, stays)) };
}

/** An axis or its opposite, by a rule that rounding errors do not upset. */
function upper(axis: Axis): Axis {
  const last = axis.findLast((part) => Math.abs(part) > Math.sqrt(ANGLE_NOISE)) as number;
  return last > 0 ? axis : axis.map((part) => -part);
}

/** The multiple of π/GRID that `angle` stands for, if any. Its error counts `weight` times. */
export function onGrid(angle: number, weight = 1): number | undefined {
  const nearest = Math.round(angle * GRID) / GRID + 0;
  return Math.abs(angle - nearest) * weight < ANGLE_NOISE ? nearest : undefined;
}

/** An angle without its rounding error, within (−π, π]. */
export function cleaned(angle: number): number {
  const clean = onGrid(angle) ?? angle;
  return clean - 2 * Math.ceil((clean - 1) / 2) + 0;
}

function sphericalAngles([x, y, z]: Axis): [number, number] {
  return [Math.atan2(Math.hypot(x, y), z) / Math.PI, Math.atan2(y, x) / Math.PI];
}

/** A gate that takes Z to an axis, and then turns about it by `angle`. */
export function fromZ(axis: Axis, angle = 0): Matrix {
  return matrixOf(unitary(...sphericalAngles(axis), angle));
}

function toZOnGrid(axis: Axis, rounds: number): Unitary[] | undefined {
  for (let k = 0; rounds > 0 && k < ROUNDS.length; k++) {
    const rest = toZOnGrid(turned(ROUND_MATRICES[k], axis), rounds - 1);
    if (rest) return [ROUNDS[k], ...rest];
  }
  if (rounds > 0) return undefined;
  const [tilt, bearing] = sphericalAngles(axis);
  const theta = onGrid(tilt);
  if (theta === 0) return [];
  const lambda = theta === 1 ? 0 : onGrid(bearing, Math.sin(Math.PI * tilt));
  return theta === undefined || lambda === undefined ? undefined : [unitary(theta, 0, cleaned(1 - lambda))];
}

/** A few gates with exact angles that take an axis to Z, if there are any. */
export function exactlyToZ(axis: Axis): Unitary[] | undefined {
  let gates: Unitary[] | undefined;
  for (let rounds = 0; !gates && rounds <= MOST_ROUNDS; rounds++) gates = toZOnGrid(axis, rounds);
  return gates;
}

/** Gates that take an axis to Z, with exact angles where possible. */
export function toZ(axis: Axis): Unitary[] {
  const [tilt, bearing] = sphericalAngles(axis);
  return exactlyToZ(axis) ?? [unitary(cleaned(tilt), 0, cleaned(1 - bearing))];
}
