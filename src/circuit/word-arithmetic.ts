// Word arithmetic as Toffoli gates. SyReC keeps the gates, and formulas keep the functions that they compute.

/** `line << 1`, plus 1 for the line's negation; or one of the two constants. `bit ^ 1` negates. */
export type Bit = number;
/** Least significant first. */
export type Word = readonly Bit[];
export const ZERO: Bit = -2;
export const ONE: Bit = -1;

/** Where the gates go. */
export interface Lines {
  /** Lines that hold 0, and belong to the innermost `borrow` that is computing. */
  scratch(width: number): Bit[];
  /** `target ^=` the product of `factors`. */
  flip(target: Bit, factors: Word): void;
  /** Computes a value on scratch lines, uses it, and gives them back. */
  borrow<T>(compute: () => T, use: (value: T) => void): void;
}

export const negated = (word: Word): Bit[] => word.map((bit) => bit ^ 1);

export function constantWord(value: bigint, width: number): Bit[] {
  return Array.from({ length: width }, (_, i) => ((value >> BigInt(i)) & 1n ? ONE : ZERO));
}

/** Cuts a word to `width` bits, or pads it with zeros. */
export function resized(word: Word, width: number): Word {
  return word.length === width ? word : Array.from({ length: width }, (_, i) => word[i] ?? ZERO);
}

/**
 * Unsigned arithmetic on words of equal width. Results are on scratch lines, so the methods that
 * return a word run inside `Lines.borrow`. A `guard` is ONE, or a line that no operand uses.
 */
export class Arithmetic {
  constructor(private readonly tape: Lines) {}

  copy(word: Word): Word {
    const copy = this.tape.scratch(word.length);
    this.update('^', copy, word, ONE);
    return copy;
  }

  /** `target ^= value`, `+=` or `-=`. The two share no line. */
  update(operator: '^' | '+' | '-', target: Word, value: Word, guard: Bit): void {
    if (operator === '^') return target.forEach((bit, i) => this.tape.flip(bit, [guard, value[i]]));
    const lowest = value.findIndex((bit) => bit !== ZERO);
    if (lowest < 0) return;
    const [sum, addend] = [target.slice(lowest), value.slice(lowest)];
    if (addend.every((bit, i) => i === 0 || bit === ZERO))
      return this.count(operator, sum, [guard, addend[0]]);
    // x − y is ~(~x + y).
    if (operator === '-') this.invert(sum);
    this.onOwnLines(addend, [], (lines) => this.ripple(lines, sum, guard, ZERO, []));
    if (operator === '-') this.invert(sum);
  }

  /** The product of `factors`. */
  all(factors: Word): Bit {
    const open = factors.filter((bit) => bit !== ONE);
    if (open.includes(ZERO)) return ZERO;
    if (open.length <= 1) return open[0] ?? ONE;
    const [product] = this.tape.scratch(1);
    this.tape.flip(product, open);
    return product;
  }

  any(word: Word): Bit {
    return this.all(negated(word)) ^ 1;
  }

  xor(x: Word, y: Word): Word {
    return x.map((bit, i) => {
      // ZERO is even and ONE is odd.
      if (bit < 0) return y[i] ^ (bit & 1);
      if (y[i] < 0) return bit ^ (y[i] & 1);
      const sum = this.copy([bit]);
      this.tape.flip(sum[0], [y[i]]);
      return sum[0];
    });
  }

  greater(x: Word, y: Word): Bit {
    const [result] = this.tape.scratch(1);
    this.flipIfGreater(result, x, y, []);
    return result;
  }

  /** The lowest `width` bits of the product, by shifting and adding. */
  multiply(x: Word, y: Word, width: number): Word {
    if (y.every((bit) => bit < 0)) [x, y] = [y, x];
    const product = this.tape.scratch(width);
    this.onOwnLines(y, x, (addend) => {
      this.update('^', product.slice(0, y.length), addend, x[0]);
      for (let i = 1; i < x.length; i++) {
        const window = product.slice(i, i + y.length);
        if (x[i] !== ZERO)
          this.ripple(addend.slice(0, window.length), window, x[i], product[i + y.length] ?? ZERO, [x[i]]);
      }
    });
    return product;
  }

