// From the tree of a formula to terms: names become registers, and what an assumption tells of them narrows them.
import { grouped } from '../../base/wording.js';
import type { NamedLines } from '../../circuit/registers.js';
import { binary, bitsOf, choice, constant, gfmul, unary, widthOf, within } from '../../circuit/terms.js';
import type { BinaryOperator, Interval, Term } from '../../circuit/words.js';
import { Facts } from './facts.js';
import type { Expression, Source } from './syntax.js';

/** The widest value that a shift, a product or a slice may have. */
export const MAX_BITS = 1 << 16;

/** A register that a formula reads. */
export interface Operand {
  readonly name: string;
  /** As in `WordRegister.inputs`. */
  readonly inputs: readonly number[];
}

/** Where `condition` is not 0, the formula has no value. */
export interface Hazard {
  readonly condition: Term;
  readonly cause: string;
  readonly at: number;
}

/** How a formula finds its registers. */
export interface Scope<T> {
  find(name: string): T | undefined;
  /** Says that there is no such register, and what there is. */
  missing(name: string): string;
}

const OPPOSITE: Partial<Record<BinaryOperator, BinaryOperator>> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
};
const ZERO = constant(0n);

function startsWithin(inputs: readonly number[]): Interval {
  const value = (free: string): bigint =>
    BigInt(`0b0${inputs.reduce((digits, input) => (input >= 0 ? free : String(-1 - input)) + digits, '')}`);
  return { low: value('0'), high: value('1') };
}

/** Resolves the expressions of one formula. */
export class Resolver {
  /** Registers by their index in terms. */
  readonly operands: Operand[] = [];
  readonly hazards: Hazard[] = [];
  /** Where each product and quotient stands in the text. */
  readonly places = new Map<Term, number>();
  /** Holds where the expression at hand is evaluated: `?:`, `&&` and `||` skip operands. */
  private reached = constant(1n);

  constructor(
    readonly source: Source,
    private readonly scope: Scope<Operand>,
    private readonly facts = new Facts(),
  ) {}

  term(expression: Expression): Term {
    switch (expression.kind) {
      case 'number':
        return constant(expression.value);
      case 'name':
        return this.read(this.whole(expression, this.scope) as Operand);
      case 'slice': {
        const whole = this.whole(expression, this.scope);
        if (whole) return this.read(whole);
        const register = this.whole(expression.operand, this.scope);
        const { from, width } = this.slice(expression, register?.name, register?.inputs.length);
        return bitsOf(register ? this.read(register) : this.term(expression.operand), from, width);
      }
      case 'call':
        return this.call(expression);
      case 'unary':
        return unary(expression.operator, this.term(expression.operand));
      case 'binary':
        return this.binary(expression);
      case 'choice': {
        const condition = this.term(expression.condition);
        const left = this.where(condition, expression.left);
        return choice(condition, left, this.where(unary('!', condition), expression.right));
      }
    }
  }

  /** Conditions of which each is evaluated only where those before it hold. */
  inTurn(conditions: readonly Expression[]): Term[] {
    let before = this.reached;
    return conditions.map((condition) => {
      const term = this.where(before, condition);
      before = binary('&&', before, term);
      return term;
    });
  }

  /** The lines that the left side of an assignment stands for. */
  target(expression: Expression, scope: Scope<NamedLines>): NamedLines {
    const whole = this.whole(expression, scope);
    if (whole) return whole;
    if (expression.kind !== 'slice')
      this.source.fail('only a register or its bits can be assigned', expression.at);
    const { name, lines } = this.target(expression.operand, scope);
    const { from, width } = this.slice(expression, name, lines.length);
    return {
      name: `${name}[${width > 1 ? `${from + width - 1}:` : ''}${from}]`,
      lines: lines.slice(from, from + width),
    };
  }

  /** Takes from a condition that holds, or does not, what it says of single registers. */
  learn(condition: Expression, holds = true): void {
    if (condition.kind === 'unary' && condition.operator === '!')
      return this.learn(condition.operand, !holds);
    if (condition.kind !== 'binary') return;
    const { operator, left, right } = condition;
    if (operator === (holds ? '&&' : '||')) return [left, right].forEach((each) => this.learn(each, holds));
    const opposite = OPPOSITE[operator];
    if (!opposite) return;
    const [x, y] = [left, right].map((side) => ({
      ...this.term(side),
      name: this.whole(side, this.scope)?.name,
    }));
    this.facts.add(x, holds ? operator : opposite, y);
  }

