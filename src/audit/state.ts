// The audit's simulator. Only entanglement costs: a line that is 0 or 1 is a byte, and the others form blocks.
import type { Steps } from '../circuit/steps.js';
import { NOT, V, V_DAGGER } from '../numbers/unitary.js';
import type { Budget } from '../base/budget.js';
import { squaredMagnitude, type Field } from '../numbers/field.js';
import {
  extend,
  lineBlock,
  partnersOn,
  placeOf,
  sameRows,
  wordsAt,
  wordsWithout,
  type Block,
} from './block.js';

/** The numbers that a replay works in, and its limits. */
export interface Arithmetic<T> {
  readonly field: Field<T>;
  /** In floating point, states differ if they are further apart than this. */
  readonly margin: number;
  readonly maxAmplitudes: number;
  readonly budget: Budget;
}

/** Thrown where a block would have more amplitudes than the arithmetic allows. */
export class TooLarge extends Error {}

/** Amplitudes visited between two polls of the budget. Exact ones take a hundred times as long. */
const POLL_EVERY = { floating: 1 << 12, exact: 1 << 6 };

/** The entries of an operation, row by row. */
export function matrixOf<T>(field: Field<T>, { unitaries }: Steps, operation: number): T[] {
  const { add, multiply, negate, root, zero, one } = field;
  const mean = (x: T, y: T): T => multiply(field.real(0.5), add(x, y));
  if (operation === NOT) return [zero, one, one, zero];
  if (operation === V || operation === V_DAGGER) {
    const i = root(operation === V ? 0.5 : -0.5);
    const [stay, flip] = [mean(one, i), mean(one, negate(i))];
    return [stay, flip, flip, stay];
  }
  const { theta, phi, lambda, gamma } = unitaries[operation];
  const turn = root(theta / 2);
  const realPart = (x: T): T => mean(x, field.conjugate(x));
  const [cos, sin] = [realPart(turn), realPart(multiply(turn, root(-0.5)))];
  // Angles are never added, since a sum of doubles may be rounded.
  const phased = (x: T, ...angles: number[]): T => angles.map(root).reduce(multiply, x);
  return [
    phased(cos, gamma),
    phased(negate(sin), gamma, lambda),
    phased(sin, gamma, phi),
    phased(cos, gamma, phi, lambda),
  ];
}

/** A pure state: `scalar` times the product of its blocks. In floating point each of these has the norm 1. */
export class State<T> {
  scalar: T;
  readonly blockOf: (Block<T> | undefined)[];
  private readonly field: Field<T>;

  /** @param values Each line's value, for as long as it is in no block. */
  constructor(
    private readonly arithmetic: Arithmetic<T>,
    readonly values: Uint8Array,
  ) {
    this.field = arithmetic.field;
    this.scalar = this.field.one;
    this.blockOf = Array.from(values, () => undefined);
  }

  run(steps: Steps): this {
    const { count, operation, target, controlStart, controls } = steps;
    const matrices: T[][] = [];
    for (let step = 0, untilPoll = 0; step < count; step++) {
      untilPoll -= this.blockOf[target[step]]?.amplitudes.length ?? 1;
      if (untilPoll < 0) {
        this.arithmetic.budget.poll();
        untilPoll = POLL_EVERY[this.field.exact ? 'exact' : 'floating'];
      }
      const open: number[] = [];
      let fires = true;
      for (let c = controlStart[step]; fires && c < controlStart[step + 1]; c++) {
        if (this.blockOf[controls[c] >> 1]) open.push(controls[c]);
        else fires = this.values[controls[c] >> 1] !== (controls[c] & 1);
      }
      if (!fires) continue;
      const matrix = (matrices[operation[step]] ??= matrixOf(this.field, steps, operation[step]));
      if (open.length === 0 && this.staysDefinite(matrix, target[step])) continue;
      untilPoll -= this.apply(matrix, open, target[step]);
    }
    return this;
  }

