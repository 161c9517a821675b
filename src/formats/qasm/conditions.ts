// The conditions of `if`. Every operand is an unsigned number, held as one condition for each of its bits.
import type { Bit, Condition } from '../../circuit/circuit.js';
import { ALWAYS, NEVER } from '../../circuit/dynamic.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import type { Lexer } from './lexer.js';

/** Lowest bit first. */
type Word = readonly Condition[];

/** What the operands of a condition can be. */
export interface Operands {
  /** Reads the bits at the lexer, if a register's name stands there. */
  bits(): readonly Bit[] | undefined;
  /** Reads a constant expression. */
  integer(): number;
  /** Counts work against the limits. */
  spend(operands: number): void;
}

const OPERATOR = /\|\||&&|[=!<>]=|<<|>>|[|^&<>+\-*/%]/y;
const PLAIN_NUMBER = /(?:0x[\da-f_]+|0b[01_]+|0o[0-7_]+|\d[\d_]*)(?=\s*[)=!<>&|^])/iy;
/** From the loosest to the tightest. */
const LEVELS = [['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!='], ['<', '<=', '>', '>=']];
/** `<` nests two conditions for each bit. */
const MOST_ORDERED_BITS = 64;
const MOST_OPERATORS = 1024;

function not(operand: Condition): Condition {
  if (operand === ALWAYS || operand === NEVER) return operand === ALWAYS ? NEVER : ALWAYS;
  return operand.op === 'not' ? operand.operand : { op: 'not', operand };
}

function joined(op: 'and' | 'or' | 'xor', given: readonly Condition[]): Condition {
  if (op !== 'xor' && given.includes(op === 'and' ? NEVER : ALWAYS)) return op === 'and' ? NEVER : ALWAYS;
  const operands = given
    .filter((each) => each !== ALWAYS && each !== NEVER)
    .flatMap((each) => (each.op === op ? each.operands : [each]));
  const whole = operands.length > 1 ? { op, operands } : (operands[0] ?? (op === 'and' ? ALWAYS : NEVER));
  return op === 'xor' && given.filter((each) => each === ALWAYS).length % 2 === 1 ? not(whole) : whole;
}

const isNonZero = (word: Word): Condition => joined('or', word);
const wordOf = (digits: string): Word =>
  [...digits].reverse().map((digit) => (digit === '1' ? ALWAYS : NEVER));

function bitwise(op: 'and' | 'or' | 'xor', x: Word, y: Word): Word {
  return Array.from({ length: Math.max(x.length, y.length) }, (_, k) =>
    joined(op, [x[k] ?? NEVER, y[k] ?? NEVER]),
  );
}

function isLess(x: Word, y: Word): Condition {
  let less = NEVER;
  for (let k = 0; k < Math.max(x.length, y.length); k++) {
    const both = [not(x[k] ?? NEVER), y[k] ?? NEVER];
    less = joined('or', [joined('and', both), joined('and', [joined('or', both), less])]);
  }
  return less;
}

function sizeOf(condition: Condition): number {
  if (condition.op === 'bit') return 1;
  if (condition.op === 'not') return 1 + sizeOf(condition.operand);
  return condition.operands.reduce((sum, each) => sum + sizeOf(each), 1);
}

