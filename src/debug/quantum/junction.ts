import { range } from '../../base/range.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import type { Shape } from '../site.js';
import { orbitMatrix, type Demands } from './demands.js';
import { NO_LINE, type FlatState } from './flat-state.js';
import { Neighbours } from './neighbours.js';
import type { Transition } from './one-qubit-gates.js';

/** Rows are visited in steps of this prime, since neighbours come from one input and fare alike. */
const STRIDE = 1_000_003;
/** Patterns that are kept on which a gate must stay idle. They only narrow its controls, so a sample will do. */
const KEPT_IDLE = 64;
/** Targets that pass on so many rows mostly pass on all, so their shapes take over. */
const GLANCED_ROWS = 16;
/** What passes on so many rows for each input is left to the probes and the proof. */
const ROWS_PER_INPUT = 6;
/** A smaller amplitude is too inexact to fix a phase by. */
const SOLID = 1e-3;
/** Ratios are grouped to one part in this many. */
const RATIO_STEPS = 64;

/** Whether pairs of numbers differ by one phase, the same for all. */
class CommonPhase {
  re = NaN;
  im = NaN;

  joins(fromRe: number, fromIm: number, toRe: number, toIm: number): boolean {
    if (Number.isNaN(this.re)) {
      const size = fromRe ** 2 + fromIm ** 2;
      if (Math.abs(size - toRe ** 2 - toIm ** 2) > PROBE_MARGIN) return false;
      if (size < SOLID ** 2) return true;
      this.re = (toRe * fromRe + toIm * fromIm) / size;
      this.im = (toIm * fromRe - toRe * fromIm) / size;
    }
    const { re, im } = this;
    return (
      Math.abs(re * fromRe - im * fromIm - toRe) + Math.abs(re * fromIm + im * fromRe - toIm) < PROBE_MARGIN
    );
  }

  joinsAll(from: Float64Array, to: Float64Array, length: number): boolean {
    for (let at = 0; at < length; at += 2)
      if (!this.joins(from[at], from[at + 1], to[at], to[at + 1])) return false;
    return true;
  }
}

function phaseBetween(from: Float64Array, to: Float64Array, length: number): CommonPhase | undefined {
  const phase = new CommonPhase();
  let largest = 0;
  for (let at = 2; at < length; at += 2)
    if (Math.hypot(from[at], from[at + 1]) > Math.hypot(from[largest], from[largest + 1])) largest = at;
  const holds = phase.joins(from[largest], from[largest + 1], to[largest], to[largest + 1]);
  return holds && phase.joinsAll(from, to, length) ? phase : undefined;
}

/**
 * The state at a position, and the one from which the rest of the circuit ends right. A gate mixes only the
 * patterns that agree off its targets, an orbit. Each test ends at the first orbit that fails it, so most are quick.
 */
export class Junction {
  /** The amplitudes of the orbit in hand, real and imaginary parts in turn. The first target is bit 0. */
  private readonly from = new Float64Array(8);
  private readonly to = new Float64Array(8);
  /** What a gate that fires makes of `from`. */
  private readonly image = new Float64Array(8);
  private readonly neighbours = new Map<number, Neighbours>();
  private sampled: readonly number[] | undefined;

  constructor(
    private readonly state: FlatState,
    private readonly needed: FlatState,
    private readonly inputCount: number,
  ) {}

  /** The lines whose odds of measuring 1 differ, which a gate must have as targets. Three stand for more. */
  changedLines(): number[] {
    const { state, needed } = this;
    const changed: number[] = [];
    for (let line = 0; line < state.lines && changed.length < 3; line++)
      if (Math.abs(state.weightOf(line) - needed.weightOf(line)) > 100 * PROBE_MARGIN) changed.push(line);
    return changed;
  }

