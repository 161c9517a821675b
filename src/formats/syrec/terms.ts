import { range } from '../../base/range.js';
import { counted } from '../../base/wording.js';
import {
  isOneOf,
  LOGICAL,
  RELATIONAL,
  SHIFTS,
  type Declaration,
  type Expression,
  type Located,
  type Operator,
  type Signal,
} from './ast.js';
import type { Diagnostics } from './diagnostics.js';
import type { Numbers } from './numbers.js';
import { bitOn, type Word } from './tape.js';

/** A signal on consecutive lines: element after element, each with its lowest bit first. */
export interface Binding {
  readonly declaration: Declaration;
  readonly firstLine: number;
}

/** What the names mean in one run of a module. */
export interface Frame {
  readonly signals: ReadonlyMap<string, Binding>;
  readonly counters: Map<string, bigint>;
}

/** The lines that a signal access stands for. With `selectors`, data choose among the elements. */
export interface Place {
  readonly kind: 'place';
  readonly width: number;
  readonly selectors: readonly Term[];
  /** An element is chosen where each selector has its value in `when`. */
  readonly elements: readonly { readonly word: Word; readonly when: readonly number[] }[];
}

/** An expression with its names resolved, its numbers folded and its width known. */
export type Term =
  | Place
  /** A number has width 0: it takes that of the other operand. */
  | { readonly kind: 'number'; readonly width: 0; readonly value: bigint }
  | { readonly kind: 'unary'; readonly width: number; readonly operator: '!' | '~'; readonly operand: Term }
  | {
      readonly kind: 'binary';
      readonly width: number;
      readonly operator: Operator;
      readonly left: Term;
      readonly right: Term;
    };

/** The places that a term reads, those in its indexes included. */
export function placesIn(term: Term, found: Place[] = []): Place[] {
  if (term.kind === 'unary') placesIn(term.operand, found);
  else if (term.kind === 'binary') placesIn(term.right, placesIn(term.left, found));
  else if (term.kind === 'place') {
    found.push(term);
    for (const selector of term.selectors) placesIn(selector, found);
  }
  return found;
}

export function bitsOf({ elements }: Place): Word {
  return elements.length === 1 ? elements[0].word : elements.flatMap(({ word }) => word);
}

/** Whether a term of one bit would have another value if it were worked out in more bits. */
function mayOverflow(term: Term): boolean {
  if (term.kind === 'unary') return term.operator === '~' && mayOverflow(term.operand);
  if (term.kind !== 'binary') return false;
  if (isOneOf(LOGICAL, term.operator) || isOneOf(RELATIONAL, term.operator)) return false;
  return ['+', '-', '<<'].includes(term.operator) || mayOverflow(term.left) || mayOverflow(term.right);
}

const number = (value: bigint): Term => ({ kind: 'number', width: 0, value });

/** Turns the expressions of a checked program into terms. */
export class Resolver {
  constructor(
    private readonly numbers: Numbers,
    private readonly diagnostics: Diagnostics,
    /** Is told of the work done, in bits. */
    private readonly spend: (bits: number) => void,
  ) {}

  term(expression: Expression, frame: Frame): Term {
    this.spend(1);
    switch (expression.kind) {
      case 'number':
        return number(expression.value);
      case 'counter':
        return number(frame.counters.get(expression.name) as bigint);
      case 'width-of':
        return number(BigInt(bindingOf(expression.name, frame).declaration.width));
      case 'signal':
        return this.place(expression, frame);
      case 'unary': {
        const { operator } = expression;
        const operand = this.term(expression.operand, frame);
        if (operand.kind === 'number') return number(this.numbers.unary(expression, operand.value));
        if (operator === '!') this.useAsTruth(operand, expression);
        return { kind: 'unary', width: operator === '!' ? 1 : operand.width, operator, operand };
      }
      case 'binary':
        return this.binary(expression, frame);
    }
  }

  /** The value of an expression that was checked to read no signal. */
  number(expression: Expression, frame: Frame): bigint {
    return (this.term(expression, frame) as Term & { kind: 'number' }).value;
  }

