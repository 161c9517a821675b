import { lowestBit } from '../../base/bits.js';
import { countOnes } from '../../simulate/block.js';

/** The Pauli operators of one line. As bits: 1 for a flip, 2 for a sign. */
export const X = 1;
export const Z = 2;
export const Y = 3;
export type Letter = typeof X | typeof Y | typeof Z;

/** The operator i^phase · X^x · Z^z. Word 2w of `bits` holds x on 32 lines, and word 2w + 1 holds z on them. */
export class PauliString {
  constructor(
    readonly bits: Int32Array,
    public phase = 0,
  ) {}

  static identity(lines: number): PauliString {
    return new PauliString(new Int32Array(2 * ((lines + 31) >> 5)));
  }

  static single(lines: number, line: number, letter: Letter): PauliString {
    return PauliString.identity(lines).set(line, letter).makeHermitian();
  }

  copy(): PauliString {
    return new PauliString(this.bits.slice(), this.phase);
  }

  /** 0 for the identity. */
  at(line: number): Letter | 0 {
    const word = 2 * (line >> 5);
    return (((this.bits[word] >>> line) & 1) | (((this.bits[word + 1] >>> line) & 1) << 1)) as Letter | 0;
  }

  /** Leaves `phase` as it is. */
  set(line: number, letter: Letter | 0): this {
    const [word, change] = [2 * (line >> 5), this.at(line) ^ letter];
    this.bits[word] ^= (change & 1) << line;
    this.bits[word + 1] ^= (change >> 1) << line;
    return this;
  }

  /** Takes the phase with which it is a product of X, Y and Z. */
  makeHermitian(): this {
    const { bits } = this;
    let ys = 0;
    for (let w = 0; w < bits.length; w += 2) ys += countOnes(bits[w] & bits[w + 1]);
    this.phase = ys & 3;
    return this;
  }

  /** Becomes i^turns · this · other. */
  multiply(other: PauliString, turns = 0): this {
    const { bits } = this;
    const factor = other.bits;
    let crossings = 0;
    for (let w = 0; w < bits.length; w += 2) {
      crossings ^= bits[w + 1] & factor[w];
      bits[w] ^= factor[w];
      bits[w + 1] ^= factor[w + 1];
    }
    this.phase = (this.phase + other.phase + turns + 2 * countOnes(crossings)) & 3;
    return this;
  }

  anticommutes(other: PauliString): boolean {
    const { bits } = this;
    let crossings = 0;
    for (let w = 0; w < bits.length; w += 2)
      crossings ^= (bits[w] & other.bits[w + 1]) ^ (bits[w + 1] & other.bits[w]);
    return (countOnes(crossings) & 1) === 1;
  }

  /** Whether they are the same but for the phase. */
  isParallel(other: PauliString): boolean {
    const { bits } = this;
    for (let w = 0; w < bits.length; w++) if (bits[w] !== other.bits[w]) return false;
    return true;
  }

  equals(other: PauliString): boolean {
    return this.phase === other.phase && this.isParallel(other);
  }

  /** Up to the phase. */
  get isIdentity(): boolean {
    return this.bits.every((word) => word === 0);
  }

  /** Whether it has X or Y on a line on which `lines` has Z. */
  flipsAny(lines: PauliString): boolean {
    const { bits } = this;
    for (let w = 0; w < bits.length; w += 2) if (bits[w] & lines.bits[w + 1]) return true;
    return false;
  }

  /** Drops Z where `zeros` has it, which changes nothing on states in which those lines are 0. */
  dropSigns(zeros: PauliString): this {
    const { bits } = this;
    for (let w = 1; w < bits.length; w += 2) bits[w] &= ~zeros.bits[w];
    return this;
  }

  /** Ignores the phase. */
  hash(): number {
    const { bits } = this;
    let hash = 0;
    for (let w = 0; w < bits.length; w++) {
      hash = Math.imul(hash ^ bits[w], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** Its factors from left to right: 2·line for X on a line, and 2·line + 1 for Z. */
  factors(): number[] {
    const { bits } = this;
    const found: number[] = [];
    for (let w = 0; w < bits.length; w++)
      for (let rest = bits[w]; rest !== 0; rest &= rest - 1)
        found.push(64 * (w >> 1) + 2 * lowestBit(rest) + (w & 1));
    return found;
  }
}