  /**
   * False if no gate joins the states that only permutes the orbits of these targets, or with `roots`, is a V gate.
   * Those keep an orbit's norm and its sum, and a permutation also the sum of its squares.
   */
  mayPermute([x = NO_LINE, y = NO_LINE]: readonly number[], roots = false): boolean {
    const { from, to } = this;
    const [ofSums, ofSquares] = [new CommonPhase(), new CommonPhase()];
    const rows = x === NO_LINE ? this.state.size : Math.min(this.state.size, GLANCED_ROWS);
    for (let i = 0; i < rows; i++) {
      const end = 2 * this.load(x === NO_LINE ? this.rowAt(i) : this.sample[i], x, y);
      let [norms, a, b, c, d, aa, bb, cc, dd] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
      for (let at = 0; at < end; at += 2) {
        norms += from[at] ** 2 + from[at + 1] ** 2 - to[at] ** 2 - to[at + 1] ** 2;
        a += from[at];
        b += from[at + 1];
        c += to[at];
        d += to[at + 1];
        aa += from[at] ** 2 - from[at + 1] ** 2;
        bb += 2 * from[at] * from[at + 1];
        cc += to[at] ** 2 - to[at + 1] ** 2;
        dd += 2 * to[at] * to[at + 1];
      }
      if (Math.abs(norms) > PROBE_MARGIN || !ofSums.joins(a, b, c, d)) return false;
      if (!roots && !ofSquares.joins(aa, bb, cc, dd)) return false;
    }
    return true;
  }

  /**
   * The ways in which a gate of one shape, with controls among some literals, can join the states. The global phase
   * decides where it fires, and the first orbit leaves two choices of that at most.
   */
  demandsOn(shape: Shape, literals: readonly number[]): Demands[] {
    const { state, from, to, image } = this;
    const size = (row: number): number => Math.hypot(state.re[row], state.im[row]);
    let largest = 0;
    for (let row = 1; row < state.size && size(largest) < SOLID; row++)
      if (size(row) > size(largest)) largest = row;
    const length = this.loadFired(largest, shape);
    const phases = [from, image].map((values) => phaseBetween(values, to, length));
    return phases.flatMap((phase) => (phase && this.demandsWith(phase, shape, literals)) ?? []);
  }

  private demandsWith(phase: CommonPhase, shape: Shape, allowed: readonly number[]): Demands | undefined {
    const { state, from, to, image } = this;
    const [firing, idle]: number[][] = [[], []];
    // The most controls that it can have. Undefined until it has to fire.
    let most: readonly number[] | undefined;
    for (const row of this.sample) {
      const length = this.loadFired(row, shape);
      const [mayIdle, mayFire] = [phase.joinsAll(from, to, length), phase.joinsAll(image, to, length)];
      if (!mayIdle && !mayFire) return undefined;
      if (!mayFire && most && state.meets(row, most)) return undefined;
      if (!mayFire && idle.length < KEPT_IDLE) idle.push(row);
      if (mayIdle || (most && state.meets(row, most))) continue;
      const fewer = (most ?? allowed).filter((literal) => state.bit(row, literal >> 1) !== (literal & 1));
      if (idle.some((other) => state.meets(other, fewer))) return undefined;
      firing.push(row);
      most = fewer;
    }
    const patterns = (rows: number[]): string[] => rows.map((row) => state.patternOf(row));
    return { firing: patterns(firing), idle: patterns(idle) };
  }

  /** Takes an orbit in hand with its image under a shape, and gives their length. */
  private loadFired(row: number, shape: Shape): number {
    const { from, image } = this;
    const length = 2 * this.load(row, shape.targets[0], shape.targets[1] ?? NO_LINE);
    const matrix = orbitMatrix(shape);
    image.fill(0);
    for (let column = 0, at = 0; column < length; column += 2) {
      for (let out = 0; out < length; out += 2, at += 2) {
        image[out] += matrix[at] * from[column] - matrix[at + 1] * from[column + 1];
        image[out + 1] += matrix[at] * from[column + 1] + matrix[at + 1] * from[column];
      }
    }
    return length;
  }

  /** What a gate with these controls must do to a line. Undefined if it is plain that none joins the states. */
  transition(line: number, controls: readonly number[]): Transition | undefined {
    const { state, from, to } = this;
    const idle = new CommonPhase();
    const [density, overlap] = [new Array<number>(8).fill(0), new Array<number>(8).fill(0)];
    let first: readonly [Float64Array, Float64Array] | undefined;
    for (const row of this.sample) {
      this.load(row, line, NO_LINE);
      if (!state.meets(row, controls)) {
        if (idle.joins(from[0], from[1], to[0], to[1]) && idle.joins(from[2], from[3], to[2], to[3]))
          continue;
        return undefined;
      }
      first ??= [from.slice(), to.slice()];
      // A unitary keeps inner products.
      if (!keepsProduct(from, from, to, to) || !keepsProduct(first[0], from, first[1], to)) return undefined;
      for (let column = 0; column < 2; column++) {
        addColumn(density, from, from, column);
        addColumn(overlap, to, from, column);
      }
    }
    return { density, overlap, phase: Number.isNaN(idle.re) ? undefined : idle };
  }

