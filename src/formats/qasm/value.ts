import { LARGE_ANGLE } from '../../numbers/unitary.js';
import { isDyadic } from '../../numbers/field.js';
import { equals, fractionOfDecimal, inexact } from '../fraction.js';
import { PRINTING_ERROR } from '../../numbers/tolerances.js';

/** How a number came about: a decimal, or an operation. */
export type Origin = string | { readonly operator: string; readonly a: Value; readonly b: Value };

/** A declared type whose arithmetic wraps or rounds. */
export interface NumberType {
  readonly name: 'angle' | 'float' | 'int' | 'uint';
  readonly bits?: number;
}

/** The number `plain + pis·π`. Keeping the parts apart keeps every multiple of π/2^k exact. */
export interface Value {
  readonly plain: number;
  readonly pis: number;
  /** Whether its type is a whole number's, as that of `2` is and that of `2.0` is not. */
  readonly isInteger: boolean;
  /** A bound on its distance from the number that the text means. */
  readonly error: number;
  /** Where there is an error: what it takes to work the number out exactly, if that is possible. */
  readonly origin: Origin | undefined;
  readonly type?: NumberType;
  /** The factor of each free parameter that is added to it. Only `parameters.ts` calculates with these. */
  readonly terms?: ReadonlyMap<string, Value>;
}

/** With more bits, an arbitrary angle would too often pass for a multiple of π/2^k. */
const EXACT_BITS = 16;
/** Below this, the error of a product can itself underflow. */
const TINY = 2 ** -1000;

export function value(plain: number, pis = 0, error = 0, origin?: Origin): Value {
  return { plain, pis, isInteger: false, error, origin: error === 0 ? undefined : origin };
}

export function integer(plain: number, error = 0, origin?: Origin): Value {
  return { plain, pis: 0, isInteger: true, error, origin: error === 0 ? undefined : origin };
}

export function toNumber({ plain, pis }: Value): number {
  return plain + pis * Math.PI;
}

/** At least the distance to the next double. */
export function ulp(number: number): number {
  return Math.max(Math.abs(number) * Number.EPSILON, TINY);
}

/** The error of `toNumber`. */
export function errorOf(a: Value): number {
  return a.pis === 0 ? a.error : a.error + ulp(a.plain) + ulp(a.pis * Math.PI);
}

export function literal(text: string): Value {
  const direct = Number(text);
  // Most numbers are a compiler's arbitrary angles, and need no more thought.
  if (direct < LARGE_ANGLE && !isDyadic(direct)) return value(direct, 0, ulp(direct) / 2, text);
  const digits = Number.isNaN(direct) ? text.replaceAll('_', '') : text;
  const number = digits === text ? direct : Number(digits);
  const isInteger = Number.isInteger(number) && !/[.e]/i.test(digits);
  // Two decimals of at most 15 digits never share a double.
  const isShort = digits.length <= 15 && number < 1e5 && Number.isInteger(number * 1024) && number > 0;
  const isExact =
    isShort ||
    (isInteger && Number.isSafeInteger(number)) ||
    digits === '0.0' ||
    ((number > LARGE_ANGLE || isDyadic(number)) && equals(fractionOfDecimal(digits), number));
  const error = isExact ? 0 : ulp(number) / 2;
  return isInteger ? integer(number, error, digits) : value(number, 0, error, digits);
}

/** A sum that does not pass for exact by accident, as 1 + 2^-80 and the 2^-55 left of 1/2 − 1/3 − 1/6 would. */
export function plus(a: number, b: number): number {
  const sum = a + b;
  const isExact =
    isDyadic(a) && isDyadic(b) ? sum - a === b && sum - b === a : Number.isInteger(sum * 2 ** EXACT_BITS);
  return isExact ? sum : inexact(sum);
}

/** Veltkamp's splitting: the number rounded to that many significant bits. */
function leading(number: number, bits: number): number {
  const spread = number * (2 ** (53 - bits) + 1);
  return spread - (spread - number);
}

