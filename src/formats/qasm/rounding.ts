import { LARGE_ANGLE, PERIOD } from '../../numbers/unitary.js';
import { isDyadic } from '../../numbers/field.js';
import {
  equals,
  fractionOfDecimal,
  fractionOfDouble,
  inexact,
  isLongDecimal,
  printsDyadic,
  product,
  reciprocal,
  sum,
  type Fraction,
} from '../fraction.js';
import { ORDINARY_ERROR, TOLERANCE } from '../../numbers/tolerances.js';
import { errorOf, inPis, OPERATORS, plus, printedMultiple, toNumber, ulp, type Value } from './value.js';

/** A longer calculation counts as rounded. Constants that double one another would take forever. */
const MOST_TERMS = 200;
const LARGEST_EXPONENT = 64;
/** While the bits of a phase and of its exponents number no more, a double holds their product. */
const MOST_BITS = 50;

type Exact = readonly [plain: Fraction, pis: Fraction];
const NOTHING: Fraction = [0n, 1n];

function combine(operator: string, a: Exact, b: Exact): Exact | undefined {
  const scaled = ([plain, pis]: Exact, by: Fraction): Exact => [product(plain, by), product(pis, by)];
  if (operator === '-') return combine('+', a, scaled(b, [-1n, 1n]));
  if (operator === '+') return [sum(a[0], b[0]), sum(a[1], b[1])];
  if (b[1][0] === 0n) return scaled(a, operator === '*' ? b[0] : reciprocal(b[0]));
  if (operator === '*') return a[1][0] === 0n ? scaled(b, a[0]) : undefined;
  return a[0][0] === 0n && b[0][0] === 0n ? [product(a[1], reciprocal(b[1])), NOTHING] : undefined;
}

/** Works a value out in fractions. `asPrinted` takes each decimal that is the print of an exact number as that. */
function workOut(whole: Value, asPrinted: boolean): Exact | undefined {
  let terms = 0;
  const visit = ({ plain, pis, error, origin }: Value): Exact | undefined => {
    if (error === 0) return [fractionOfDouble(plain), fractionOfDouble(pis)];
    if (origin === undefined || ++terms > MOST_TERMS || !Number.isFinite(plain + pis)) return undefined;
    if (typeof origin === 'string') {
      const number = Number(origin);
      const multiple = asPrinted && printedMultiple(number);
      if (multiple) return [NOTHING, fractionOfDouble(multiple)];
      const fraction =
        asPrinted && printsDyadic(origin) ? fractionOfDouble(number) : fractionOfDecimal(origin);
      return fraction && [fraction, NOTHING];
    }
    const [a, b] = [visit(origin.a), visit(origin.b)];
    if (!a || !b) return undefined;
    if (origin.operator !== '**') return combine(origin.operator, a, b);
    const k = origin.b.plain;
    if (errorOf(origin.a) + errorOf(origin.b) > 0 || !Number.isInteger(k) || Math.abs(k) > LARGEST_EXPONENT)
      return undefined;
    const [top, bottom] = k < 0 ? reciprocal(a[0]) : a[0];
    return [[top ** BigInt(Math.abs(k)), bottom ** BigInt(Math.abs(k))], NOTHING];
  };
  return visit(whole);
}

/** Whether the text means exactly `plain + pis·π`, though its doubles may have been rounded on the way. */
function means(a: Value, plain: number, pis: number): boolean {
  return [true, false].some((asPrinted) => {
    const exact = workOut(a, asPrinted);
    return exact !== undefined && equals(exact[0], plain) && equals(exact[1], pis);
  });
}

/** Whether a result of `inPis` is the very angle that the text means. */
export function isExactAngle(a: Value): boolean {
  if (a.error === 0) return true;
  if (typeof a.origin === 'string' && a.pis !== 0) return printedMultiple(a.pis * Math.PI) === a.pis;
  return means(a, 0, a.pis);
}

/** Whether the text says more than a double holds: a term that its sum swallows, or a very long decimal. */
function dropsDigits({ origin }: Value, terms = { left: MOST_TERMS }): boolean {
  if (origin === undefined) return false;
  if (typeof origin === 'string') return isLongDecimal(origin);
  if (terms.left-- === 0) return true;
  const { operator, a, b } = origin;
  if (operator === '+' || operator === '-') {
    const [x, y] = [Math.abs(toNumber(a)), Math.abs(toNumber(b))];
    if (x > 0 && y > 0 && Math.min(x, y) <= ulp(Math.max(x, y))) return true;
  }
  return dropsDigits(a, terms) || dropsDigits(b, terms);
}

/** From the units' place, or the first bit before it, to the last bit. */
function bitsOf(number: number): number {
  const [numerator, denominator] = fractionOfDouble(Math.abs(number));
  return (numerator > denominator ? numerator : denominator).toString(2).length;
}

