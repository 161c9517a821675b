// Makes terms: each gets the interval of its values, and one that has a single value is that constant.
import type { BinaryOperator, Interval, Term, UnaryOperator } from './words.js';

export const least = (...values: bigint[]): bigint => values.reduce((x, y) => (y < x ? y : x));
export const greatest = (...values: bigint[]): bigint => values.reduce((x, y) => (y > x ? y : x));

/** The bits of a number without its sign: 0 for 0 and for −1. */
export function bitLength(value: bigint): number {
  const digits = (value < 0n ? ~value : value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

/** The bits that hold every value of an interval; in two's complement if some are negative. */
export function widthOf({ low, high }: Interval): number {
  return Math.max(bitLength(low), bitLength(high)) + Number(low < 0n);
}

export function floorDivide(x: bigint, y: bigint): bigint {
  return x / y - (x % y !== 0n && x < 0n !== y < 0n ? 1n : 0n);
}

export const constant = (value: bigint): Term => ({ kind: 'constant', low: value, high: value });

const span = (...values: bigint[]): Interval => ({ low: least(...values), high: greatest(...values) });
const unsigned = (width: number): Interval => ({ low: 0n, high: (1n << BigInt(width)) - 1n });
const folded = (term: Term): Term => (term.low === term.high ? constant(term.low) : term);
const is = (term: Term, value: bigint): boolean => term.low === value && term.high === value;
const truth = (may: boolean, must: boolean): Interval => ({ low: BigInt(must), high: BigInt(may) });
const mustHold = ({ low, high }: Interval): boolean => low > 0n || high < 0n;
const mayHold = ({ low, high }: Interval): boolean => low !== 0n || high !== 0n;

/** The part of an interval in which a shift, or the bits of a number, are defined. */
export const notNegative = ({ low, high }: Interval): Interval => span(greatest(0n, low), greatest(0n, high));

/** The term, which is known to lie in `bounds` too. */
export function within(term: Term, bounds: Interval): Term {
  const [low, high] = [greatest(term.low, bounds.low), least(term.high, bounds.high)];
  return low > high ? term : folded({ ...term, low, high });
}

function atCorners(x: Interval, ys: readonly bigint[], apply: (x: bigint, y: bigint) => bigint): Interval {
  return span(...ys.flatMap((y) => [apply(x.low, y), apply(x.high, y)]));
}

function quotients(x: Interval, { low, high }: Interval): Interval {
  const divisors = [low, high, -1n, 1n].filter((y) => y !== 0n && low <= y && y <= high);
  return divisors.length === 0 ? span(0n) : atCorners(x, divisors, floorDivide);
}

function remainders(x: Interval, y: Interval): Interval {
  const quotient = quotients(x, y);
  if (y.low === y.high && quotient.low === quotient.high)
    return span(x.low - quotient.low * y.low, x.high - quotient.low * y.low);
  const high = greatest(0n, y.high - 1n);
  return { low: least(0n, y.low + 1n), high: x.low >= 0n ? least(high, x.high) : high };
}

function bitwise(operator: '&' | '|' | '^', x: Interval, y: Interval): Interval {
  if (x.low === x.high && y.low === y.high)
    return span(operator === '&' ? x.low & y.low : operator === '|' ? x.low | y.low : x.low ^ y.low);
  const masks = [x, y].filter(({ low }) => low >= 0n).map(({ high }) => high);
  if (operator === '&' && masks.length > 0) return span(0n, least(...masks));
  const { high } = unsigned(Math.max(...[x.low, x.high, y.low, y.high].map(bitLength)));
  return { low: masks.length === 2 ? 0n : ~high, high };
}

function intervalOf(operator: BinaryOperator, x: Interval, y: Interval): Interval {
  switch (operator) {
    case '+':
      return span(x.low + y.low, x.high + y.high);
    case '-':
      return span(x.low - y.high, x.high - y.low);
    case '*':
      return atCorners(x, [y.low, y.high], (p, q) => p * q);
    case '/':
      return quotients(x, y);
    case '%':
      return remainders(x, y);
    case '<<':
    case '>>': {
      const { low, high } = notNegative(y);
      const farthest = BigInt(widthOf(x));
      return atCorners(x, [low, high], (p, q) => (operator === '<<' ? p << q : p >> least(q, farthest)));
    }
    case '&':
    case '|':
    case '^':
      return bitwise(operator, x, y);
    case '<':
      return truth(x.low < y.high, x.high < y.low);
    case '<=':
      return truth(x.low <= y.high, x.high <= y.low);
    case '>':
      return intervalOf('<', y, x);
    case '>=':
      return intervalOf('<=', y, x);
    case '==':
      return truth(x.low <= y.high && y.low <= x.high, x.low === y.high && x.high === y.low);
    case '!=': {
      const { low, high } = intervalOf('==', x, y);
      return { low: 1n - high, high: 1n - low };
    }
    case '&&':
      return truth(mayHold(x) && mayHold(y), mustHold(x) && mustHold(y));
    case '||':
      return truth(mayHold(x) || mayHold(y), mustHold(x) || mustHold(y));
  }
}

/** Where `right` is a divisor of 0 or a negative shift, the term may have any value. */
export function binary(operator: BinaryOperator, left: Term, right: Term): Term {
  if (is(right, 0n) && ['+', '-', '|', '^', '<<', '>>'].includes(operator)) return left;
  if (is(left, 0n) && ['+', '|', '^'].includes(operator)) return right;
  if (is(right, 1n) && (operator === '*' || operator === '/')) return left;
  if (is(left, 1n) && operator === '*') return right;
  if (operator === '%' && left.low >= 0n && left.high < right.low) return left;
  if (right.kind === 'constant' && right.low > 0n && (right.low & (right.low - 1n)) === 0n) {
    const exponent = bitLength(right.low) - 1;
    if (operator === '%') return bitsOf(left, 0, exponent);
    if (operator === '/') return binary('>>', left, constant(BigInt(exponent)));
  }
  return folded({ kind: 'binary', operator, left, right, ...intervalOf(operator, left, right) });
}

export function unary(operator: UnaryOperator, operand: Term): Term {
  const { low, high } = operand;
  const ones = (): Interval =>
    low === high
      ? span(BigInt(low.toString(2).replace(/[^1]/g, '').length))
      : span(0n, BigInt(bitLength(greatest(0n, high))));
  const interval = {
    '-': () => span(-low, -high),
    '~': () => span(~low, ~high),
    '!': () => truth(!mustHold(operand), !mayHold(operand)),
    popcount: ones,
  }[operator]();
  return folded({ kind: 'unary', operator, operand, ...interval });
}

export function bitsOf(operand: Term, from: number, width: number): Term {
  if (from === 0 && operand.low >= 0n && widthOf(operand) <= width) return operand;
  const [low, high] = [operand.low, operand.high].map((value) => value >> BigInt(from));
  const wraps = low >> BigInt(width) !== high >> BigInt(width);
  const interval = wraps ? unsigned(width) : span(BigInt.asUintN(width, low), BigInt.asUintN(width, high));
  return folded({ kind: 'bits', operand, from, width, ...interval });
}

export function choice(condition: Term, left: Term, right: Term): Term {
  if (mustHold(condition)) return left;
  if (!mayHold(condition)) return right;
  return folded({
    kind: 'choice',
    condition,
    left,
    right,
    ...span(left.low, left.high, right.low, right.high),
  });
}

export function gfmul(left: Term, right: Term, modulus: bigint): Term {
  const degree = bitLength(modulus) - 1;
  if (left.kind !== 'constant' || right.kind !== 'constant')
    return { kind: 'gfmul', left, right, modulus, ...unsigned(degree) };
  let product = 0n;
  for (const digit of greatest(0n, left.low).toString(2))
    product = (product << 1n) ^ (digit === '1' ? greatest(0n, right.low) : 0n);
  while (bitLength(product) > degree) product ^= modulus << BigInt(bitLength(product) - 1 - degree);
  return constant(product);
}
