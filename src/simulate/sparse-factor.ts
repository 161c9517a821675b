import { squaredMagnitude, type Field } from '../numbers/field.js';

/**
 * The joint state of some lines, as its non-zero amplitudes. Row r has the amplitude
 * `amplitudes[r]`, and its line values are the bits of `words` integers from `keys[r * words]` on:
 * integers and not bigints, which would be allocated for every gate on every row.
 */
export class Factor<T> {
  readonly words: number;

  constructor(
    private readonly field: Field<T>,
    /** The line at each bit position. */
    readonly lines: readonly number[],
    private keys: Int32Array,
    public amplitudes: T[],
  ) {
    this.words = wordsFor(lines.length);
  }

  static ofLine<T>(field: Field<T>, line: number, value: number): Factor<T> {
    return new Factor(field, [line], Int32Array.of(value), [field.one]);
  }

  get size(): number {
    return this.amplitudes.length;
  }

  bit(row: number, position: number): number {
    return (this.keys[row * this.words + (position >> 5)] >>> (position & 31)) & 1;
  }

  /** The Kronecker product. */
  times(other: Factor<T>): Factor<T> {
    const lines = [...this.lines, ...other.lines];
    const words = wordsFor(lines.length);
    const keys = new Int32Array(this.size * other.size * words);
    const amplitudes: T[] = [];
    const shifted = new Int32Array(words);
    for (let j = 0; j < other.size; j++) {
      shifted.fill(0);
      for (let p = 0, to = this.lines.length; to < lines.length; p++, to++) {
        shifted[to >> 5] |= other.bit(j, p) << (to & 31);
      }
      for (let i = 0; i < this.size; i++) {
        for (let w = 0, at = amplitudes.length * words; w < words; w++) {
          keys[at + w] = shifted[w] | (w < this.words ? this.keys[i * this.words + w] : 0);
        }
        amplitudes.push(this.field.multiply(this.amplitudes[i], other.amplitudes[j]));
      }
    }
    return new Factor(this.field, lines, keys, amplitudes);
  }

  /** Applies a 2×2 matrix. Each control is `position << 1`, plus 1 if it is negative. */
  apply(matrix: readonly T[], controls: readonly number[], target: number): void {
    const { field, amplitudes, keys, words } = this;
    const flips = field.isZero(matrix[0]);
    if (!flips && !field.isZero(matrix[1])) return this.branch(matrix, controls, target);
    for (let row = 0; row < amplitudes.length; row++) {
      if (!this.fires(row, controls)) continue;
      const entry = flips ? matrix[2 - this.bit(row, target)] : matrix[3 * this.bit(row, target)];
      if (entry !== field.one) amplitudes[row] = field.multiply(entry, amplitudes[row]);
      if (flips) keys[row * words + (target >> 5)] ^= 1 << (target & 31);
    }
  }

  /** The value of a line if every row agrees on it. */
  constantAt(position: number): number | undefined {
    const value = this.bit(0, position);
    for (let row = 1; row < this.size; row++) if (this.bit(row, position) !== value) return undefined;
    return value;
  }

  /** The rows with `value` on a line, without that line. The last line takes its position. */
  restricted(position: number, value: number): Factor<T> {
    const last = this.lines.length - 1;
    const lines = this.lines.with(position, this.lines[last]).slice(0, last);
    const words = wordsFor(last);
    const keys = new Int32Array(this.size * words + 1);
    const amplitudes: T[] = [];
    for (let row = 0; row < this.size; row++) {
      if (this.bit(row, position) !== value) continue;
      const at = amplitudes.length * words;
      for (let w = 0; w < this.words; w++) keys[at + w] = this.keys[row * this.words + w];
      const moved = this.bit(row, last);
      keys[at + (position >> 5)] ^= (value ^ moved) << (position & 31);
      keys[at + (last >> 5)] ^= moved << (last & 31);
      amplitudes.push(this.amplitudes[row]);
    }
    return new Factor(this.field, lines, keys, amplitudes);
  }

