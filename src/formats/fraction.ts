// Exact arithmetic, for the few numbers of a file whose doubles leave a doubt.
import { isDyadic } from '../numbers/field.js';

/** Not in lowest terms. */
export type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Far beyond the range of a double, and small enough to keep the arithmetic quick. */
const MOST_DIGITS = 2000;

export function fractionOfDouble(number: number): Fraction {
  let shift = 0;
  for (; Number.isFinite(number) && !Number.isInteger(number); shift++) number *= 2;
  return [BigInt(number), 1n << BigInt(shift)];
}

/** Undefined if the decimal is absurdly long, large or small. */
export function fractionOfDecimal(text: string): Fraction | undefined {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const shift = Number(exponent) - decimals.length;
  if (mantissa.length + Math.abs(shift) > MOST_DIGITS) return undefined;
  const [digits, scale] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(shift))];
  return shift < 0 ? [digits, scale] : [digits * scale, 1n];
}

export function sum([a, b]: Fraction, [c, d]: Fraction): Fraction {
  return [a * d + c * b, b * d];
}

export function product([a, b]: Fraction, [c, d]: Fraction): Fraction {
  return [a * c, b * d];
}

export function reciprocal([a, b]: Fraction): Fraction {
  return [b, a];
}

export function equals(fraction: Fraction | undefined, number: number): boolean {
  if (!fraction || fraction[1] === 0n || !Number.isFinite(number)) return false;
  const [numerator, denominator] = fractionOfDouble(number);
  return fraction[0] * denominator === numerator * fraction[1];
}

/** Whether a decimal is how programs print some m/2^k, as 9.313225746154785e-10 is for 2^-30. */
export function printsDyadic(text: string): boolean {
  const number = Number(text);
  if (!isDyadic(number) || Number.isInteger(number)) return false;
  if (text === String(number)) return true;
  const [written, shortest] = [text, String(number)].map(fractionOfDecimal);
  return !!written && !!shortest && written[0] * shortest[1] === shortest[0] * written[1];
}

/** Whether a decimal has more than the 17 significant digits that tell doubles apart. */
export function isLongDecimal(text: string): boolean {
  return text.length > 18 && /^[-+0.]*[1-9](?:\.?\d){16}[\d.]*[1-9]/.test(text);
}

/** A rounded number with its last bit set if need be, so that no proof takes it for an exact m/2^k. */
export function inexact(rounded: number): number {
  return isDyadic(rounded) ? rounded * (1 + Number.EPSILON) : rounded;
}
