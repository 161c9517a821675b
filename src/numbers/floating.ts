import { ROUNDING } from './tolerances.js';
import { WeightOverflow, type ComplexParts, type Field } from './field.js';

/** Sizes from 1/LARGEST to LARGEST can be multiplied and squared within a double's range. */
const LARGEST = 1e150;

const ZERO: ComplexParts = { re: 0, im: 0 };
const QUARTER_TURNS: readonly ComplexParts[] = [
  { re: 1, im: 0 },
  { re: 0, im: 1 },
  { re: -1, im: 0 },
  { re: 0, im: -1 },
];

const sizeOf = (re: number, im: number): number => Math.abs(re) + Math.abs(im);

/** @throws {@link WeightOverflow} if further arithmetic on `x` could leave a double's range. */
export function checkRange(x: ComplexParts): void {
  const size = sizeOf(x.re, x.im);
  if (!(size > 1 / LARGEST && size < LARGEST)) {
    throw new WeightOverflow('an amplitude is outside the range of floating point');
  }
}

/** Complex doubles, in which a sum that cancels to within {@link ROUNDING} is zero. */
export const FLOATING: Field<ComplexParts> = {
  exact: false,
  zero: ZERO,
  one: QUARTER_TURNS[0],
  real: (re) => ({ re, im: 0 }),
  root(angle) {
    const reduced = angle % 2;
    if (Number.isInteger(2 * reduced)) return QUARTER_TURNS[(2 * reduced) & 3];
    return { re: Math.cos(Math.PI * reduced), im: Math.sin(Math.PI * reduced) };
  },
  isZero: (x) => x.re === 0 && x.im === 0,
  add(x, y) {
    const re = x.re + y.re;
    const im = x.im + y.im;
    return sizeOf(re, im) <= ROUNDING * sizeOf(x.re, x.im) ? ZERO : { re, im };
  },
  multiply: (x, y) => ({ re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re }),
  negate: (x) => ({ re: 0 - x.re, im: 0 - x.im }),
  conjugate: (x) => ({ re: x.re, im: 0 - x.im }),
  invert({ re, im }) {
    const norm = re * re + im * im;
    return { re: re / norm, im: (0 - im) / norm };
  },
  approximate: (x) => x,
};
