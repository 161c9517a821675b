// A term as Boolean functions. Intervals keep the words narrow, and only the bits that are asked for are built.
import {
  binary,
  bitLength,
  constant,
  floorDivide,
  greatest,
  least,
  notNegative,
  widthOf,
} from '../circuit/terms.js';
import type { Interval, Term } from '../circuit/words.js';
import { FALSE, or, orAll, TRUE, type BooleanAlgebra } from './algebra.js';
import { WordGraph, type Edges } from './word-graph.js';

type Binary = Term & { kind: 'binary' };

const negated = (word: Edges): Edges => word.map((edge) => edge ^ 1);
const resized = (word: Edges, width: number, fill = FALSE): Edges =>
  Array.from({ length: width }, (_, i) => word[i] ?? fill);
const magnitude = ({ low, high }: Interval): bigint => greatest(-low, high);

function digitsOf(value: bigint, width: number): Edges {
  const digits = BigInt.asUintN(width, value).toString(2);
  return Array.from({ length: width }, (_, i) => (digits[digits.length - 1 - i] === '1' ? TRUE : FALSE));
}

export interface TermContext {
  /** The edges with which a register starts. */
  startOf(register: number): Edges;
  /** Whether a register is assigned. Sums go into such a one, as they do in a circuit that adds in place. */
  isAssigned(register: number): boolean;
  /** Is told beforehand how many one-bit products a multiplication or a division takes. */
  announce(term: Term, cells: number): void;
}

/** The functions are right on the inputs on which the terms' intervals hold. */
export class TermEncoder {
  private readonly words: WordGraph;
  private readonly known = new Map<Term, Edges>();

  constructor(
    private readonly algebra: BooleanAlgebra,
    private readonly context: TermContext,
  ) {
    this.words = new WordGraph(algebra);
  }

  /** The term modulo 2^width. */
  bits(term: Term, width: number): Edges {
    const needed = Math.min(width, widthOf(term));
    let word = this.known.get(term) ?? [];
    if (word.length < needed) this.known.set(term, (word = resized(this.compute(term, needed), needed)));
    return resized(word, width, term.low < 0n ? word[word.length - 1] : FALSE);
  }

  /** Where the term is not 0. */
  truth(term: Term): number {
    return orAll(this.algebra, this.bits(term, widthOf(term)));
  }

  /** The bits of a term that is not negative. */
  private natural(term: Term): Edges {
    return this.bits(term, widthOf(notNegative(term)));
  }

  /** The lowest `width` bits. Zeros at the top may be missing, and bits beyond them are ignored. */
  private compute(term: Term, width: number): Edges {
    switch (term.kind) {
      case 'constant':
        return digitsOf(term.low, width);
      case 'register':
        return this.context.startOf(term.register);
      case 'bits':
        return this.bits(term.operand, term.from + width).slice(term.from);
      case 'choice':
        return this.words.select(
          this.truth(term.condition),
          this.bits(term.left, width),
          this.bits(term.right, width),
        );
      case 'gfmul':
        return this.fieldProduct(term);
      case 'binary':
        return this.binary(term, width);
      case 'unary':
        if (term.operator === '!') return [this.truth(term.operand) ^ 1];
        if (term.operator === 'popcount') return this.count(this.natural(term.operand), width);
        if (term.operator === '~') return negated(this.bits(term.operand, width));
        return this.negatedIf(TRUE, this.bits(term.operand, width));
    }
  }

  private binary(term: Binary, width: number): Edges {
    const { algebra, words } = this;
    const { operator, left, right } = term;
    const pairwise = (combine: (x: number, y: number) => number, size = width): Edges => {
      const [x, y] = [this.bits(left, size), this.bits(right, size)];
      return x.map((edge, i) => combine(edge, y[i]));
    };
    switch (operator) {
      case '+':
      case '-': {
        const intoRight =
          operator === '+' && right.kind === 'register' && this.context.isAssigned(right.register);
        const [target, value] = intoRight ? [right, left] : [left, right];
        return words.update(operator, this.bits(target, width), this.bits(value, width));
      }
      case '*': {
        const [x, y] = [left, right].map((factor) =>
          this.bits(factor, factor.low < 0n ? width : Math.min(width, widthOf(factor))),
        );
        this.context.announce(term, x.length * y.length);
        return words.multiply(x, y, width);
      }
      case '/':
      case '%':
        return this.divided(term, width);
      case '<<':
      case '>>':
        return this.shifted(term, width);
      case '&':
        return pairwise((x, y) => algebra.and(x, y));
      case '|':
        return pairwise((x, y) => or(algebra, x, y));
      case '^':
        return pairwise((x, y) => algebra.xor(x, y));
      case '&&':
        return [algebra.and(this.truth(left), this.truth(right))];
      case '||':
        return [or(algebra, this.truth(left), this.truth(right))];
      case '==':
      case '!=': {
        const differences = pairwise((x, y) => algebra.xor(x, y), widthOf(hull(left, right)));
        return [orAll(algebra, differences) ^ Number(operator === '==')];
      }
      case '>':
      case '<=':
        return [this.greater(left, right) ^ Number(operator === '<=')];
      case '<':
      case '>=':
        return [this.greater(right, left) ^ Number(operator === '>=')];
    }
  }

