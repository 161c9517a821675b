// The text of `--expect` and `--assume` as a tree. It is only ever read as data.
import { InputError } from '../../base/input-error.js';
import type { BinaryOperator } from '../../circuit/words.js';
import type { Formula } from '../options.js';

/** `at` is the offset in the text to which an error points. */
export type Expression = { readonly at: number } & (
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'name'; readonly name: string }
  | {
      readonly kind: 'slice';
      readonly operand: Expression;
      readonly high: Expression;
      readonly low?: Expression;
    }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'choice';
      readonly condition: Expression;
      readonly left: Expression;
      readonly right: Expression;
    }
);

export interface Assignment {
  readonly target: Expression;
  readonly value: Expression;
}

/** A formula's text, and what errors call it. */
export class Source {
  readonly text: string;
  /** On what is legal, and probably not what was meant. */
  readonly notes = new Set<string>();
  private readonly file: string;

  constructor(
    formula: Formula,
    readonly option: string,
  ) {
    const { text, file } = typeof formula === 'string' ? { text: formula, file: option } : (formula ?? {});
    if (typeof text !== 'string') throw new InputError(`${option} takes the text of a formula`);
    // Formulas are copied from papers.
    this.text = text.replace(/\r\n?/g, '\n').replaceAll('−', '-').replace(/[×·]/g, '*');
    this.file = file;
  }

  error(cause: string, at: number): InputError {
    const before = this.text.slice(0, at).split('\n');
    const [line, column] = [before.length, before[before.length - 1].length + 1];
    const text = this.text.split('\n')[line - 1].replaceAll('\t', ' ');
    return new InputError(cause, { file: this.file, line, column, text });
  }

  fail(cause: string, at: number): never {
    throw this.error(cause, at);
  }
}

/** From the loosest to the tightest, as in C. */
// prettier-ignore
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!='], ['<', '<=', '>', '>='], ['<<', '>>'], ['+', '-'], ['*', '/', '%'],
];
const LEVEL_OF = new Map<string, number>(LEVELS.flatMap((each, level) => each.map((text) => [text, level])));
const ORDER_LEVEL = LEVEL_OF.get('<');
const ASSOCIATIVE = new Set(['||', '&&', '|', '^', '&', '+']);
/** A longer run of one associative operator becomes a balanced tree, so that its length is no depth. */
const LONGEST_RUN = 16;
const MAX_DEPTH = 400;