class ConditionParser {
  private depth = 0;
  private operators = 0;
  private orders = false;
  private isSigned = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly operands: Operands,
  ) {}

  /** Reads what follows an opening parenthesis. */
  enclosed(): Word {
    const word = this.binary(0);
    const operator = this.lexer.peek(OPERATOR);
    if (operator) this.lexer.fail(`arithmetic on measured bits, such as ${cite(operator)}, is not supported`);
    if (this.orders && this.isSigned)
      this.lexer.fail("'<' and '>' on signed numbers are not supported: cast to uint");
    this.lexer.expect(')');
    return word;
  }

  private binary(level: number): Word {
    if (level === LEVELS.length) return this.unary();
    let word = this.binary(level + 1);
    for (let operator; LEVELS[level].includes((operator = this.lexer.peek(OPERATOR) ?? ''));) {
      if (++this.operators > MOST_OPERATORS)
        this.lexer.fail(`a condition has at most ${MOST_OPERATORS} operators`);
      this.lexer.skip(operator);
      word = this.apply(operator, word, this.binary(level + 1));
      // Parts are shared, so a short text could stand for a huge condition.
      for (const each of word) this.operands.spend(sizeOf(each));
    }
    return word;
  }

  private apply(operator: string, x: Word, y: Word): Word {
    if (operator === '||' || operator === '&&')
      return [joined(operator === '||' ? 'or' : 'and', [isNonZero(x), isNonZero(y)])];
    if (operator === '==' || operator === '!=') {
      const same = joined('and', bitwise('xor', x, y).map(not));
      return [operator === '==' ? same : not(same)];
    }
    if (!/[<>]/.test(operator))
      return bitwise(operator === '&' ? 'and' : operator === '|' ? 'or' : 'xor', x, y);
    if (Math.max(x.length, y.length) > MOST_ORDERED_BITS)
      this.lexer.fail(`${cite(operator)} compares at most ${MOST_ORDERED_BITS} bits`);
    this.orders = true;
    const less = operator === '<' || operator === '>=' ? isLess(x, y) : isLess(y, x);
    return [operator.length === 1 ? less : not(less)];
  }

  private unary(): Word {
    const { lexer } = this;
    if (++this.depth > LIMITS.nesting) lexer.fail(overLimit('nesting'));
    let word: Word;
    if (lexer.accept('!')) word = [not(isNonZero(this.unary()))];
    else if (lexer.accept('~')) word = this.complement(this.unary());
    else word = lexer.accept('(') ? this.enclosed() : this.primary();
    this.depth--;
    return word;
  }

  private complement(word: Word): Word {
    if (word.every((each) => each === ALWAYS || each === NEVER))
      this.lexer.fail("'~' needs measured bits, since a constant has no width");
    return word.map(not);
  }

  private primary(): Word {
    const { lexer, operands } = this;
    const bits = operands.bits();
    if (bits) return bits.map((bit) => ({ op: 'bit', bit }));
    const word = lexer.token.toLowerCase();
    if (word === 'true' || word === 'false') return wordOf(lexer.advance().length === 4 ? '1' : '0');
    if (/^(?:bool|bit|u?int)$/.test(word)) return this.cast(lexer.advance().toLowerCase());
    if (/^["'][01][01_]*["']$/.test(word)) return wordOf(lexer.advance().replace(/[^01]/g, ''));
    const number = lexer.peek(PLAIN_NUMBER);
    if (number) lexer.skip(number);
    const value = BigInt(number?.replaceAll('_', '') ?? operands.integer());
    if (value < 0)
      lexer.fail('a condition compares unsigned numbers, and this one is negative', lexer.previous());
    return wordOf(value.toString(2));
  }

  /** The specification's own examples test `int[2](c) == 3`, so a signed cast keeps its bits. */
  private cast(type: string): Word {
    const { lexer } = this;
    const hasWidth = lexer.accept('[');
    const width = hasWidth ? this.operands.integer() : Infinity;
    if (hasWidth) lexer.expect(']');
    lexer.expect('(');
    const word = this.enclosed();
    if (width < 1) lexer.fail('a width must be positive', lexer.previous());
    this.isSigned ||= type === 'int' && word.length > 1 && (!hasWidth || width <= word.length);
    return type === 'bool' ? [isNonZero(word)] : word.slice(0, width);
  }
}

/** Reads a condition with its parentheses. One that reads no bit is `ALWAYS` or `NEVER`. */
export function readCondition(lexer: Lexer, operands: Operands): Condition {
  lexer.expect('(');
  return isNonZero(new ConditionParser(lexer, operands).enclosed());
}