/** The multiple of π/2^k that a number is the print of, in units of π. */
export function printedMultiple(number: number): number | undefined {
  const angle = number / Math.PI;
  const nearest = leading(angle, EXACT_BITS);
  return Math.abs(nearest - angle) <= PRINTING_ERROR * Math.abs(angle) ? nearest : undefined;
}

/** The same number as a multiple of π alone. A decimal that spells a multiple of π/2^k is taken as that. */
export function inPis(a: Value): Value {
  if (a.plain === 0) return a;
  const quotient = a.plain / Math.PI;
  const angle = printedMultiple(a.plain) ?? quotient;
  const pis = a.pis === 0 ? angle : plus(a.pis, angle);
  const moved = Math.abs(angle - quotient) + ulp(quotient) + sumError(a.pis, angle, pis);
  return value(0, pis, a.error + Math.PI * moved, a.error === 0 ? { operator: '+', a, b: ZERO } : a.origin);
}

/** Knuth's two-sum gives what a sum lost. */
function sumError(a: number, b: number, result: number): number {
  const sum = a + b;
  const part = sum - a;
  return Math.abs(a - (sum - part) + (b - part)) + Math.abs(result - sum);
}

/** Dekker's two-product gives what a product lost. */
function productError(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const result = a * b;
  if (Math.abs(result) < TINY) return TINY;
  const x = leading(a, 26);
  const y = leading(b, 26);
  const lost = Math.abs(x * y - result + x * (b - y) + (a - x) * y + (a - x) * (b - y));
  return Number.isNaN(lost) ? ulp(result) : lost;
}

function quotientError(a: number, b: number): number {
  const result = a / b;
  return a === 0 || (result * b === a && productError(result, b) === 0) ? 0 : ulp(result) / 2;
}

function add(operator: '+' | '-', a: Value, b: Value): Value {
  const sign = operator === '+' ? 1 : -1;
  // Whole numbers must stay whole.
  const plain = a.isInteger && b.isInteger ? a.plain + sign * b.plain : plus(a.plain, sign * b.plain);
  const pis = plus(a.pis, sign * b.pis);
  const lost = sumError(a.plain, sign * b.plain, plain) + Math.PI * sumError(a.pis, sign * b.pis, pis);
  return value(plain, pis, a.error + b.error + lost, { operator, a, b });
}

function multiply(a: Value, b: Value): Value {
  if (b.pis !== 0 && a.pis === 0) return multiply(b, a);
  const x = toNumber(a);
  const y = toNumber(b);
  if (b.pis !== 0) return value(x * y, 0, errorOf(a) * Math.abs(y) + errorOf(b) * Math.abs(x) + ulp(x * y));
  const lost = productError(a.plain, y) + Math.PI * productError(a.pis, y);
  const carried = a.error * Math.abs(y) + b.error * (Math.abs(x) + a.error);
  return value(a.plain * y, a.pis * y, atLeastTiny(carried, a, b) + lost, { operator: '*', a, b });
}

/** An error must not underflow to 0, which would mean exact. */
function atLeastTiny(error: number, a: Value, b: Value): number {
  return a.error === 0 && b.error === 0 ? 0 : Math.max(error, TINY);
}

function divide(a: Value, b: Value): Value {
  const origin = { operator: '/', a, b };
  const x = toNumber(a);
  const y = toNumber(b);
  // As in the last rotations of a Fourier transform on over a thousand qubits.
  if (Math.abs(y) === Infinity) return value(x / y, 0, TINY * Math.max(1, Math.abs(x)));
  const slack = Math.max(0, Math.abs(y) - b.error);
  const carried = atLeastTiny((a.error + Math.abs(x / y) * b.error) / slack, a, b);
  if (b.pis === 0) {
    const lost = quotientError(a.plain, y) + Math.PI * quotientError(a.pis, y);
    return value(a.plain / y, a.pis / y, carried + lost, origin);
  }
  if (a.plain === 0 && b.plain === 0)
    return value(a.pis / b.pis, 0, carried + quotientError(a.pis, b.pis), origin);
  return value(x / y, 0, (errorOf(a) + Math.abs(x / y) * errorOf(b)) / slack + ulp(x / y), origin);
}

