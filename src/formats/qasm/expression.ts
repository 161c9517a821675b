import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { cast, typedResult } from './constants.js';
import type { Lexer } from './lexer.js';
import { applied, operate } from './parameters.js';
import { CONSTANTS, FUNCTIONS, integer, literal, OPERATORS, toNumber, ZERO, type Value } from './value.js';

/** A value, or in a gate's body a function of the gate's parameters. */
export type Expression = Value | ((parameters: readonly Value[]) => Value);

export function evaluate(expression: Expression, parameters: readonly Value[]): Value {
  return typeof expression === 'function' ? expression(parameters) : expression;
}

const UNROUNDED =
  'a quotient of whole numbers is not rounded in an angle or a power, though other tools may round it: ' +
  'write 1.0/2 for 1/2';

interface Context {
  readonly version: number;
  readonly constants: Pick<ReadonlyMap<string, Value>, 'get'>;
  noteOnce?(cause: string): void;
}

/** Reads arithmetic, and folds whatever does not depend on a parameter. */
export class ExpressionParser {
  /** The parameters of the gate whose body is being read. */
  parameters: ReadonlyMap<string, number> = new Map();
  /** The operations left unfolded so far, which is what evaluating them will cost. */
  operations = 0;
  private depth = 0;
  private wholeNumbers = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly program: Context,
  ) {}

  expression(): Expression {
    return this.chain(true);
  }

  constant(): Value {
    const expression = this.expression();
    if (typeof expression !== 'function' && !expression.terms) return expression;
    return this.lexer.fail('this number cannot depend on a parameter', this.lexer.previous());
  }

  /** An index, a size or a bound. Its divisions round towards zero. */
  integer(): number {
    this.wholeNumbers = true;
    const constant = this.constant();
    const number = toNumber(constant);
    this.wholeNumbers = false;
    if (!Number.isSafeInteger(number))
      this.lexer.fail(`expected a whole number, not ${number}`, this.lexer.previous());
    if (constant.error >= 0.5)
      this.fail('this number is calculated from ones that are too large to be exact');
    return number;
  }

  /** The value of a constant that is declared with this type. */
  typed(type: string, bits: number | undefined): Value {
    return cast(/int$/i.test(type) ? integer(this.integer()) : this.constant(), type, bits, this.fail);
  }

  private readonly fail = (cause: string): never => this.lexer.fail(cause, this.lexer.previous());

  /** A sum of products, or a product. */
  private chain(isSum: boolean): Expression {
    const { lexer, depth } = this;
    let left = isSum ? this.chain(false) : this.signed();
    while (isSum ? lexer.at('+') || lexer.at('-') : lexer.at('*') || lexer.at('/') || lexer.at('%')) {
      const operator = lexer.advance();
      left = this.combine(operator, left, isSum ? this.chain(false) : this.signed());
      // Each term of a sum nests its function one deeper.
      if (typeof left === 'function') this.descend();
    }
    this.depth = depth;
    return left;
  }

  private combine(operator: string, a: Expression, b: Expression): Expression {
    if (typeof a === 'function' || typeof b === 'function') {
      this.operations++;
      return (parameters) => operate(operator, evaluate(a, parameters), evaluate(b, parameters));
    }
    if (a.terms || b.terms) {
      if ([a, b].some(({ type }) => type?.name === 'angle' || type?.name === 'float'))
        this.fail('a free parameter cannot be mixed with a number that wraps or rounds: use a float');
      return operate(operator, a, b);
    }
    const result = this.fold(operator, a, b);
    return a.type || b.type ? typedResult(operator, a, b, result, this.fail) : result;
  }

  private fold(operator: string, a: Value, b: Value): Value {
    const result = OPERATORS[operator](a, b);
    if (!a.isInteger || !b.isInteger) return result;
    if (Number.isInteger(result.plain)) return integer(result.plain, result.error, result.origin);
    if (operator !== '/' || b.plain === 0) return result;
    if (this.wholeNumbers) return integer(Math.trunc(result.plain), a.error + b.error);
    if (this.program.version >= 3) this.program.noteOnce?.(UNROUNDED);
    return result;
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting) this.lexer.fail(overLimit('nesting'));
  }

  private signed(): Expression {
    const { lexer } = this;
    this.descend();
    const isSign = lexer.token === '-' || lexer.token === '+';
    const result = isSign ? this.combine(lexer.advance(), ZERO, this.signed()) : this.power();
    this.depth--;
    return result;
  }

  private power(): Expression {
    const { lexer } = this;
    const base = this.atom();
    if (lexer.token === '^' && this.program.version >= 3)
      lexer.fail("'^' is XOR in OpenQASM 3: write a power as **");
    return lexer.accept('**') || lexer.accept('^') ? this.combine('**', base, this.signed()) : base;
  }

  private bracketed(): Expression {
    this.lexer.expect('(');
    const inner = this.expression();
    this.lexer.expect(')');
    return inner;
  }

  private atom(): Expression {
    const { lexer } = this;
    if (lexer.kind === 'number') return literal(lexer.advance());
    if (lexer.token === '(') return this.bracketed();
    const name = lexer.name('a number');
    const index = this.parameters.get(name);
    if (index !== undefined) return (parameters) => parameters[index];
    const constant = this.program.constants.get(name) ?? CONSTANTS.get(name.toLowerCase());
    if (constant) return constant;
    const apply =
      FUNCTIONS.get(name.toLowerCase()) ?? lexer.fail(`unknown name ${cite(name)}`, lexer.previous());
    const argument = this.bracketed();
    if (typeof argument !== 'function') return applied(apply, argument);
    this.operations++;
    return (parameters) => applied(apply, argument(parameters));
  }
}