  /**
   * Some rows, taken in turn from the groups with one ratio between the two states. An error that seldom fires leaves
   * most rows alike, and those alone would let every set of targets through.
   */
  private get sample(): readonly number[] {
    if (this.sampled) return this.sampled;
    const { from, to } = this;
    const count = Math.min(this.state.size, ROWS_PER_INPUT * Math.max(this.inputCount, 8));
    const seen = new Map<number, number>();
    const ranked = range(count).map((index) => {
      const row = this.rowAt(index);
      this.load(row, NO_LINE, NO_LINE);
      const scale = RATIO_STEPS / (from[0] ** 2 + from[1] ** 2);
      const re = Math.round(scale * (to[0] * from[0] + to[1] * from[1]));
      const im = Math.round(scale * (to[1] * from[0] - to[0] * from[1]));
      const group = re * RATIO_STEPS ** 2 + im;
      const rank = seen.get(group) ?? 0;
      seen.set(group, rank + 1);
      return { row, rank };
    });
    return (this.sampled = ranked.sort((a, b) => a.rank - b.rank).map(({ row }) => row));
  }

  private rowAt(index: number): number {
    return (index * STRIDE) % this.state.size;
  }

  private neighboursOf(row: number): Neighbours {
    let near = this.neighbours.get(row);
    if (!near) this.neighbours.set(row, (near = new Neighbours(this.state, this.needed, row)));
    return near;
  }

  /** Takes the orbit of a row in hand, and gives its size. */
  private load(row: number, x: number, y: number): number {
    const { state, needed, from, to } = this;
    const size = x === NO_LINE ? 1 : y === NO_LINE ? 2 : 4;
    const own = (size > 1 ? state.bit(row, x) : 0) + (size > 2 ? 2 * state.bit(row, y) : 0);
    const near = size > 1 ? this.neighboursOf(row) : undefined;
    for (let flips = 0; flips < size; flips++) {
      const at = near?.lookUp(flips & 1 ? x : NO_LINE, flips & 2 ? y : NO_LINE) ?? 0;
      const was = near ? near.rows[at] : row;
      const is = near
        ? near.rows[at + 1]
        : needed.find(state, row, needed.hashOf(state, row), NO_LINE, NO_LINE);
      const member = 2 * (own ^ flips);
      from[member] = was < 0 ? 0 : state.re[was];
      from[member + 1] = was < 0 ? 0 : state.im[was];
      to[member] = is < 0 ? 0 : needed.re[is];
      to[member + 1] = is < 0 ? 0 : needed.im[is];
    }
    return size;
  }
}

/** Whether ⟨a|b⟩ = ⟨c|d⟩, for states of one line. */
function keepsProduct(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): boolean {
  let [re, im] = [0, 0];
  for (let at = 0; at < 4; at += 2) {
    re += a[at] * b[at] + a[at + 1] * b[at + 1] - c[at] * d[at] - c[at + 1] * d[at + 1];
    im += a[at] * b[at + 1] - a[at + 1] * b[at] - c[at] * d[at + 1] + c[at + 1] * d[at];
  }
  return Math.abs(re) + Math.abs(im) < PROBE_MARGIN;
}

/** Adds one column of |ket⟩⟨bra| to a matrix. */
function addColumn(matrix: number[], ket: Float64Array, bra: Float64Array, column: number): void {
  const [re, im] = [bra[2 * column], bra[2 * column + 1]];
  for (let row = 0; row < 2; row++) {
    matrix[4 * row + 2 * column] += ket[2 * row] * re + ket[2 * row + 1] * im;
    matrix[4 * row + 2 * column + 1] += ket[2 * row + 1] * re - ket[2 * row] * im;
  }
}
