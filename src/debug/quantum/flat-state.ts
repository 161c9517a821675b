import type { Steps } from '../../circuit/steps.js';
import { resized } from '../../base/allocate.js';
import type { Budget } from '../../base/budget.js';
import type { ComplexParts } from '../../numbers/field.js';
import { matrixOf } from '../../numbers/gate-matrices.js';
import type { Matrix } from '../../numbers/matrix.js';
import { ROUNDING } from '../../numbers/tolerances.js';
import { NOT } from '../../numbers/unitary.js';

export const NO_LINE = -1;

/** A row in all arrays, with room to grow, but without its key. */
const BYTES_PER_ROW = 64;
const DIGIT_ZERO = 48;

function firstHashOf(line: number): number {
  const mixed = Math.imul(line + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}

/**
 * A state as one table of its non-zero amplitudes. A `StateVector` is smaller, but is factored in its own way,
 * so that a pattern of one cannot be looked up in another without multiplying both out.
 */
export class FlatState {
  size = 0;
  re: Float64Array = new Float64Array(8);
  im: Float64Array = new Float64Array(8);
  private hashes: Int32Array = new Int32Array(8);
  private keys: Int32Array;
  private readonly words: number;
  private slots = new Int32Array(0);
  private isIndexed = false;
  /** By line; NaN where it is not up to date. */
  private readonly weights: Float64Array;
  /**
   * A pattern's hash is `zeroHash` plus these for its ones, modulo 2. NOT and CNOT gates are affine, so they change
   * these few numbers, and every row keeps its hash and its slot.
   */
  private lineHashes: Int32Array;
  private zeroHash = 0;

  constructor(
    readonly lines: number,
    private readonly budget: () => Budget,
  ) {
    this.words = (lines >> 5) + 1;
    this.keys = new Int32Array(8 * this.words);
    this.weights = new Float64Array(lines).fill(NaN);
    this.lineHashes = new Int32Array(lines).map((_, line) => firstHashOf(line));
  }

  /** Adds a pattern that the state does not have yet. */
  add(pattern: Uint8Array, { re, im }: ComplexParts): void {
    const row = this.newRow();
    [this.re[row], this.im[row]] = [re, im];
    this.hashes[row] = this.zeroHash;
    pattern.forEach((value, line) => value && this.flip(row, line));
  }

  copy(): FlatState {
    const copy = new FlatState(this.lines, this.budget);
    copy.size = this.size;
    [copy.re, copy.im] = [this.re.slice(), this.im.slice()];
    [copy.keys, copy.hashes] = [this.keys.slice(), this.hashes.slice()];
    [copy.lineHashes, copy.zeroHash] = [this.lineHashes.slice(), this.zeroHash];
    return copy;
  }

  bit(row: number, line: number): number {
    return (this.keys[row * this.words + (line >> 5)] >>> line) & 1;
  }

  patternOf(row: number): string {
    const codes: number[] = [];
    for (let line = 0; line < this.lines; line++) codes.push(DIGIT_ZERO + this.bit(row, line));
    return String.fromCharCode(...codes);
  }

  /** Whether a row has all these literals. */
  meets(row: number, literals: ArrayLike<number>): boolean {
    for (let c = 0; c < literals.length; c++)
      if (this.bit(row, literals[c] >> 1) === (literals[c] & 1)) return false;
    return true;
  }

  /** The squared norm of the part in which a line is 1. */
  weightOf(line: number): number {
    const { weights, re, im } = this;
    if (Number.isNaN(weights[line])) {
      let sum = 0;
      for (let row = 0; row < this.size; row++)
        sum += this.bit(row, line) * (re[row] * re[row] + im[row] * im[row]);
      weights[line] = sum;
    }
    return weights[line];
  }

  /** This state's hash of the pattern that `source` has in `row`. */
  hashOf(source: FlatState, row: number): number {
    if (source === this) return this.hashes[row];
    const { words, lineHashes } = this;
    let hash = this.zeroHash;
    for (let w = 0; w < words; w++) {
      for (let ones = source.keys[row * words + w]; ones !== 0; ones &= ones - 1)
        hash ^= lineHashes[32 * w + 31 - Math.clz32(ones & -ones)];
    }
    return hash;
  }

  /**
   * The row with the pattern that `source` has in `row`, but with lines x and y flipped; or -1.
   * @param unflipped The {@link hashOf} that pattern.
   */
  find(source: FlatState, row: number, unflipped: number, x: number, y: number): number {
    if (!this.isIndexed) this.index();
    const { slots, keys, hashes, words, lineHashes } = this;
    const hash = unflipped ^ (x === NO_LINE ? 0 : lineHashes[x]) ^ (y === NO_LINE ? 0 : lineHashes[y]);
    for (let slot = this.slotOf(hash); slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const found = slots[slot];
      let isSame = hashes[found] === hash;
      for (let w = 0; isSame && w < words; w++) {
        const flips = (x >> 5 === w ? 1 << x : 0) | (y >> 5 === w ? 1 << y : 0);
        isSame = keys[found * words + w] === (source.keys[row * words + w] ^ flips);
      }
      if (isSame) return found;
    }
    return -1;
  }

  /** Applies some steps, and gives the largest size on the way. It stops once that is over `limit`. */
  run(steps: Steps, from = 0, to = steps.count, limit = Infinity): number {
    let peak = this.size;
    for (let step = from; step < to && peak <= limit; step++) {
      if (step % 16 === 0) this.budget().poll();
      const controls = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
      const target = steps.target[step];
      const unitary = steps.unitaries[steps.operation[step]];
      if (steps.operation[step] === NOT && controls.length <= 1) this.addLiteral(controls.at(0), target);
      else if (steps.operation[step] === NOT) {
        for (let row = 0; row < this.size; row++) if (this.meets(row, controls)) this.flip(row, target);
      } else if (unitary.theta === 0) this.turn(matrixOf(unitary), controls, target);
      else this.mix(matrixOf(unitary), controls, target);
      if (unitary.theta !== 0) this.weights[target] = NaN;
      peak = Math.max(peak, this.size);
    }
    return peak;
  }

  /** A CNOT, or without a literal a NOT. The loop has no branch, since the bits are as good as random. */
  private addLiteral(literal: number | undefined, target: number): void {
    const { keys, words, lineHashes } = this;
    const [control, mask, negated] = literal === undefined ? [0, 0, 1] : [literal >> 1, 1, literal & 1];
    const [from, to, end] = [control >> 5, target >> 5, this.size * words];
    for (let at = 0; at < end; at += words)
      keys[at + to] ^= (((keys[at + from] >>> control) & mask) ^ negated) << target;
    if (mask) lineHashes[control] ^= lineHashes[target];
    if (negated) this.zeroHash ^= lineHashes[target];
  }

  private turn(matrix: Matrix, controls: Int32Array, target: number): void {
    const { re, im, keys, words, size } = this;
    const isControlled = controls.length > 0;
    for (let row = 0, word = target >> 5; row < size; row++, word += words) {
      if (isControlled && !this.meets(row, controls)) continue;
      const at = 6 * ((keys[word] >>> target) & 1);
      const real = re[row];
      re[row] = matrix[at] * real - matrix[at + 1] * im[row];
      im[row] = matrix[at] * im[row] + matrix[at + 1] * real;
    }
  }

  private mix(m: Matrix, controls: Int32Array, target: number): void {
    const partners = this.partnersOn(target);
    for (let row = 0; row < partners.length; row++) {
      const found = partners[row];
      if ((found >= 0 && found < row) || !this.meets(row, controls)) continue;
      const partner = found >= 0 ? found : this.newPartner(row, target);
      const low = this.bit(row, target) ? partner : row;
      const high = row + partner - low;
      const { re, im } = this;
      const a = re[low];
      const b = im[low];
      const c = re[high];
      const d = im[high];
      re[low] = m[0] * a - m[1] * b + m[2] * c - m[3] * d;
      im[low] = m[0] * b + m[1] * a + m[2] * d + m[3] * c;
      re[high] = m[4] * a - m[5] * b + m[6] * c - m[7] * d;
      im[high] = m[4] * b + m[5] * a + m[6] * d + m[7] * c;
    }
    let kept = 0;
    for (let row = 0; row < this.size; row++)
      if (Math.abs(this.re[row]) + Math.abs(this.im[row]) > ROUNDING) this.move(row, kept++);
    this.size = kept;
    this.isIndexed = false;
  }

  /** For each row, the one that differs from it in just this line, or -1. */
  private partnersOn(line: number): Int32Array {
    const partners = new Int32Array(this.size).fill(-1);
    for (let row = 0; row < partners.length; row++) {
      const found = this.bit(row, line) ? this.find(this, row, this.hashes[row], line, NO_LINE) : -1;
      if (found < 0) continue;
      partners[row] = found;
      partners[found] = row;
    }
    return partners;
  }

  private flip(row: number, line: number): void {
    this.keys[row * this.words + (line >> 5)] ^= 1 << line;
    this.hashes[row] ^= this.lineHashes[line];
    this.isIndexed = false;
  }

  private move(from: number, to: number): void {
    const { keys, words } = this;
    for (let w = 0; w < words; w++) keys[to * words + w] = keys[from * words + w];
    this.hashes[to] = this.hashes[from];
    this.re[to] = this.re[from];
    this.im[to] = this.im[from];
  }

  private newPartner(row: number, line: number): number {
    const partner = this.newRow();
    this.move(row, partner);
    this.flip(partner, line);
    this.re[partner] = this.im[partner] = 0;
    return partner;
  }

  private newRow(): number {
    if (this.size === this.re.length) {
      const rows = 2 * this.size;
      this.budget().checkMemory(rows * (BYTES_PER_ROW + 4 * this.words));
      this.re = resized(this.re, new Float64Array(rows));
      this.im = resized(this.im, new Float64Array(rows));
      this.hashes = resized(this.hashes, new Int32Array(rows));
      this.keys = resized(this.keys, new Int32Array(rows * this.words));
    }
    return this.size++;
  }

  private slotOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(this.slots.length) + 1);
  }

  private index(): void {
    const length = 2 << (32 - Math.clz32(this.size));
    if (this.slots.length !== length) this.slots = new Int32Array(length);
    const slots = this.slots.fill(-1);
    const { size, hashes } = this;
    for (let row = 0; row < size; row++) {
      let slot = this.slotOf(hashes[row]);
      while (slots[slot] >= 0) slot = (slot + 1) & (length - 1);
      slots[slot] = row;
    }
    this.isIndexed = true;
  }
}
