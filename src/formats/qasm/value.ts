import { isDyadic } from '../../qmdd/field.js';

/** The number `plain + pis·π`. Keeping the parts apart keeps every multiple of π/2^k exact. */
export interface Value {
  readonly plain: number;
  readonly pis: number;
  /** Whether its type is a whole number's, as that of `2` is and that of `2.0` is not. */
  readonly isInteger: boolean;
}

/** Compilers print π/4 as 0.785398163397448, with 15 digits or more. */
const PRINTING_ERROR = 1e-14;
/** With more bits, an arbitrary angle would too often pass for a multiple of π/2^k. */
const EXACT_BITS = 16;
const SPLITTER = 2 ** (53 - EXACT_BITS) + 1;

export function value(plain: number, pis = 0): Value {
  return { plain, pis, isInteger: false };
}

export function integer(plain: number): Value {
  return { plain, pis: 0, isInteger: true };
}

export function toNumber({ plain, pis }: Value): number {
  return plain + pis * Math.PI;
}

/** A rounded number with its last bit set if need be, so that no proof takes it for an exact m/2^k. */
export function inexact(rounded: number): number {
  return isDyadic(rounded) ? rounded * (1 + Number.EPSILON) : rounded;
}

/** A sum that does not pass for exact by accident, as 1 + 2^-80 and the 2^-55 left of 1/2 − 1/3 − 1/6 would. */
export function plus(a: number, b: number): number {
  const sum = a + b;
  const isExact =
    isDyadic(a) && isDyadic(b) ? sum - a === b && sum - b === a : Number.isInteger(sum * 2 ** EXACT_BITS);
  return isExact ? sum : inexact(sum);
}

/** The value in units of π. A decimal that spells a multiple of π/2^k is taken as that multiple. */
export function toAngle({ plain, pis }: Value): number {
  if (plain === 0) return pis + 0;
  const angle = plain / Math.PI;
  // Veltkamp's splitting rounds to that many significant bits.
  const nearest = angle * SPLITTER - (angle * SPLITTER - angle);
  return plus(pis, Math.abs(nearest - angle) <= PRINTING_ERROR * Math.abs(angle) ? nearest : angle);
}

function multiply(a: Value, b: Value): Value {
  if (b.pis === 0) return value(a.plain * b.plain, a.pis * b.plain);
  return a.pis === 0 ? multiply(b, a) : value(toNumber(a) * toNumber(b));
}

function divide(a: Value, b: Value): Value {
  if (b.pis === 0) return value(a.plain / b.plain, a.pis / b.plain);
  return value(a.plain === 0 && b.plain === 0 ? a.pis / b.pis : toNumber(a) / toNumber(b));
}

export const OPERATORS: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  '+': (a, b) => value(plus(a.plain, b.plain), plus(a.pis, b.pis)),
  '-': (a, b) => value(plus(a.plain, -b.plain), plus(a.pis, -b.pis)),
  '*': multiply,
  '/': divide,
  '%': (a, b) => value(toNumber(a) % toNumber(b)),
  '**': (a, b) => value(toNumber(a) ** toNumber(b)),
};

export const CONSTANTS: ReadonlyMap<string, Value> = new Map([
  ['pi', value(0, 1)],
  ['π', value(0, 1)],
  ['tau', value(0, 2)],
  ['τ', value(0, 2)],
  ['euler', value(Math.E)],
  ['ℇ', value(Math.E)],
]);

export const FUNCTIONS: ReadonlyMap<string, (x: number) => number> = new Map([
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'sqrt', 'floor'] as const).map(
    (name) => [name, Math[name]] as const,
  ),
  ['arcsin', Math.asin],
  ['arccos', Math.acos],
  ['arctan', Math.atan],
  ['ln', Math.log],
  ['ceiling', Math.ceil],
]);
