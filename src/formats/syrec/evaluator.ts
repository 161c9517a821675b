import { Arithmetic, constantWord, negated, resized } from '../../circuit/word-arithmetic.js';
import { isOneOf, LOGICAL, SHIFTS, type Operator, type Update } from './ast.js';
import { ONE, ZERO, type Bit, type Tape, type Word } from './tape.js';
import type { Place, Term } from './terms.js';

/** An element of a place, and the bits that are all 1 where it is the chosen one. */
export interface Candidate {
  readonly word: Word;
  readonly chosen: Word;
}

/** Emits the gates that compute terms. All but `accumulate` run inside `Tape.borrow`. */
export class Evaluator {
  readonly arithmetic: Arithmetic;

  constructor(private readonly tape: Tape) {
    this.arithmetic = new Arithmetic(tape);
  }

  word(term: Term, width: number): Word {
    return term.kind === 'number' ? constantWord(term.value, width) : resized(this.compute(term), width);
  }

  truth(term: Term): Bit {
    if (term.kind === 'number') return term.value === 0n ? ZERO : ONE;
    return this.arithmetic.any(this.compute(term));
  }

  candidates({ selectors, elements }: Place): Candidate[] {
    const indexes = selectors.map((selector) => this.word(selector, selector.width));
    return elements.map(({ word, when }) => ({
      word,
      chosen: indexes.flatMap((index, i) =>
        index.map((bit, k) => (k < 31 && (when[i] >> k) & 1 ? bit : bit ^ 1)),
      ),
    }));
  }

  /** Applies an update whose term does not read its target. Sums go in piece by piece, with no scratch lines. */
  accumulate(operator: Update, target: Word, term: Term, guard: Bit): void {
    const fits = term.kind === 'binary' && term.width >= target.length;
    if (fits && (operator === '^' ? term.operator === '^' : term.operator === '+' || term.operator === '-')) {
      this.accumulate(operator, target, term.left, guard);
      this.accumulate(term.operator === '-' ? opposite(operator) : operator, target, term.right, guard);
    } else if (fits && operator === '^' && term.operator === '&') {
      this.tape.borrow(
        () => [term.left, term.right].map((operand) => this.word(operand, target.length)),
        ([x, y]) => target.forEach((bit, i) => this.tape.flip(bit, [guard, x[i], y[i]])),
      );
    } else {
      this.tape.borrow(
        () => this.word(term, target.length),
        (value) => this.arithmetic.update(operator, target, value, guard),
      );
    }
  }

  private compute(term: Exclude<Term, { kind: 'number' }>): Word {
    if (term.kind === 'place') return this.read(term);
    if (term.kind === 'unary') {
      return term.operator === '!'
        ? [this.truth(term.operand) ^ 1]
        : negated(this.word(term.operand, term.width));
    }
    const { operator, left, right } = term;
    if (isOneOf(LOGICAL, operator)) {
      const truths = [this.truth(left), this.truth(right)];
      return [operator === '&&' ? this.arithmetic.all(truths) : this.arithmetic.any(truths)];
    }
    const width = Math.max(left.width, right.width);
    const x = this.word(left, width);
    if (!isOneOf(SHIFTS, operator)) return this.combine(operator, x, this.word(right, width));
    const distance = Number((right as Term & { kind: 'number' }).value);
    return x.map((_, i) => x[operator === '<<' ? i - distance : i + distance] ?? ZERO);
  }

  private read(place: Place): Word {
    if (place.selectors.length === 0) return place.elements[0].word;
    const value = this.tape.scratch(place.width);
    for (const { word, chosen } of this.candidates(place)) {
      value.forEach((bit, i) => this.tape.flip(bit, [...chosen, word[i]]));
    }
    return value;
  }

  private combine(operator: Exclude<Operator, '&&' | '||' | '<<' | '>>'>, x: Word, y: Word): Word {
    const { arithmetic } = this;
    switch (operator) {
      case '+':
      case '-': {
        const sum = arithmetic.copy(x);
        arithmetic.update(operator, sum, y, ONE);
        return sum;
      }
      case '*':
        return arithmetic.multiply(x, y, x.length);
      case '*>':
        return arithmetic.multiply(x, y, 2 * x.length).slice(x.length);
      case '/':
        return arithmetic.divide(x, y).quotient;
      case '%':
        return arithmetic.divide(x, y).remainder;
      case '^':
        return arithmetic.xor(x, y);
      case '&':
        return x.map((bit, i) => arithmetic.all([bit, y[i]]));
      case '|':
        return x.map((bit, i) => arithmetic.any([bit, y[i]]));
      case '=':
        return [arithmetic.any(arithmetic.xor(x, y)) ^ 1];
      case '!=':
        return [arithmetic.any(arithmetic.xor(x, y))];
      case '>':
        return [arithmetic.greater(x, y)];
      case '<':
        return [arithmetic.greater(y, x)];
      case '<=':
        return [arithmetic.greater(x, y) ^ 1];
      case '>=':
        return [arithmetic.greater(y, x) ^ 1];
    }
  }
}

/** The update that undoes `operator`. */
export function opposite(operator: Update): Update {
  return operator === '^' ? '^' : operator === '+' ? '-' : '+';
}