/** Turns values into angles, and keeps account of what rounding does to them. */
export class Rounding {
  /** Whether a rounded number may pass for exact. */
  rounded = false;
  /** The powers of definitions that are being expanded. They multiply even an ordinary error. */
  repetitions = 0;
  /** By how much, in radians, the angles may have moved in all, beyond their ordinary errors. */
  total = 0;

  constructor(private readonly fail: (cause: string) => never) {}

  /** A gate's angles in units of π, each times the `factors`. The gate is applied `times` times. */
  angles(values: readonly Value[], factors: readonly Value[], times: number): number[] {
    const angles = new Array<number>(values.length);
    for (let i = 0; i < values.length; i++) {
      let angle = inPis(values[i]);
      for (const factor of factors) angle = inPis(OPERATORS['*'](angle, factor));
      if (!Number.isFinite(angle.pis)) this.fail('an angle is not a finite number');
      this.charge(angle.error, times);
      angles[i] = this.settle(angle, values.length > 1 || factors.length > 0);
    }
    // With θ = 0, φ and λ become one angle.
    if (values.length >= 3 && angles[0] === 0 && !(isDyadic(angles[1]) && isDyadic(angles[2]))) {
      const turn = plus(angles[1], angles[2]);
      this.rounded ||= isDyadic(turn) && !means(OPERATORS['+'](values[1], values[2]), 0, turn);
    }
    return angles;
  }

  /** Accounts for the exponents of `pow`. Fractional ones multiply the errors of the gate's `values`. */
  exponents(exponents: readonly Value[], values: readonly Value[]): void {
    const numbers = exponents.map(toNumber);
    const whole = numbers.every(Number.isInteger);
    if (whole && exponents.every((k) => errorOf(k) === 0)) return;
    const growth = (without: number): number =>
      numbers.reduce((all, k, i) => (i === without ? all : all * Math.max(1, Math.abs(k))), 1);
    exponents.forEach((k, i) => {
      this.charge(Math.PI * errorOf(k) * growth(i), 1);
      this.rounded ||= errorOf(k) > 0 && !means(k, numbers[i], 0);
    });
    if (whole) return;
    const angles = values.map(inPis);
    const bits = [...numbers, ...angles.map(({ pis }) => pis % PERIOD)].map(bitsOf);
    const isLossless =
      bits.reduce((all, each) => all + each) <= MOST_BITS && (angles.length < 2 || angles[0].pis === 0);
    const error = angles.reduce((all, each) => all + each.error, isLossless ? 0 : Math.PI * ulp(PERIOD));
    this.charge(error * growth(-1), 1);
    this.rounded ||= !isLossless || !angles.every(isExactAngle);
    if (angles.length !== 1) return;
    const [{ pis, error: own }] = angles;
    const cut = Math.round(pis);
    if (cut !== 0 && Math.abs(pis - cut) <= own / Math.PI && !isExactAngle(angles[0]))
      this.fail('the power jumps at a multiple of π, and rounding hides on which side of it this angle is');
  }

  /** Adds an error, in radians, to the file's total. */
  charge(error: number, times: number): void {
    const count = Math.abs(times);
    if (count === 0 || (error <= ORDINARY_ERROR && count === 1 && this.repetitions === 0)) return;
    if ((this.total += error * count) <= TOLERANCE) return;
    const size = Number.isFinite(this.total) ? `by ${this.total.toExponential(0)}` : 'by any amount';
    this.fail(
      `rounding may have moved the angles so far ${size}, which is more than the tolerance of ${TOLERANCE}: ` +
        'write large angles and powers with exact multiples of pi, or reduce them',
    );
  }

  /** `reduces` is for an angle that may go into a sum, where a large one would swallow the others. */
  private settle(angle: Value, reduces: boolean): number {
    const { pis } = angle;
    const reduced = (reduces && Math.abs(pis) > LARGE_ANGLE ? pis % PERIOD : pis) + 0;
    if (!isDyadic(reduced)) {
      // Equal doubles cancel exactly, even where they stand for no multiple of π/2^k.
      this.rounded ||= dropsDigits(angle);
      return reduced;
    }
    if (isExactAngle(angle)) return reduced;
    // The last bit of a large angle is too much to give away.
    if (!reduces && Math.abs(pis) > LARGE_ANGLE) return this.settle(angle, true);
    // One arbitrary angle in 2,000 ends in enough zeros by chance. Its last bit is all that it needs.
    if (printedMultiple(reduced * Math.PI) === undefined) return inexact(reduced);
    this.rounded = true;
    // Fractions show that the angle is another one. They say nothing of a function's result, as in 2*acos(0).
    return workOut(angle, false) ? inexact(reduced) : reduced;
  }
}
