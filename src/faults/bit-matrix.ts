import { firstBit, lowestBit } from '../base/bits.js';
import { allocateWords } from '../base/allocate.js';
import type { Budget } from '../base/budget.js';
import { countOnes } from '../simulate/block.js';

/** Bits in rows. Column c of row r is bit (c & 31) of `words[r * stride + (c >> 5)]`; spare bits are 0. */
export class BitMatrix {
  readonly stride: number;
  readonly words: Int32Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
    budget?: Budget,
  ) {
    this.stride = Math.ceil(columns / 32);
    budget?.checkMemory(4 * rows * this.stride);
    this.words = allocateWords(rows * this.stride);
  }

  has(row: number, column: number): boolean {
    return ((this.words[row * this.stride + (column >> 5)] >>> (column & 31)) & 1) === 1;
  }

  set(row: number, column: number): void {
    this.words[row * this.stride + (column >> 5)] |= 1 << (column & 31);
  }

  /** A view of a row's words. */
  row(row: number): Int32Array {
    return this.words.subarray(row * this.stride, (row + 1) * this.stride);
  }

  count(row: number): number {
    const { words, stride } = this;
    let count = 0;
    for (let at = row * stride; at < (row + 1) * stride; at++) count += countOnes(words[at]);
    return count;
  }

  /** The ones in all rows. */
  total(): number {
    let total = 0;
    for (let row = 0; row < this.rows; row++) total += this.count(row);
    return total;
  }

  /** The first column of a row that is set, or -1. */
  first(row: number): number {
    return firstBit(this.words, row * this.stride, this.stride);
  }

  /** The columns of a row that are set, in order. */
  ones(row: number): Int32Array {
    const { words, stride } = this;
    const ones = new Int32Array(this.count(row));
    for (let w = 0, size = 0; w < stride; w++) {
      for (let bits = words[row * stride + w]; bits !== 0; bits &= bits - 1)
        ones[size++] = 32 * w + lowestBit(bits);
    }
    return ones;
  }

  /** Whether row `b` has every one of row `a`. */
  isSubset(a: number, b: number): boolean {
    const { words, stride } = this;
    for (let w = 0; w < stride; w++) if (words[a * stride + w] & ~words[b * stride + w]) return false;
    return true;
  }

  areDisjoint(a: number, b: number): boolean {
    const { words, stride } = this;
    for (let w = 0; w < stride; w++) if (words[a * stride + w] & words[b * stride + w]) return false;
    return true;
  }

  pickRows(rows: readonly number[], budget?: Budget): BitMatrix {
    const picked = new BitMatrix(rows.length, this.columns, budget);
    rows.forEach((row, i) => picked.words.set(this.row(row), i * this.stride));
    return picked;
  }

  pickColumns(columns: readonly number[], budget?: Budget): BitMatrix {
    const picked = new BitMatrix(this.rows, columns.length, budget);
    for (let row = 0; row < this.rows; row++) {
      if ((row & 255) === 0) budget?.poll();
      for (let i = 0; i < columns.length; i++) if (this.has(row, columns[i])) picked.set(row, i);
    }
    return picked;
  }

  transposed(budget?: Budget): BitMatrix {
    const result = new BitMatrix(this.columns, this.rows, budget);
    const tile = new Int32Array(32);
    for (let top = 0; top < this.rows; top += 32) {
      if ((top & 255) === 0) budget?.poll();
      const height = Math.min(32, this.rows - top);
      for (let w = 0; w < this.stride; w++) {
        for (let i = 0; i < 32; i++) tile[i] = i < height ? this.words[(top + i) * this.stride + w] : 0;
        transposeTile(tile);
        const width = Math.min(32, this.columns - 32 * w);
        for (let i = 0; i < width; i++) result.words[(32 * w + i) * result.stride + (top >> 5)] = tile[i];
      }
    }
    return result;
  }
}

/** Transposes 32 × 32 bits by swapping ever smaller off-diagonal blocks. */
function transposeTile(tile: Int32Array): void {
  for (let size = 16, low = 0xffff; size > 0; size >>= 1, low ^= low << size) {
    for (let i = 0; i < 32; i = (i + size + 1) & ~size) {
      const moved = ((tile[i] >>> size) ^ tile[i + size]) & low;
      tile[i] ^= moved << size;
      tile[i + size] ^= moved;
    }
  }
}