const SKIPPED = /(?:\s+|#.*|\/\*[^]*?\*\/)*/y;
const TOKEN =
  /[\p{L}\p{N}_$][\p{L}\p{N}_$.']*|(?:<<|>>|[-+*/%&|^])=|<<|>>|[<>=!]=|&&|\|\||\*\*|\/[/*]|[^]|$/uy;
const NAME = /^[\p{L}_$]/u;
const NUMBER = /^(0|[1-9]\d*|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

/** What other languages write, and C does not. */
const ADVICE = new Map([
  ['**', 'there is no **; write 1 << n for a power of two'],
  ['//', 'there is no //: / rounds down, and # starts a comment'],
  ['/*', 'this comment is never closed'],
  ['and', 'write && for "and"'],
  ['or', 'write || for "or"'],
  ['xor', 'write ^ for "xor"'],
  ['mod', 'write % for "mod"'],
]);

class Parser {
  private token = '';
  private at = 0;
  private startsLine = true;
  private nesting = 0;
  private readonly depths = new Map<Expression, number>();

  constructor(private readonly source: Source) {
    this.advance();
  }

  /** Items with `;` or a line end between them. */
  list<T>(item: () => T, example: string): T[] {
    const items: T[] = [];
    for (;;) {
      while (this.accept(';'));
      if (this.token === '') break;
      items.push(item());
      if (this.token === '=')
        this.source.fail("'=' assigns; write == to compare, or ; before a new statement", this.at);
      if (this.token !== '' && this.token !== ';' && !(this.startsLine && NAME.test(this.token)))
        this.unexpected("an operator or ';'");
    }
    if (items.length === 0) this.source.fail(`there is no formula; give one such as '${example}'`, 0);
    return items;
  }

  assignment(): Assignment {
    if (!NAME.test(this.token)) this.unexpected('the name of a register');
    const target = this.postfix();
    const { token, at } = this;
    if (this.accept('=')) return { target, value: this.expression() };
    const operator = token.slice(0, -1) as BinaryOperator;
    if (!token.endsWith('=') || !LEVEL_OF.has(operator) || LEVEL_OF.has(token)) this.unexpected("'='");
    this.advance();
    return { target, value: { kind: 'binary', operator, left: target, right: this.expression(), at } };
  }

  expression(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      const { at } = this;
      if (!this.accept('?')) return condition;
      const left = this.expression();
      this.expect(':');
      const right = this.expression();
      return this.node({ kind: 'choice', condition, left, right, at }, condition, left, right);
    });
  }

  private binary(least: number): Expression {
    let left = this.unary();
    for (let previous = -1; ;) {
      const level = LEVEL_OF.get(this.token) ?? -1;
      if (level < least) return left;
      const operator = this.token as BinaryOperator;
      if (level === ORDER_LEVEL && previous === level)
        this.source.notes.add(
          `as in C, x < y < z in ${this.source.option} is (x < y) < z, not x < y && y < z`,
        );
      previous = level;
      const [run, places] = [[left], [0]];
      do {
        places.push(this.at);
        this.advance();
        run.push(this.binary(level + 1));
      } while (this.token === operator && ASSOCIATIVE.has(operator));
      const join = (from: number, to: number): Expression => {
        if (to - from === 1) return run[from];
        const cut = to - from > LONGEST_RUN ? (from + to) >> 1 : to - 1;
        const [x, y] = [join(from, cut), join(cut, to)];
        return this.node({ kind: 'binary', operator, left: x, right: y, at: places[cut] }, x, y);
      };
      left = join(0, run.length);
    }
  }

  private unary(): Expression {
    const { token: operator, at } = this;
    if (operator !== '+' && operator !== '-' && operator !== '~' && operator !== '!') return this.postfix();
    this.advance();
    const operand = this.nested(() => this.unary());
    return operator === '+' ? operand : this.node({ kind: 'unary', operator, operand, at }, operand);
  }

  private postfix(): Expression {
    let operand = this.primary();
    while (this.accept('[')) {
      const high = this.expression();
      const low = this.accept(':') ? this.expression() : undefined;
      this.expect(']');
      operand = this.node({ kind: 'slice', operand, high, low, at: operand.at }, operand, high, low ?? high);
    }
    return operand;
  }

  private primary(): Expression {
    const { token, at } = this;
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (/^\d/.test(token)) {
      const digits = token.replace(/(?<=[\da-f])[_'](?=[\da-f])/gi, '');
      if (!NUMBER.test(digits))
        this.source.fail(`'${token}' is not a whole number such as 13, 0x1f or 0b101`, at);
      this.advance();
      return { kind: 'number', value: BigInt(digits), at };
    }
    if (!NAME.test(token)) this.unexpected('a register, a number or (');
    this.advance();
    if (!this.accept('(')) return { kind: 'name', name: token, at };
    const operands = [this.expression()];
    while (this.accept(',')) operands.push(this.expression());
    this.expect(')');
    return this.node({ kind: 'call', name: token, operands, at }, ...operands);
  }

  private node(made: Expression, ...operands: Expression[]): Expression {
    const depth = 1 + Math.max(...operands.map((operand) => this.depths.get(operand) ?? 0));
    this.limitDepth(depth, made.at);
    this.depths.set(made, depth);
    return made;
  }

  private nested(read: () => Expression): Expression {
    this.limitDepth(++this.nesting, this.at);
    const inner = read();
    this.nesting--;
    return inner;
  }

  private limitDepth(depth: number, at: number): void {
    if (depth > MAX_DEPTH) this.source.fail(`the formula is nested more than ${MAX_DEPTH} deep`, at);
  }

  private advance(): void {
    const { text } = this.source;
    const end = (SKIPPED.lastIndex = this.at + this.token.length);
    const skipped = SKIPPED.exec(text)?.[0] ?? '';
    this.startsLine = skipped.includes('\n');
    TOKEN.lastIndex = end + skipped.length;
    this.token = TOKEN.exec(text)?.[0] ?? '';
    this.at = this.token === '' ? end : end + skipped.length;
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`'${token}'`);
  }

  private unexpected(wanted: string): never {
    const found = this.token === '' ? 'the formula ends' : `found '${this.token}'`;
    return this.source.fail(ADVICE.get(this.token) ?? `expected ${wanted}, but ${found}`, this.at);
  }
}

export function parseAssignments(source: Source): Assignment[] {
  const parser = new Parser(source);
  return parser.list(() => parser.assignment(), 'b = a + b');
}

/** Conditions that must all hold. */
export function parseConditions(source: Source): Expression[] {
  const parser = new Parser(source);
  return parser.list(() => parser.expression(), 'a < 13');
}
