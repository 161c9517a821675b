import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { unitary, type Unitary } from '../../../numbers/unitary.js';
import { cleaned, fromZ, onGrid, passage, toZ, turned, Z_AXIS, type Passage } from './axes.js';
import { firstOfTwo } from './splitting.js';
import {
  controlled,
  dagger,
  IDENTITY,
  kronecker,
  offDiagonal,
  PAULIS,
  phaseAt,
  product,
  swapped,
  type Matrix,
} from '../../../numbers/matrix.js';
import { ANGLE_NOISE } from '../../../numbers/tolerances.js';
import { matrixOfAll } from '../../../numbers/gate-matrices.js';

/** A gate that is further than this from a controlled phase, in every pair of bases, is none. */
const MISFIT = 10 * ANGLE_NOISE;

/** How far a change of an angle, up to whole turns, moves a gate at most. */
const moved = (angle: number, to: number): number =>
  Math.PI * Math.abs(angle - to - 2 * Math.round((angle - to) / 2));

/**
 * Writes gates as controlled phases between changes of basis. The gates that were given equal those
 * written, then a renaming of the lines, then one pending gate on each line: up to a global phase, and
 * within `error` in the operator norm. A pending gate is written only as far as the next controlled
 * phase needs it, so turns about that phase's axis, which a compiler makes at random, cancel unseen.
 */
export class Rewriter {
  error = 0;
  swaps = 0;
  /** Whether every angle that was worked out so far is a multiple of π over `grid`. */
  onGrid = true;
  /** The gate that steps are credited to. */
  gate = 0;
  /** For each given line, the written one that holds its value. */
  readonly home: Int32Array;
  readonly builder = new StepsBuilder();
  private readonly pending: Matrix[];

  constructor(
    lines: number,
    private readonly grid: number,
  ) {
    this.home = Int32Array.from({ length: lines }, (_, line) => line);
    this.pending = new Array<Matrix>(lines).fill(IDENTITY);
  }

  turn(line: number, matrix: Matrix): void {
    this.pending[line] = product(matrix, this.pending[line]);
  }

  /** Takes a gate on two lines if, but for one-line gates and a swap, it is a controlled phase. */
  join(lines: readonly number[], matrix: Matrix): boolean {
    const whole = this.afterPending(lines, matrix);
    if (this.joinInPlace(lines, whole)) return true;
    if (!this.joinInPlace(lines, swapped(whole))) return false;
    this.rename(lines);
    return true;
  }

  /** Writes a swap, and undoes it by renaming. */
  addSwap(lines: readonly number[]): void {
    for (const target of [0, 1, 0]) {
      const cnot = this.afterPending(lines, controlled(PAULIS[0], target, 1));
      if (!this.joinInPlace(lines, cnot)) this.error = Infinity;
    }
    this.rename(lines);
  }

  /** Writes what is pending on a line. */
  flush(line: number): void {
    const matrix = this.pending[line];
    if (matrix === IDENTITY) return;
    const gates = toZ(turned(dagger(matrix), Z_AXIS));
    const rest = product(matrix, dagger(matrixOfAll(gates)));
    const angle = phaseAt(rest, 1) - phaseAt(rest, 0);
    this.error += 2 * offDiagonal(rest) + moved(angle, cleaned(angle));
    this.write(line, cleaned(angle) === 0 ? gates : [...gates, unitary(0, 0, cleaned(angle))]);
    this.pending[line] = IDENTITY;
  }

  /** Takes a step as it is. Nothing may be pending on its lines. */
  copy(steps: Steps, step: number): void {
    this.builder.copy(steps, step, false, this.home);
  }

  private afterPending([x, y]: readonly number[], matrix: Matrix): Matrix {
    return product(matrix, kronecker(this.pending[x], this.pending[y]));
  }

  private rename([x, y]: readonly number[]): void {
    const { pending, home } = this;
    [pending[x], pending[y], home[x], home[y]] = [pending[y], pending[x], home[y], home[x]];
    this.swaps++;
  }

  private joinInPlace(lines: readonly number[], matrix: Matrix, maySplit = true): boolean {
    const passages: Passage[] = [passage(matrix, 0), passage(matrix, 1)];
    const outside = product(dagger(kronecker(fromZ(passages[0].after), fromZ(passages[1].after))), matrix);
    const between = ([first, second]: readonly Matrix[]): Matrix =>
      product(outside, kronecker(first, second));
    if (!(offDiagonal(between(passages.map(({ before }) => fromZ(before)))) < MISFIT)) return false;

    const gates = passages.map(({ before }) => toZ(before));
    const diagonal = between(gates.map((each) => dagger(matrixOfAll(each))));
    const [none, second, first, both] = [0, 1, 2, 3].map((index) => phaseAt(diagonal, index));
    const angle = both - first - second + none;
    const isOdd = maySplit && this.onGrid && onGrid(angle) === undefined;
    const part = isOdd ? firstOfTwo(matrix, passages, angle) : undefined;
    if (part && this.joinInPlace(lines, part, false)) {
      const rest = this.afterPending(lines, product(matrix, dagger(part)));
      if (!this.joinInPlace(lines, rest, false)) this.error = Infinity;
      return true;
    }
    this.error += 2 * offDiagonal(diagonal) + moved(angle, cleaned(angle));
    lines.forEach((line, k) => {
      this.write(line, gates[k]);
      this.pending[line] = fromZ(passages[k].after, (k === 0 ? first : second) - none);
    });
    if (cleaned(angle) === 0) return true;
    const [control, target] = lines.toSorted((x, y) => this.home[x] - this.home[y]);
    this.builder.addControl(this.home[control] << 1);
    this.write(target, [unitary(0, 0, cleaned(angle))]);
    return true;
  }

  private write(line: number, gates: readonly Unitary[]): void {
    for (const gate of gates) this.builder.add(this.home[line], gate, this.gate);
    this.onGrid &&= gates.every(
      ({ theta, lambda }) => (theta * this.grid) % 1 === 0 && (lambda * this.grid) % 1 === 0,
    );
  }
}
