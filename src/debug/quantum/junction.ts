import { range } from '../../base/range.js';
import type { ComplexParts } from '../../numbers/field.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import { NO_LINE, type FlatState } from './flat-state.js';
import type { Transition } from './one-qubit-gates.js';
import type { Amplitudes } from './state.js';

/** Rows are visited in steps of this prime, since neighbours come from one input and fare alike. */
const STRIDE = 1_000_003;
/** Orbits in a sample. They only narrow the controls, and more cost more than the tries that they save. */
const SAMPLED_ORBITS = 128;
/** A smaller amplitude is too inexact to fix a phase by. */
const SOLID = 1e-3;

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
}

/**
 * The state at a position, and the one from which the rest of the circuit ends right. A gate mixes only the
 * patterns that agree off its targets, an orbit. Each test ends at the first orbit that fails it, so most are quick.
 */
export class Junction {
  /** The amplitudes of the orbit in hand, real and imaginary parts in turn. The first target is bit 0. */
  private readonly from = new Float64Array(8);
  private readonly to = new Float64Array(8);

  constructor(
    private readonly state: FlatState,
    private readonly needed: FlatState,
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
    for (let i = 0; i < this.state.size; i++) {
      const end = 2 * this.load(this.rowAt(i), x, y);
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

  /** Some whole orbits of both states. Those of the first begin with their largest amplitude. */
  sample([x, y = NO_LINE]: readonly number[]): [Amplitudes, Amplitudes] {
    const { state, from, to } = this;
    const [was, is] = [new Map<string, ComplexParts>(), new Map<string, ComplexParts>()];
    const size = (row: number): number => Math.hypot(state.re[row], state.im[row]);
    const rows = range(Math.min(state.size, SAMPLED_ORBITS)).map((i) => this.rowAt(i));
    for (const row of rows.sort((p, q) => size(q) - size(p))) {
      const bits = range(state.lines).map((line) => state.bit(row, line));
      const own = bits[x] + (y === NO_LINE ? 0 : 2 * bits[y]);
      for (const member of range(this.load(row, x, y)).map((flips) => own ^ flips)) {
        bits[x] = member & 1;
        if (y !== NO_LINE) bits[y] = member >> 1;
        const [pattern, at] = [bits.join(''), 2 * member];
        if (from[at] || from[at + 1]) was.set(pattern, { re: from[at], im: from[at + 1] });
        is.set(pattern, { re: to[at], im: to[at + 1] });
      }
    }
    return [was, is];
  }

  /** What a gate with these controls must do to a line. Undefined if it is plain that none joins the states. */
  transition(line: number, controls: readonly number[]): Transition | undefined {
    const { state, from, to } = this;
    const idle = new CommonPhase();
    const [density, overlap] = [new Array<number>(8).fill(0), new Array<number>(8).fill(0)];
    let first: readonly [Float64Array, Float64Array] | undefined;
    for (let i = 0; i < state.size; i++) {
      const row = this.rowAt(i);
      this.load(row, line, NO_LINE);
      if (!state.meets(row, controls)) {
        if (idle.joins(from[0], from[1], to[0], to[1]) && idle.joins(from[2], from[3], to[2], to[3]))
          continue;
        return undefined;
      }
      first ??= [from.slice(), to.slice()];
      // A unitary keeps inner products.
      if (!keepsProduct(from, from, to, to) || !keepsProduct(first[0], from, first[1], to)) return undefined;
      const column = state.bit(row, line);
      addColumn(density, from, from, column);
      addColumn(overlap, to, from, column);
    }
    return { density, overlap, phase: Number.isNaN(idle.re) ? undefined : idle };
  }

  private rowAt(index: number): number {
    return (index * STRIDE) % this.state.size;
  }

  /** Takes the orbit of a row in hand, and gives its size. */
  private load(row: number, x: number, y: number): number {
    const { state, needed, from, to } = this;
    const size = x === NO_LINE ? 1 : y === NO_LINE ? 2 : 4;
    const own = (size > 1 ? state.bit(row, x) : 0) + (size > 2 ? 2 * state.bit(row, y) : 0);
    for (let flips = 0; flips < size; flips++) {
      const first = flips & 1 ? x : NO_LINE;
      const second = flips & 2 ? y : NO_LINE;
      const was = flips === 0 ? row : state.find(state, row, first, second);
      const is = needed.find(state, row, first, second);
      const at = 2 * (own ^ flips);
      from[at] = was < 0 ? 0 : state.re[was];
      from[at + 1] = was < 0 ? 0 : state.im[was];
      to[at] = is < 0 ? 0 : needed.re[is];
      to[at + 1] = is < 0 ? 0 : needed.im[is];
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
