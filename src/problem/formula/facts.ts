import { binary, choice, constant, greatest, least, within } from '../../circuit/terms.js';
import type { BinaryOperator, Interval, Term } from '../../circuit/words.js';

/** One side of a comparison, with its name if it is a register. */
type Compared = Interval & { readonly name?: string };

/** A value lies from `low` times a modulus to `high` times it, and stays below that if `strict`. */
interface Multiples extends Interval {
  readonly strict: boolean;
}

/** With more candidates for the quotient than this, a divider is smaller than a choice among them. */
const MAX_QUOTIENTS = 4n;

/** What an assumption tells of single registers: their bounds, and which are below which. */
export class Facts {
  private readonly bounds = new Map<string, Interval>();
  private readonly below = new Set<string>();

  boundsOf(name: string): Interval | undefined {
    return this.bounds.get(name);
  }

  add(x: Compared, operator: BinaryOperator, y: Compared): void {
    if (operator === '<' || operator === '<=' || operator === '==') this.order(x, y, operator === '<');
    if (operator === '>' || operator === '>=' || operator === '==') this.order(y, x, operator === '>');
    if (operator !== '!=') return;
    if (x.high <= y.low) this.order(x, y, true);
    else if (y.high <= x.low) this.order(y, x, true);
  }

  /** `value % modulus` as conditional subtraction, if the modulus is a register that the value is near to. */
  remainder(value: Term, modulus: Term, nameOf: (term: Term) => string | undefined): Term | undefined {
    const name = nameOf(modulus);
    const near = name !== undefined && modulus.low > 0n && this.multiples(value, modulus, nameOf);
    if (!near) return undefined;
    const top = near.strict ? near.high - 1n : near.high;
    if (top - near.low >= MAX_QUOTIENTS) return undefined;
    const times = (k: bigint): Term => binary('*', constant(k), modulus);
    const less = (k: bigint): Term => (k < 0n ? binary('+', value, times(-k)) : binary('-', value, times(k)));
    let remainder = less(near.low);
    for (let k = near.low + 1n; k <= top; k++)
      remainder = choice(binary('>=', value, times(k)), less(k), remainder);
    return within(remainder, { low: 0n, high: modulus.high - 1n });
  }

  private multiples(
    term: Term,
    modulus: Term,
    nameOf: (term: Term) => string | undefined,
  ): Multiples | undefined {
    const [own, name] = [nameOf(term), nameOf(modulus)];
    if (own === name) return { low: 1n, high: 1n, strict: false };
    if (this.below.has(`${own} < ${name}`) || (term.low >= 0n && term.high < modulus.low))
      return { low: 0n, high: 1n, strict: true };
    if (term.kind !== 'binary') return undefined;
    const { operator, left, right } = term;
    const [x, y] = [left, right].map((operand) => this.multiples(operand, modulus, nameOf));
    if (x && y && operator === '+')
      return { low: x.low + y.low, high: x.high + y.high, strict: x.strict || y.strict };
    if (x && y && operator === '-') return { low: x.low - y.high, high: x.high - y.low, strict: x.strict };
    const [scaled, by] = left.kind === 'constant' && operator === '*' ? [y, left] : [x, right];
    if (!scaled || by.kind !== 'constant' || by.low <= 0n || (operator !== '*' && operator !== '<<'))
      return undefined;
    const factor = operator === '*' ? by.low : 1n << by.low;
    return { low: scaled.low * factor, high: scaled.high * factor, strict: scaled.strict };
  }

  private order(lower: Compared, upper: Compared, strict: boolean): void {
    const gap = BigInt(strict);
    this.narrow(lower, lower.low, upper.high - gap);
    this.narrow(upper, lower.low + gap, upper.high);
    if (strict && lower.name && upper.name) this.below.add(`${lower.name} < ${upper.name}`);
  }

  private narrow(register: Compared, low: bigint, high: bigint): void {
    if (register.name === undefined) return;
    const known = this.bounds.get(register.name) ?? register;
    this.bounds.set(register.name, { low: greatest(known.low, low), high: least(known.high, high) });
  }
}