function remainder(a: Value, b: Value): Value {
  const [x, y] = [toNumber(a), toNumber(b)];
  const turns = Math.abs(Math.trunc(x / y));
  return a.plain === 0 && b.plain === 0
    ? value(0, a.pis % b.pis, a.error + turns * b.error)
    : value(x % y, 0, errorOf(a) + turns * errorOf(b));
}

/** How far a function's result can move when its argument has this error. */
function spread(apply: (x: number) => number, x: number, error: number): number {
  if (error === 0) return 0;
  const step = Math.max(error, ulp(x));
  // A side that is outside the function's domain does not count.
  return Math.max(...[x - step, x + step].map((near) => Math.abs(apply(near) - apply(x)) || 0), TINY);
}

function power(a: Value, b: Value): Value {
  const [x, y] = [toNumber(a), toNumber(b)];
  const result = x ** y;
  const carried = spread((base) => base ** y, x, errorOf(a)) + spread((k) => x ** k, y, errorOf(b));
  const staysWhole = Number.isInteger(x) && y >= 0 && Number.isSafeInteger(result);
  const onlyShifts = leading(x, 1) === x && result !== 0 && Number.isFinite(result);
  const lost = Number.isInteger(y) && (staysWhole || onlyShifts) ? 0 : ulp(result);
  return value(result, 0, carried + lost, { operator: '**', a, b });
}

export const ZERO = integer(0);

export const OPERATORS: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  '+': (a, b) => add('+', a, b),
  // A negated decimal is a decimal, and is as common.
  '-': (a, b) =>
    a === ZERO && typeof b.origin === 'string' && b.origin[0] !== '-'
      ? value(0 - b.plain, 0 - b.pis, b.error, `-${b.origin}`)
      : add('-', a, b),
  '*': multiply,
  '/': divide,
  '%': remainder,
  '**': power,
};

const EULER = value(Math.E, 0, ulp(Math.E));

export const CONSTANTS: ReadonlyMap<string, Value> = new Map([
  ['pi', value(0, 1)],
  ['π', value(0, 1)],
  ['tau', value(0, 2)],
  ['τ', value(0, 2)],
  ['euler', EULER],
  ['ℇ', EULER],
]);

function smooth(apply: (x: number) => number): (a: Value) => Value {
  return (a) => {
    const [x, error] = [toNumber(a), errorOf(a)];
    const result = apply(x);
    const isExact =
      apply === Math.sqrt
        ? result * result === x && productError(result, result) === 0
        : (x === 0 || x === 1) && Number.isInteger(result);
    // Over a long step, the ends say nothing of a periodic function.
    const carried = error > 1e-3 ? Infinity : spread(apply, x, error);
    return value(result, 0, carried + (isExact ? 0 : ulp(result)));
  };
}

/** At a step, the double decides, as it does in other tools; but the result is then not exact. */
function stepped(apply: (x: number) => number): (a: Value) => Value {
  return (a) => {
    const [x, error] = [toNumber(a), errorOf(a)];
    return value(apply(x), 0, spread(apply, x, error) < 1 ? 0 : error);
  };
}

export const FUNCTIONS: ReadonlyMap<string, (a: Value) => Value> = new Map([
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'sqrt'] as const).map(
    (name) => [name, smooth(Math[name])] as const,
  ),
  ['arcsin', smooth(Math.asin)],
  ['arccos', smooth(Math.acos)],
  ['arctan', smooth(Math.atan)],
  ['ln', smooth(Math.log)],
  ['floor', stepped(Math.floor)],
  ['ceiling', stepped(Math.ceil)],
]);