  private greater(left: Term, right: Term): number {
    const both = hull(left, right);
    const width = widthOf(both);
    // With the sign bits flipped, signed numbers are in the order of unsigned ones.
    const [x, y] = [left, right].map((term) =>
      this.bits(term, width).map((edge, i) => edge ^ Number(both.low < 0n && i === width - 1)),
    );
    return this.words.greater(x, y);
  }

  private negatedIf(condition: number, word: Edges): Edges {
    const flipped = word.map((edge) => this.algebra.xor(edge, condition));
    return this.words.update('+', flipped, resized([condition], word.length));
  }

  private shifted({ operator, left, right }: Binary, width: number): Edges {
    const size = operator === '<<' ? width : Math.min(widthOf(left), width + Number(notNegative(right).high));
    let word = this.bits(left, size);
    const fill = operator === '>>' && left.low < 0n ? word[size - 1] : FALSE;
    this.natural(right).forEach((isSet, bit) => {
      if (isSet === FALSE) return;
      const distance = operator === '<<' ? -(2 ** bit) : 2 ** bit;
      const moved = word.map((_, i) => word[i + distance] ?? fill);
      word = isSet === TRUE ? moved : this.words.select(isSet, moved, word);
    });
    return resized(word, width, fill);
  }

  private divided(term: Binary, width: number): Edges {
    const { operator, left, right } = term;
    if (left.low >= 0n && right.low >= 0n) {
      const { quotient, remainder } = this.unsignedDivision(term, this.natural(left), this.natural(right));
      return operator === '/' ? quotient : remainder;
    }
    if (right.kind !== 'constant' || right.low <= 0n) return this.signedDivision(term, width);
    // A multiple of the divisor makes the dividend positive, and leaves the remainder as it is.
    const times = -floorDivide(left.low, right.low);
    const raised = binary(operator, binary('+', left, constant(times * right.low)), right);
    if (raised.kind === 'binary')
      this.context.announce(term, widthOf(right) * bitLength(raised.left.high / right.low));
    return this.bits(operator === '%' ? raised : binary('-', raised, constant(times)), width);
  }

  private unsignedDivision(term: Binary, x: Edges, y: Edges): { quotient: Edges; remainder: Edges } {
    const { left, right } = term;
    const quotientWidth = bitLength(magnitude(left) / greatest(1n, right.low, -right.high));
    this.context.announce(term, quotientWidth * y.length);
    return this.words.divide(x, y, quotientWidth);
  }

  /** For y > 0 > x, x / y is ~(~x / y) and x % y is y + ~(~x % y). A negative y changes both signs first. */
  private signedDivision(term: Binary, width: number): Edges {
    const { algebra, words } = this;
    const size = Math.max(widthOf(term.left), widthOf(term.right)) + 1;
    const divisor = this.bits(term.right, size);
    const turned = divisor[size - 1];
    const [x, y] = [this.bits(term.left, size), divisor].map((word) => this.negatedIf(turned, word));
    const sign = x[size - 1];
    const flipped = (word: Edges): Edges => word.map((edge) => algebra.xor(edge, sign));
    const { quotient, remainder } = this.unsignedDivision(term, flipped(x), y);
    const result =
      term.operator === '/'
        ? flipped(quotient)
        : this.negatedIf(turned, words.update('+', flipped(remainder), y, sign));
    return resized(result, width, result[size - 1]);
  }

  private count(word: Edges, width: number): Edges {
    if (word.length <= 1) return word;
    const size = Math.min(width, bitLength(BigInt(word.length)));
    const half = word.length >> 1;
    const [x, y] = [word.slice(0, half), word.slice(half)].map((part) =>
      resized(this.count(part, size), size),
    );
    return this.words.update('+', x, y);
  }

  private fieldProduct(term: Term & { kind: 'gfmul' }): Edges {
    const { algebra } = this;
    const [x, y] = [this.natural(term.left), this.natural(term.right)];
    this.context.announce(term, x.length * y.length);
    const product = new Array<number>(x.length + y.length).fill(FALSE);
    x.forEach((p, i) =>
      y.forEach((q, k) => (product[i + k] = algebra.xor(product[i + k], algebra.and(p, q)))),
    );
    const degree = bitLength(term.modulus) - 1;
    const taps = digitsOf(term.modulus, degree).flatMap((digit, i) => (digit === TRUE ? [i] : []));
    for (let top = product.length - 1; top >= degree; top--)
      for (const tap of taps)
        product[top - degree + tap] = algebra.xor(product[top - degree + tap], product[top]);
    return product.slice(0, degree);
  }
}

function hull(x: Interval, y: Interval): Interval {
  return { low: least(x.low, y.low), high: greatest(x.high, y.high) };
}