  /**
   * Long division. With words of one width, dividing by 0 gives a quotient of all ones, and `x` as the remainder.
   * @param quotientWidth The bits that the quotient is known to fit in.
   */
  divide(x: Word, y: Word, quotientWidth = x.length): { quotient: Word; remainder: Word } {
    const remainder = this.copy(x);
    const quotient = this.tape.scratch(x.length);
    for (let i = Math.min(x.length, quotientWidth) - 1; i >= 0; i--) {
      // What is left here is less than twice the divisor.
      const window = remainder.slice(i, i + y.length + 1);
      const divisor = resized(y, window.length);
      const fits = negated(y.slice(window.length));
      if (fits.includes(ZERO)) continue;
      this.tape.flip(quotient[i], fits);
      this.flipIfGreater(quotient[i], divisor, window, fits);
      this.update('-', window, divisor, quotient[i]);
    }
    return { quotient, remainder };
  }

  private invert(word: Word): void {
    for (const bit of word) this.tape.flip(bit, []);
  }

  /** Adds or subtracts 1 where all of `factors` hold. */
  private count(operator: '+' | '-', word: Word, factors: Word): void {
    const carries = operator === '+' ? word : negated(word);
    for (let i = word.length - 1; i >= 0; i--) this.tape.flip(word[i], [...factors, ...carries.slice(0, i)]);
  }

  /** x > y exactly when x + ~y carries. */
  private flipIfGreater(target: Bit, x: Word, y: Word, factors: Word): void {
    this.onOwnLines(x, factors, (a) =>
      this.onOwnLines(y, [...a, ...factors], (b) => {
        this.invert(b);
        this.ripple(a, b, ZERO, target, factors);
        this.invert(b);
      }),
    );
  }

  /** Lends `word` as distinct plain lines, none of them in `avoided`; as a copy if it is not that. */
  private onOwnLines(word: Word, avoided: Word, use: (lines: Word) => void): void {
    const taken = new Set(avoided.map((bit) => bit >> 1));
    const own = (bit: Bit): Bit => {
      if (bit < 0 || bit & 1 || taken.has(bit >> 1)) return this.copy([bit])[0];
      taken.add(bit >> 1);
      return bit;
    };
    this.tape.borrow(() => word.map(own), use);
  }

  /**
   * The adder of Takahashi, Tani and Kunihiro, which needs no helper line because it parks the
   * carries in `a`. If `guard` holds, `b += a`. Unless `carry` is ZERO, it flips where the sum
   * overflows and `carryFactors` hold.
   */
  private ripple(a: Word, b: Word, guard: Bit, carry: Bit, carryFactors: Word): void {
    const { tape } = this;
    const top = a.length - 1;
    for (let i = 1; i <= top; i++) tape.flip(b[i], [a[i]]);
    if (carry !== ZERO && top > 0) tape.flip(carry, [...carryFactors, a[top]]);
    for (let i = top - 1; i >= 1; i--) tape.flip(a[i + 1], [a[i]]);
    for (let i = 0; i < top; i++) tape.flip(a[i + 1], [a[i], b[i]]);
    if (carry !== ZERO) tape.flip(carry, [...carryFactors, a[top], b[top]]);
    for (let i = top; i >= 1; i--) {
      tape.flip(b[i], [guard, a[i]]);
      tape.flip(a[i], [a[i - 1], b[i - 1]]);
    }
    for (let i = 1; i < top; i++) tape.flip(a[i + 1], [a[i]]);
    tape.flip(b[0], [guard, a[0]]);
    for (let i = 1; i <= top; i++) tape.flip(b[i], [a[i]]);
  }
}
