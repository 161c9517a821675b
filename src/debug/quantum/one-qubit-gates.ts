// Solves for the one-qubit gates that take one state to another, and gives each its plainest name.
import { GATES } from '../../circuit/gate-table.js';
import type { GateKind } from '../../circuit/gate.js';
import type { ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { matrixOf } from '../../numbers/gate-matrices.js';
import { dagger, IDENTITY, PAULIS, product, type Matrix } from '../../numbers/matrix.js';
import { ANGLE_NOISE, GRID, PROBE_MARGIN, TOLERANCE } from '../../numbers/tolerances.js';
import { gateOf, type Shape } from '../site.js';
import { stepsOf } from './state.js';

const { add, conjugate, multiply, negate } = FLOATING;

/** What a gate must do to its target, summed over the patterns ψ on which it fires and the needed ones φ. */
export interface Transition {
  /** Σ |ψ⟩⟨ψ|. */
  readonly density: Matrix;
  /** Σ |φ⟩⟨ψ|: the gate times the density, times the global phase. */
  readonly overlap: Matrix;
  /** The global phase, if patterns on which the gate is idle have fixed it. */
  readonly phase: ComplexParts | undefined;
}

/** A kind with its angles. */
export type Turn = Omit<Shape, 'targets'>;

const entry = (matrix: Matrix, index: number): ComplexParts => ({
  re: matrix[2 * index],
  im: matrix[2 * index + 1],
});
const sizeOf = ({ re, im }: ComplexParts): number => Math.hypot(re, im);
const angleOf = ({ re, im }: ComplexParts): number => Math.atan2(im, re) / Math.PI;
const trace = (matrix: Matrix): ComplexParts => add(entry(matrix, 0), entry(matrix, 3));
const scaled = (matrix: Matrix, { re, im }: ComplexParts): Matrix =>
  product([re, im, 0, 0, 0, 0, re, im], matrix);
const distance = (x: Matrix, y: Matrix): number => Math.hypot(...x.map((value, at) => value - y[at]));

function determinant(matrix: Matrix): ComplexParts {
  return add(
    multiply(entry(matrix, 0), entry(matrix, 3)),
    negate(multiply(entry(matrix, 1), entry(matrix, 2))),
  );
}

function distanceUpToPhase(x: Matrix, y: Matrix): number {
  return distance(scaled(x, FLOATING.root(angleOf(trace(product(dagger(x), y))))), y);
}

function matrixOfTurn(turn: Turn): Matrix {
  const { unitaries, operation } = stepsOf([gateOf({ ...turn, targets: [0] }, [])]);
  return matrixOf(unitaries[operation[0]]);
}

/** The angle of the rotation about an axis that is nearest to a matrix, whose phase may count. */
function rotationAngle(matrix: Matrix, axis: Matrix, countsPhase: boolean): number {
  const [cos, sin] = [trace(matrix), multiply({ re: 0, im: 1 }, trace(product(axis, matrix)))];
  if (countsPhase) return 2 * angleOf({ re: cos.re, im: sin.re });
  return angleOf({ re: sizeOf(cos) ** 2 - sizeOf(sin) ** 2, im: 2 * multiply(cos, conjugate(sin)).re });
}

/** The angles of the unitary factor of a matrix. That is a multiple of the matrix plus its cofactors, conjugated. */
function eulerAngles(matrix: Matrix): number[] {
  const turn = FLOATING.root(angleOf(determinant(matrix)));
  const [a, b, c, d] = [0, 1, 2, 3].map((index) => {
    const cofactor = multiply(turn, conjugate(entry(matrix, 3 - index)));
    return add(entry(matrix, index), index % 3 === 0 ? cofactor : negate(cofactor));
  });
  const theta = 2 * angleOf({ re: sizeOf(a), im: sizeOf(c) });
  const gamma = 1 - theta < ANGLE_NOISE ? 0 : angleOf(a);
  if (theta < ANGLE_NOISE) return [0, 0, angleOf(d) - gamma, gamma];
  return [theta, angleOf(c) - gamma, angleOf(negate(b)) - gamma, gamma];
}

function anglesFor(kind: GateKind, overlap: Matrix, countsPhase: boolean): number[] {
  if (kind === 'u')
    return eulerAngles(overlap).map((angle, k) =>
      k < 3 || countsPhase ? angle - 2 * Math.round(angle / 2 - ANGLE_NOISE) : 0,
    );
  if (kind === 'phase' && countsPhase) return [angleOf(entry(overlap, 3))];
  return [rotationAngle(overlap, PAULIS[kind === 'rx' ? 0 : kind === 'ry' ? 1 : 2], countsPhase)];
}

/** Names the gates of some kinds that make a transition. */
export class OneQubitGates {
  private readonly matrices = new Map<GateKind, Matrix>();

  /**
   * @param kinds A gate with several names gets the first.
   * @param taken Kinds that another search lists.
   * @param knownAngles Those of the circuits. A solved angle that is all but one of them becomes that.
   */
  constructor(
    private readonly kinds: readonly GateKind[],
    private readonly taken: readonly GateKind[],
    private readonly knownAngles: readonly number[],
  ) {}

  /** Each different gate that makes a transition, or with none, each that has no angle to solve for. */
  making(transition: Transition | undefined, isControlled: boolean, preferred?: GateKind): Turn[] {
    const kinds = this.kinds.toSorted((x, y) => Number(y === preferred) - Number(x === preferred));
    const seen = [IDENTITY, ...this.taken.map((kind) => this.matrixOf({ kind }))];
    const apart = isControlled ? distance : distanceUpToPhase;
    return kinds.flatMap((kind) => {
      const turn = GATES[kind].angles === 0 ? { kind } : transition && this.solved(kind, transition);
      const matrix = turn && this.matrixOf(turn);
      if (!matrix || (transition && !makes(matrix, transition))) return [];
      if (seen.some((other) => apart(matrix, other) < TOLERANCE)) return [];
      seen.push(matrix);
      return [turn];
    });
  }

  /** Whether a whole range of angles may make a transition, since the line takes too few states to tell them apart. */
  isAmbiguous(transition: Transition, isControlled: boolean): boolean {
    const { density, phase } = transition;
    if (!this.kinds.some((kind) => GATES[kind].angles > 0)) return false;
    const spread = this.kinds.includes('u') ? determinant(density).re : density[0] * density[6];
    return spread <= PROBE_MARGIN * trace(density).re ** 2 || (isControlled && !phase);
  }

  private solved(kind: GateKind, { overlap, phase }: Transition): Turn {
    const angles = anglesFor(kind, phase ? scaled(overlap, conjugate(phase)) : overlap, phase !== undefined);
    return { kind, angles: angles.map((angle) => this.tidied(angle)) };
  }

  private tidied(angle: number): number {
    const isNear = (other: number): boolean => Math.abs(other - angle) < ANGLE_NOISE;
    const tidy = [Math.round(angle * GRID) / GRID, ...this.knownAngles].find(isNear) ?? angle;
    // Adding 0 turns -0 into 0.
    return tidy + 0;
  }

  private matrixOf(turn: Turn): Matrix {
    const matrix = this.matrices.get(turn.kind) ?? matrixOfTurn(turn);
    if (!turn.angles) this.matrices.set(turn.kind, matrix);
    return matrix;
  }
}

function makes(gate: Matrix, { density, overlap, phase }: Transition): boolean {
  const made = product(gate, density);
  const apart = phase ? distance(scaled(made, phase), overlap) : distanceUpToPhase(made, overlap);
  return apart <= PROBE_MARGIN * Math.max(1, trace(density).re);
}
