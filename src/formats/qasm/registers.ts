import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { Bindings } from './bindings.js';
import type { ExpressionParser } from './expression.js';
import type { Lexer } from './lexer.js';

/** One qubit or bit, or several that a gate is broadcast over. */
export type Operand = number | readonly number[];

/** Whole numbers at equal distances, or listed. */
export interface Sequence {
  readonly length: number;
  at(index: number): number | undefined;
}

/** `q[3]` is `q3`, and `q1[3]` is `q1_3`. */
export function memberName(register: string, index: number): string {
  return `${register}${/\d$/.test(register) ? '_' : ''}${index}`;
}

export function membersOf(operand: Operand): readonly number[] {
  return typeof operand === 'number' ? [operand] : operand;
}

/**
 * Reads `:last` or `:step:last` after a range's first bound. The last is included.
 * `resolve` turns a bound as it is written into a number; `isTop` holds for the upper one.
 */
export function readRange<Bound extends number | undefined>(
  from: Bound,
  lexer: Lexer,
  read: () => Bound,
  resolve: (bound: Bound, isTop: boolean) => number,
): Sequence {
  lexer.expect(':');
  let [step, to] = [1, read()];
  if (lexer.accept(':')) [step, to] = [to ?? 1, read()];
  if (step === 0) lexer.fail('a range cannot have the step 0', lexer.previous());
  const [first, last] = [resolve(from, step < 0), resolve(to, step > 0)];
  return { length: Math.max(0, Math.floor((last - first) / step) + 1), at: (index) => first + index * step };
}

/** Reads what follows the `{` of a set. */
export function readSet(lexer: Lexer, expressions: ExpressionParser): number[] {
  const members = lexer.list('}', () => expressions.integer());
  lexer.expect('}');
  return members;
}

/** The qubits, or the bits, of a program, numbered in the order of their declaration. */
export class Registers {
  /** A name for each, fit for a `.real` file: `q[3]` is `q3`. */
  readonly names: string[] = [];
  readonly operands = new Bindings<Operand>();
  private readonly taken = new Set<string>();
  private physical = false;

  constructor(private readonly noun: 'qubit' | 'bit') {}

  has(name: string): boolean {
    return this.operands.get(name) !== undefined;
  }

  alias(name: string, operand: Operand, lexer: Lexer): void {
    if (!this.operands.declare(name, operand))
      lexer.fail(`${cite(name)} is declared twice`, lexer.previous());
  }

  /** Without a size, the name stands for one qubit. */
  declare(name: string, size: number | undefined, lexer: Lexer): Operand {
    if (this.physical) lexer.fail('declared and physical qubits cannot be mixed', lexer.previous());
    if (size !== undefined && size < 0) lexer.fail('a size cannot be negative', lexer.previous());
    if (this.names.length + (size ?? 1) > LIMITS.lines) lexer.fail(overLimit('lines'), lexer.previous());
    const operand =
      size === undefined
        ? this.add(name)
        : Array.from({ length: size }, (_, i) => this.add(memberName(name, i)));
    this.alias(name, operand, lexer);
    return operand;
  }

  /** Reads a gate's operands in one step, if they are all plain members of one register. */
  selectPlain(lexer: Lexer): number[] | undefined {
    const whole = this.operands.get(lexer.token);
    return typeof whole === 'object' ? lexer.plainOperands(whole) : undefined;
  }

  /** Reads the index, if there is one, after a name that has just been taken. */
  select(name: string, lexer: Lexer, expressions: ExpressionParser): Operand {
    const whole = this.operands.get(name) ?? this.physicalQubit(name, lexer);
    if (!lexer.at('[')) return whole;
    if (typeof whole === 'number') return lexer.fail(`${cite(name)} is one ${this.noun}, and takes no index`);
    const plain = lexer.plainIndex();
    if (plain >= 0)
      return plain < whole.length ? whole[plain] : this.failOnIndex(name, plain, whole.length, lexer);
    lexer.advance();
    const member = (index: number): number =>
      whole.at(index) ?? this.failOnIndex(name, index, whole.length, lexer);
    let operand: Operand;
    if (lexer.accept('{')) operand = readSet(lexer, expressions).map(member);
    else {
      const first = lexer.at(':') ? undefined : expressions.integer();
      if (first !== undefined && !lexer.at(':')) operand = member(first);
      else {
        const read = (): number | undefined =>
          lexer.at(':') || lexer.at(']') ? undefined : expressions.integer();
        const range = readRange(first, lexer, read, (bound, isTop) => {
          if (bound === undefined) return isTop ? whole.length - 1 : 0;
          if (bound < -whole.length) this.failOnIndex(name, bound, whole.length, lexer);
          return bound < 0 ? bound + whole.length : bound;
        });
        const length = Math.min(range.length, whole.length + 1);
        operand = Array.from({ length }, (_, i) => member(range.at(i) as number));
      }
    }
    lexer.expect(']');
    return operand;
  }

  private failOnIndex(name: string, index: number, size: number, lexer: Lexer): never {
    return lexer.fail(`index ${index} is outside ${cite(name)}, whose size is ${size}`, lexer.previous());
  }

  private add(wanted: string): number {
    let name = wanted;
    while (this.taken.has(name)) name += '_';
    this.taken.add(name);
    return this.names.push(name) - 1;
  }

  /** A program compiled for a device calls its qubits `$0`, `$1` and so on, and declares none. */
  private physicalQubit(name: string, lexer: Lexer): number {
    const at = lexer.previous();
    if (this.noun === 'bit' || !/^\$\d+$/.test(name))
      lexer.fail(`unknown ${this.noun} register ${cite(name)}`, at);
    if (!this.physical && this.names.length > 0)
      lexer.fail('declared and physical qubits cannot be mixed', at);
    const qubit = Number(name.slice(1));
    if (qubit >= LIMITS.lines) lexer.fail(overLimit('lines'), at);
    this.physical = true;
    while (this.names.length <= qubit) this.add(`q${this.names.length}`);
    this.operands.declare(name, qubit);
    return qubit;
  }
}
