import type { ComplexParts } from '../numbers/field.js';
import { SHOWN_NUMBER } from '../numbers/tolerances.js';

const LARGEST_DENOMINATOR = 1024;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < SHOWN_NUMBER;
const decimal = (value: number): string => String(Number(value.toPrecision(4))).replace('-', '−');

/** The least denominator that makes every value a whole number, which is 0 only if the value is. */
function denominatorOf(...values: number[]): number | undefined {
  const tiny = Math.max(...values.map(Math.abs)) < 0.5 / LARGEST_DENOMINATOR;
  for (let denominator = 1; !tiny && denominator <= LARGEST_DENOMINATOR; denominator++) {
    if (values.every((value) => isWhole(value * denominator))) return denominator;
  }
  return undefined;
}

/** `3π`, `−i`. */
export function multiple(factor: number, unit: string): string {
  return decimal(factor).replace(/^(−?)1$/, '$1') + unit;
}

/** An angle in units of π: `π/4`, `−3π/8`, `0.1234π`. */
export function angleText(angle: number): string {
  if (angle === 0) return '0';
  const denominator = Number.isSafeInteger(1 / angle) ? Math.abs(1 / angle) : denominatorOf(angle);
  if (!denominator) return `${decimal(angle)}π`;
  return multiple(Math.round(angle * denominator), 'π') + (denominator > 1 ? `/${denominator}` : '');
}

function cartesian(re: number, im: number): string {
  if (im === 0) return decimal(re);
  return re === 0 ? multiple(im, 'i') : `${decimal(re)}${im > 0 ? '+' : ''}${multiple(im, 'i')}`;
}

/** A complex number, as a fraction where it is one: `−i`, `(1+i)/2`, `1/√2`, `exp(iπ/8)`, `0.9553+0.2955i`. */
export function complexText({ re, im }: ComplexParts): string {
  for (const root of [1, Math.SQRT2]) {
    const denominator = denominatorOf(re * root, im * root);
    if (!denominator) continue;
    const [a, b] = [re, im].map((part) => Math.round(part * root * denominator));
    const below = root === 1 ? `${denominator}` : denominator === 1 ? '√2' : `(${denominator}√2)`;
    if (below === '1') return cartesian(a, b);
    return `${a !== 0 && b !== 0 ? `(${cartesian(a, b)})` : cartesian(a, b)}/${below}`;
  }
  const size = Math.hypot(re, im);
  const angle = Math.atan2(im, re) / Math.PI;
  if (Math.abs(size - 1) < SHOWN_NUMBER && denominatorOf(angle)) {
    return `exp(${angleText(angle).replace('π', 'iπ')})`;
  }
  const [a, b] = [re, im].map((part) => (Math.abs(part) < SHOWN_NUMBER * size ? 0 : part));
  return cartesian(a, b);
}
