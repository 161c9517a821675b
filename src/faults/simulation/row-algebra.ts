import { allocateWords, resized } from '../../base/allocate.js';
import type { Budget } from '../../base/budget.js';
import { FALSE, TRUE, type BooleanAlgebra } from '../../encode/algebra.js';

/**
 * Boolean functions as their values on some patterns, one bit each. An edge is `row << 1`, plus 1 if
 * negated, and row 0 is all zeros. Results are stacked, and freed by lowering `size`.
 */
export class RowAlgebra implements BooleanAlgebra {
  /** The rows in use. */
  size = 1;
  private words = 1;
  private store: Int32Array = new Int32Array(1 << 14);

  constructor(private readonly budget: Budget) {}

  /** Starts again with `variables` rows of `words` words, where word w of variable v is `word(v, w)`. */
  reset(variables: number, words: number, word: (variable: number, index: number) => number): void {
    this.words = words;
    this.size = 1;
    this.store.fill(0, 0, words);
    for (let variable = 0; variable < variables; variable++) {
      const store = this.withRoom();
      for (let w = 0; w < words; w++) store[this.size * words + w] = word(variable, w);
      this.size++;
    }
  }

  variable(index: number): number {
    return (index + 1) << 1;
  }

  and(f: number, g: number): number {
    if (f === FALSE || g === FALSE || f === (g ^ 1)) return FALSE;
    if (f === TRUE || f === g) return g;
    if (g === TRUE) return f;
    const store = this.withRoom();
    const { words } = this;
    const notF = -(f & 1);
    const notG = -(g & 1);
    let any = 0;
    for (
      let a = (f >> 1) * words, b = (g >> 1) * words, to = this.size * words, end = to + words;
      to < end;
    ) {
      any |= store[to++] = (store[a++] ^ notF) & (store[b++] ^ notG);
    }
    return any === 0 ? FALSE : this.size++ << 1;
  }

  xor(f: number, g: number): number {
    const negated = (f ^ g) & 1;
    if (f >> 1 === g >> 1) return negated;
    if (f <= TRUE || g <= TRUE) return f ^ g;
    const store = this.withRoom();
    const { words } = this;
    let any = 0;
    for (
      let a = (f >> 1) * words, b = (g >> 1) * words, to = this.size * words, end = to + words;
      to < end;
    ) {
      any |= store[to++] = store[a++] ^ store[b++] ^ -negated;
    }
    return any === 0 ? FALSE : this.size++ << 1;
  }

  /** Copies a function's words to `target[at…]`. */
  read(edge: number, target: Int32Array, at: number): void {
    const { store, words } = this;
    for (let w = 0, from = (edge >> 1) * words; w < words; w++)
      target[at + w] = store[from + w] ^ -(edge & 1);
  }

  private withRoom(): Int32Array {
    if ((this.size + 1) * this.words > this.store.length) {
      this.budget.checkMemory(8 * this.store.length);
      this.store = resized(this.store, allocateWords(2 * this.store.length));
    }
    return this.store;
  }
}