  /** A line in superposition and the other lines as two factors, if they are not entangled. */
  split(position: number): [Factor<T>, Factor<T>] | undefined {
    const { field } = this;
    const ratio = this.commonRatio(position);
    if (ratio === undefined) return undefined;
    const rest = this.restricted(position, 0);
    let pair = [field.one, ratio];
    if (!field.exact) {
      // Doubles would drift out of range unless every factor keeps the norm 1.
      const norm = Math.sqrt(1 + squaredMagnitude(field.approximate(ratio)));
      const [up, down] = [field.real(norm), field.real(1 / norm)];
      pair = pair.map((amplitude) => field.multiply(amplitude, down));
      rest.amplitudes = rest.amplitudes.map((amplitude) => field.multiply(amplitude, up));
    }
    return [new Factor(field, [this.lines[position]], Int32Array.of(0, 1), pair), rest];
  }

  /** The number by which setting a line to 1 multiplies every amplitude, if there is one. */
  private commonRatio(position: number): T | undefined {
    const { field, amplitudes, size } = this;
    if (size & 1) return undefined;
    let ratio: T | undefined;
    let partners: Int32Array | undefined;
    for (let row = 0, checked = 0; row < size; row++) {
      // Most lines are entangled and fail at once, so the first rows do without the table.
      if (row === 3) partners = this.partners(position);
      const partner = partners ? partners[row] : this.findPartner(row, position);
      if (partner < 0) return undefined;
      if (partner < row) continue;
      const [low, high] = this.bit(row, position) ? [partner, row] : [row, partner];
      if (checked++ === 0) {
        const inverse = field.invert(amplitudes[low]);
        if (inverse === undefined) return undefined;
        ratio = field.multiply(amplitudes[high], inverse);
      } else {
        const expected = field.multiply(amplitudes[low], ratio as T);
        if (!field.isZero(field.add(expected, field.negate(amplitudes[high])))) return undefined;
      }
    }
    return ratio;
  }

  private branch(matrix: readonly T[], controls: readonly number[], target: number): void {
    const { field, amplitudes, keys, words, size } = this;
    const partners = this.partners(target);
    const nextKeys = new Int32Array(2 * size * words);
    const next: T[] = [];
    const put = (row: number, flip: number, amplitude: T): void => {
      if (field.isZero(amplitude)) return;
      const at = next.length * words;
      for (let w = 0; w < words; w++) nextKeys[at + w] = keys[row * words + w];
      nextKeys[at + (target >> 5)] ^= flip << (target & 31);
      next.push(amplitude);
    };
    for (let row = 0; row < size; row++) {
      const partner = partners[row];
      if (!this.fires(row, controls)) put(row, 0, amplitudes[row]);
      else if (partner < 0 || partner > row) {
        const value = this.bit(row, target);
        for (let out = 0; out < 2; out++) {
          let sum = field.multiply(matrix[2 * out + value], amplitudes[row]);
          if (partner >= 0) {
            sum = field.add(sum, field.multiply(matrix[2 * out + 1 - value], amplitudes[partner]));
          }
          put(row, out ^ value, sum);
        }
      }
    }
    this.keys = nextKeys;
    this.amplitudes = next;
  }

  private fires(row: number, controls: readonly number[]): boolean {
    for (let c = 0; c < controls.length; c++) {
      if (this.bit(row, controls[c] >> 1) === (controls[c] & 1)) return false;
    }
    return true;
  }

  private arePartners(row: number, other: number, position: number): boolean {
    const { keys, words } = this;
    for (let w = 0; w < words; w++) {
      const difference = w === position >> 5 ? 1 << (position & 31) : 0;
      if ((keys[row * words + w] ^ keys[other * words + w]) !== difference) return false;
    }
    return true;
  }

  private findPartner(row: number, position: number): number {
    for (let other = 0; other < this.size; other++) if (this.arePartners(row, other, position)) return other;
    return -1;
  }

  /** For each row, the one that differs from it on just this line, or -1. */
  private partners(position: number): Int32Array {
    const { keys, words, size } = this;
    const shift = Math.clz32(size) - 1;
    const slots = new Int32Array(1 << (32 - shift)).fill(-1);
    const partners = new Int32Array(size).fill(-1);
    for (let row = 0; row < size; row++) {
      let hash = 0;
      for (let w = 0; w < words; w++) {
        const word = keys[row * words + w] | (w === position >> 5 ? 1 << (position & 31) : 0);
        hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
      }
      let slot = hash >>> shift;
      while (slots[slot] >= 0 && !this.arePartners(row, slots[slot], position)) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] < 0) slots[slot] = row;
      else [partners[row], partners[slots[slot]]] = [slots[slot], row];
    }
    return partners;
  }
}

function wordsFor(lines: number): number {
  return (lines >> 5) + 1;
}