  probabilityOfOne(line: number): number {
    const block = this.blockOf[line];
    if (!block) return this.values[line];
    const [word, bit] = placeOf(block, line);
    const sums = [0, 0];
    block.amplitudes.forEach(
      (each, row) => (sums[word[row] & bit ? 1 : 0] += squaredMagnitude(this.field.approximate(each))),
    );
    return sums[1] / (sums[0] + sums[1]);
  }

  /** Keeps the rows in which a line has a value that it can have, and brings them to the norm 1. */
  collapse(line: number, value: number): void {
    const { field } = this;
    const block = this.blockOf[line];
    if (!block) return;
    const [word, bit] = placeOf(block, line);
    const rows = [...word.keys()].filter((row) => (word[row] & bit ? 1 : 0) === value);
    const kept = rows.map((row) => block.amplitudes[row]);
    const norm = Math.sqrt(kept.reduce((sum, each) => sum + squaredMagnitude(field.approximate(each)), 0));
    block.amplitudes = kept.map((each) => field.multiply(each, field.real(1 / norm)));
    block.words = wordsAt(block, rows);
    for (const each of [...block.lines]) this.detach(block, each);
  }

  /** A new block of these lines and of all that are entangled with them. */
  joint(lines: readonly number[]): Block<T> {
    const parts = [...new Set(lines.map((line) => this.blockAt(line)))];
    parts.sort((x, y) => x.amplitudes.length - y.amplitudes.length);
    const empty: Block<T> = { lines: new Set(), words: new Map(), amplitudes: [this.field.one] };
    return parts.reduce((product, part) => this.extended(product, part), empty);
  }

  private blockAt(line: number): Block<T> {
    return this.blockOf[line] ?? lineBlock(line, this.values[line], [this.field.one]);
  }

  private extended(x: Block<T>, y: Block<T>): Block<T> {
    if (x.amplitudes.length * y.amplitudes.length > this.arithmetic.maxAmplitudes) throw new TooLarge();
    return extend(this.field, x, y);
  }

  /** Applies a matrix to a line that is 0 or 1, if it is so afterwards too. */
  private staysDefinite(matrix: readonly T[], line: number): boolean {
    const { field, values } = this;
    if (this.blockOf[line]) return false;
    const value = field.isZero(matrix[values[line]]) ? 1 : 0;
    if (!field.isZero(matrix[2 * (1 - value) + values[line]])) return false;
    this.scalar = field.multiply(this.scalar, matrix[2 * value + values[line]]);
    values[line] = value;
    return true;
  }

  /** Gives the number of amplitudes that it worked on. */
  private apply(matrix: readonly T[], controls: readonly number[], target: number): number {
    let block = (this.blockOf[target] = this.blockAt(target));
    for (const literal of controls) {
      const other = this.blockAt(literal >> 1);
      if (other === block) continue;
      const [wide, narrow] = block.lines.size > other.lines.size ? [block, other] : [other, block];
      block = this.extended(wide, narrow);
      for (const line of narrow.lines) this.blockOf[line] = block;
    }
    const idle = new Uint8Array(block.amplitudes.length);
    for (const literal of controls) {
      const [word, bit] = placeOf(block, literal >> 1);
      const blocking = literal & 1 ? bit : 0;
      for (let row = 0; row < idle.length; row++) if ((word[row] & bit) === blocking) idle[row] = 1;
    }
    if (matrix.some(this.field.isZero)) this.permute(block, matrix, target, idle);
    else this.mix(block, matrix, target, idle);
    if (block.amplitudes.length > this.arithmetic.maxAmplitudes) throw new TooLarge();
    if (controls.length > 0 || block.lines.size === 1) this.detach(block, target);
    for (const literal of controls) this.detach(block, literal >> 1);
    return idle.length;
  }

  /** For a matrix with one entry in each column. */
  private permute(block: Block<T>, matrix: readonly T[], target: number, idle: Uint8Array): void {
    const { field } = this;
    const { amplitudes } = block;
    const [word, bit] = placeOf(block, target);
    const [flip, fromZero, fromOne] = field.isZero(matrix[0])
      ? [bit, matrix[2], matrix[1]]
      : [0, matrix[0], matrix[3]];
    for (let row = 0; row < idle.length; row++) {
      if (idle[row]) continue;
      const entry = word[row] & bit ? fromOne : fromZero;
      if (entry !== field.one) amplitudes[row] = field.multiply(entry, amplitudes[row]);
      word[row] ^= flip;
    }
  }