  /** The register that an expression names, as `a` does, and `m[2]` where `m` is an array of numbers. */
  private whole<T>(expression: Expression, scope: Scope<T>): T | undefined {
    if (expression.kind === 'name')
      return scope.find(expression.name) ?? this.source.fail(scope.missing(expression.name), expression.at);
    const spelled = (each: Expression): string | undefined => {
      if (each.kind === 'name') return scope.find(each.name) ? undefined : each.name;
      if (each.kind !== 'slice' || each.low || each.high.kind !== 'number') return undefined;
      const array = spelled(each.operand);
      return array && `${array}[${each.high.value}]`;
    };
    const name = spelled(expression);
    return name === undefined ? undefined : scope.find(name);
  }

  private read(operand: Operand): Term {
    let register = this.operands.findIndex(({ name }) => name === operand.name);
    if (register < 0) register = this.operands.push(operand) - 1;
    const interval = startsWithin(operand.inputs);
    return within({ kind: 'register', register, ...interval }, this.facts.boundsOf(operand.name) ?? interval);
  }

  private slice(
    { high, low = high }: Expression & { kind: 'slice' },
    name?: string,
    size = MAX_BITS,
  ): { from: number; width: number } {
    const [top, from] = [high, low].map((bound) => {
      const index = this.fixed(bound, 'an index');
      if (index < 0n || index >= size)
        this.source.fail(
          `${name ? `'${name}'` : 'a value'} has no bit ${index}, only 0 to ${size - 1}`,
          bound.at,
        );
      return Number(index);
    });
    if (top < from) this.source.fail(`the highest bit comes first: write [${from}:${top}]`, high.at);
    return { from, width: top - from + 1 };
  }

  private fixed(expression: Expression, what: string): bigint {
    const { low, high } = this.term(expression);
    return low === high ? low : this.source.fail(`${what} must be a constant`, expression.at);
  }

  private call({ name, operands, at }: Expression & { kind: 'call' }): Term {
    const natural = (operand: Expression): Term => {
      const term = this.term(operand);
      const cause = `${name} takes no negative number, and this can be one unless it is cut like (~a)[7:0]`;
      this.forbid(binary('<', term, ZERO), cause, operand.at);
      return term;
    };
    if (name === 'popcount' && operands.length === 1) return unary(name, natural(operands[0]));
    if (name !== 'gfmul' || operands.length !== 3)
      return this.source.fail('the functions are popcount(a) and gfmul(a, b, POLYNOMIAL)', at);
    const modulus = this.fixed(operands[2], 'the polynomial');
    if (modulus < 2n)
      this.source.fail('write the polynomial with its leading term, as in 0x11b', operands[2].at);
    return this.placed(gfmul(natural(operands[0]), natural(operands[1]), modulus), at);
  }

  private binary({ operator, at, ...operands }: Expression & { kind: 'binary' }): Term {
    const left = this.term(operands.left);
    if (operator === '&&' || operator === '||')
      return binary(operator, left, this.where(operator === '&&' ? left : unary('!', left), operands.right));
    const right = this.term(operands.right);
    if (operator === '/' || operator === '%')
      this.forbid(binary('==', right, ZERO), 'this divisor can be 0', at);
    if (operator === '<<' || operator === '>>')
      this.forbid(binary('<', right, ZERO), 'this shift can be negative', at);
    const growth = operator === '<<' ? right.high : operator === '*' ? BigInt(widthOf(right)) : undefined;
    if (growth !== undefined && BigInt(widthOf(left)) + growth > MAX_BITS) {
      const what = operator === '*' ? 'product' : 'shift';
      this.source.fail(`this ${what} can be wider than the limit of ${grouped(MAX_BITS)} bits`, at);
    }
    const nameOf = (term: Term): string | undefined =>
      term.kind === 'register' ? this.operands[term.register].name : undefined;
    const reduced = operator === '%' ? this.facts.remainder(left, right, nameOf) : undefined;
    return reduced ?? this.placed(binary(operator, left, right), at);
  }

  private placed(term: Term, at: number): Term {
    if (!this.places.has(term)) this.places.set(term, at);
    return term;
  }

  private where(condition: Term, expression: Expression): Term {
    const before = this.reached;
    this.reached = binary('&&', before, condition);
    const term = this.term(expression);
    this.reached = before;
    return term;
  }

  private forbid(wrong: Term, cause: string, at: number): void {
    const condition = binary('&&', this.reached, wrong);
    if (condition.high > 0n) this.hazards.push({ condition, cause, at });
  }
}