  place(signal: Signal, frame: Frame): Place {
    const { declaration, firstLine } = bindingOf(signal.name, frame);
    const [first, last] = signal.bits
      ? signal.bits.map((bit) =>
          this.inRange(this.number(bit, frame), declaration.width, 'bit', signal, frame),
        )
      : [0, declaration.width - 1];
    const selectors: Term[] = [];
    let choices = [{ element: 0, when: [] as number[] }];
    signal.indexes.forEach((expression, dimension) => {
      const size = declaration.dimensions[dimension] ?? 1;
      const index = this.term(expression, frame);
      if (index.kind === 'number') {
        const value = this.inRange(index.value, size, 'element', signal, frame);
        for (const choice of choices) choice.element = choice.element * size + value;
        return;
      }
      selectors.push(index);
      const values = range(Math.min(size, 2 ** index.width));
      choices = choices.flatMap(({ element, when }) =>
        values.map((value) => ({ element: element * size + value, when: [...when, value] })),
      );
    });
    const width = Math.abs(last - first) + 1;
    this.spend(choices.length * width);
    const elements = choices.map(({ element, when }) => {
      const word: number[] = [];
      const lowest = firstLine + element * declaration.width + first;
      for (let i = 0; i < width; i++) word.push(bitOn(first <= last ? lowest + i : lowest - i));
      return { word, when };
    });
    return { kind: 'place', width, selectors, elements };
  }

  /** Warns if `term` changes by becoming `width` bits wide. A truth value may become any width. */
  useAtWidth(term: Term, width: number, place: Located): void {
    if (term.kind === 'number') {
      // Small negative numbers, such as (0 - 1), are meant to wrap.
      const signed = BigInt.asIntN(32, term.value);
      if (term.value >> BigInt(width) === 0n || signed >> BigInt(width) === -1n) return;
      this.diagnostics.warn('number', place, () => `${term.value} is cut to its lowest ${width} bits`);
    } else if (term.width > width || (term.width < width && (term.width > 1 || mayOverflow(term)))) {
      const change = term.width > width ? 'cut' : 'padded with zeros';
      this.diagnostics.warn(
        'width',
        place,
        () => `a value of ${counted(term.width, 'bit')} is ${change} to ${width}`,
      );
    }
  }

  useAsTruth({ width }: Term, place: Located): void {
    if (width <= 1) return;
    this.diagnostics.warn('truth', place, () => `a condition of ${width} bits is true unless all are 0`);
  }

  private binary(expression: Expression & { kind: 'binary' }, frame: Frame): Term {
    const { operator } = expression;
    const left = this.term(expression.left, frame);
    const right = this.term(expression.right, frame);
    if (left.kind === 'number' && right.kind === 'number') {
      return number(this.numbers.binary(expression, left.value, right.value));
    }
    const width = Math.max(left.width, right.width);
    this.spend(width);
    for (const operand of isOneOf(SHIFTS, operator) ? [] : [left, right]) {
      if (isOneOf(LOGICAL, operator)) this.useAsTruth(operand, expression);
      else this.useAtWidth(operand, width, expression);
    }
    const isTruth = isOneOf(LOGICAL, operator) || isOneOf(RELATIONAL, operator);
    return { kind: 'binary', width: isTruth ? 1 : width, operator, left, right };
  }

  private inRange(value: bigint, size: number, noun: string, signal: Signal, frame: Frame): number {
    if (value < size) return Number(value);
    const onePast = Number(value) === size && frame.counters.size > 0 && !this.numbers.exclusiveLoops;
    const hint = onePast
      ? '; loops include their end value, unless a comment says "// revdd: loop-end=exclusive"'
      : '';
    return this.diagnostics.fail(
      `'${signal.name}' has no ${noun} ${value}, only 0 to ${size - 1}${hint}`,
      signal,
    );
  }
}

export function bindingOf(name: string, { signals }: Frame): Binding {
  return signals.get(name) as Binding;
}