  private mix(block: Block<T>, matrix: readonly T[], target: number, idle: Uint8Array): void {
    const { add, multiply, isZero } = this.field;
    const partners = partnersOn(block, target);
    const [word, bit] = placeOf(block, target);
    const [sources, targetWord] = [new Int32Array(2 * idle.length), new Int32Array(2 * idle.length)];
    const [before, after] = [block.amplitudes, [] as T[]];
    for (let row = 0; row < idle.length; row++) {
      const [from, partner] = [word[row] & bit ? 1 : 0, partners[row]];
      for (let to = 0; to < 2; to++) {
        // A row also makes its partner, if there is none yet.
        if (to !== from && (idle[row] || partner >= 0)) continue;
        let sum = idle[row] ? before[row] : multiply(matrix[2 * to + from], before[row]);
        if (!idle[row] && partner >= 0) sum = add(sum, multiply(matrix[2 * to + 1 - from], before[partner]));
        if (isZero(sum)) continue;
        sources[after.length] = row;
        targetWord[after.length] = to === from ? word[row] : word[row] ^ bit;
        after.push(sum);
      }
    }
    block.words = wordsAt(block, sources.subarray(0, after.length));
    block.words.set(target >> 5, targetWord.subarray(0, after.length));
    block.amplitudes = after;
  }

  /** Takes a line out of its block, if it is not entangled. */
  private detach(block: Block<T>, line: number): void {
    const { field } = this;
    const [word, bit] = placeOf(block, line);
    if (word.every((each) => (each & bit) === (word[0] & bit))) {
      this.values[line] = word[0] & bit ? 1 : 0;
      this.blockOf[line] = undefined;
      for (let row = 0; row < word.length; row++) word[row] &= ~bit;
    } else {
      const ratio = block.lines.size > 1 ? this.ratioOn(block, line) : undefined;
      if (ratio === undefined) return;
      const norm = field.exact ? 1 : Math.sqrt(1 + squaredMagnitude(field.approximate(ratio)));
      const [up, down] = [field.real(norm), field.real(1 / norm)];
      const rows = [...word.keys()].filter((row) => !(word[row] & bit));
      this.blockOf[line] = lineBlock(line, 0, [down, field.multiply(ratio, down)]);
      block.amplitudes = rows.map((row) => field.multiply(block.amplitudes[row], up));
      block.words = wordsAt(block, rows);
    }
    block.lines.delete(line);
    if (block.lines.size === 0) this.scalar = field.multiply(this.scalar, block.amplitudes[0]);
  }

  /** The amplitude with a line at 1 over that with it at 0, if that is the same in all rows. */
  private ratioOn(block: Block<T>, line: number): T | undefined {
    const { add, multiply, negate, isZero, invert } = this.field;
    const { amplitudes } = block;
    const size = amplitudes.length;
    if (size & 1) return undefined;
    const [word, bit] = placeOf(block, line);
    let ratio: T | undefined;
    const fits = (row: number, partner: number): boolean => {
      if (partner < 0) return false;
      if (word[row] & bit) return fits(partner, row);
      if (ratio !== undefined)
        return isZero(add(amplitudes[partner], negate(multiply(ratio, amplitudes[row]))));
      const inverse = invert(amplitudes[row]);
      ratio = inverse && multiply(amplitudes[partner], inverse);
      return ratio !== undefined;
    };
    // Most lines are entangled, which a few rows show sooner than a table of all.
    const others = wordsWithout(block, line);
    for (const row of [0, size - 1, Math.floor(size / 3)]) {
      let partner = 0;
      while (partner < size && (partner === row || !sameRows(others, row, partner))) partner++;
      if (partner === size || !fits(row, partner)) return undefined;
    }
    return partnersOn(block, line).every((partner, row) => fits(row, partner)) ? ratio : undefined;
  }
}
