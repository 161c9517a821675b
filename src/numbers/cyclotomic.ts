import { WeightOverflow, type ComplexParts, type Field } from './field.js';
import { FLOATING } from './floating.js';

/**
 * Σ coefficients[j] · ζ^powers[j] / denominator, where ζ = e^(iπ/2^order). The powers ascend and
 * lie below 2^order, where they are linearly independent; the order is the lowest possible and the
 * fraction is reduced. So equal numbers have equal fields. Only the non-zero terms are stored,
 * which makes π/2^30 as cheap as π/4.
 */
export interface Cyclotomic {
  readonly order: number;
  readonly powers: readonly bigint[];
  readonly coefficients: readonly bigint[];
  readonly denominator: bigint;
}

/** These bound the time of one product, in which no budget is polled, to some tens of milliseconds. */
const MAX_TERMS = 256;
const MAX_DENOMINATOR = 1n << 32768n;
const MAX_ODD_DENOMINATOR = 1n << 256n;
/** 1/(1 + ζ) has 2^order terms. Raising this keeps more diagrams canonical, with longer weights. */
const MAX_INVERSE_TERMS = 16;

const ZERO: Cyclotomic = { order: 0, powers: [], coefficients: [], denominator: 1n };
const ONE: Cyclotomic = { order: 0, powers: [0n], coefficients: [1n], denominator: 1n };

type Terms = Map<bigint, bigint>;

const oddPart = (n: bigint): bigint => n / (n & -n);

/** For a positive b. Its twos are taken out first: they are most of it, and Euclid is slow on long numbers. */
function gcd(a: bigint, b: bigint): bigint {
  const twos = (a | b) & -(a | b);
  for (b = oddPart(b); b !== 0n;) [a, b] = [b, a % b];
  return twos * (a < 0n ? -a : a);
}

/** Adds coefficient · ζ^power, for a power below twice `halfTurn` = 2^order. */
function addTerm(terms: Terms, halfTurn: bigint, power: bigint, coefficient: bigint): void {
  if (power < halfTurn) terms.set(power, (terms.get(power) ?? 0n) + coefficient);
  else terms.set(power - halfTurn, (terms.get(power - halfTurn) ?? 0n) - coefficient);
}

function normalised(order: number, terms: Terms, denominator: bigint): Cyclotomic {
  const powers: bigint[] = [];
  let common = denominator;
  let powerBits = 1n << BigInt(order);
  for (const [power, coefficient] of terms) {
    if (coefficient === 0n) continue;
    powers.push(power);
    powerBits |= power;
    if (common !== 1n) common = gcd(coefficient, common);
  }
  if (powers.length === 0) return ZERO;
  const reduced = denominator / common;
  if (powers.length > MAX_TERMS || reduced > MAX_DENOMINATOR || oddPart(reduced) > MAX_ODD_DENOMINATOR) {
    throw new WeightOverflow('an exact amplitude has grown too long');
  }
  powers.sort((p, q) => (p < q ? -1 : 1));
  const spare = powerBits & -powerBits;
  return {
    order: order - (spare.toString(2).length - 1),
    powers: spare === 1n ? powers : powers.map((power) => power / spare),
    coefficients: powers.map((power) => (terms.get(power) as bigint) / common),
    denominator: reduced,
  };
}

/** Σ coefficient · ζ^power / denominator, for powers below 2^order and a positive denominator. */
export function cyclotomicOf(
  order: number,
  parts: Iterable<readonly [power: bigint, coefficient: bigint]>,
  denominator: bigint,
): Cyclotomic {
  const terms: Terms = new Map();
  for (const [power, coefficient] of parts) addTerm(terms, 1n << BigInt(order), power, coefficient);
  return normalised(order, terms, denominator);
}

function powersAt(x: Cyclotomic, order: number): readonly bigint[] {
  return order === x.order ? x.powers : x.powers.map((power) => power << BigInt(order - x.order));
}

function add(x: Cyclotomic, y: Cyclotomic): Cyclotomic {
  if (x === ZERO) return y;
  if (y === ZERO) return x;
  const order = Math.max(x.order, y.order);
  const common = gcd(x.denominator, y.denominator);
  const [scaleX, scaleY] = [y.denominator / common, x.denominator / common];
  const terms: Terms = new Map();
  powersAt(x, order).forEach((power, j) => terms.set(power, x.coefficients[j] * scaleX));
  powersAt(y, order).forEach((power, j) => {
    terms.set(power, (terms.get(power) ?? 0n) + y.coefficients[j] * scaleY);
  });
  return normalised(order, terms, x.denominator * scaleX);
}

function multiply(x: Cyclotomic, y: Cyclotomic): Cyclotomic {
  if (x === ONE || y === ZERO) return y;
  if (y === ONE || x === ZERO) return x;
  const order = Math.max(x.order, y.order);
  const halfTurn = 1n << BigInt(order);
  const [powersX, powersY] = [powersAt(x, order), powersAt(y, order)];
  const terms: Terms = new Map();
  for (let i = 0; i < powersX.length; i++) {
    for (let j = 0; j < powersY.length; j++) {
      addTerm(terms, halfTurn, powersX[i] + powersY[j], x.coefficients[i] * y.coefficients[j]);
    }
  }
  return normalised(order, terms, x.denominator * y.denominator);
}

function conjugate(x: Cyclotomic): Cyclotomic {
  if (x.order === 0) return x;
  const halfTurn = 1n << BigInt(x.order);
  const terms: Terms = new Map();
  x.powers.forEach((power, j) => {
    addTerm(terms, halfTurn, power === 0n ? 0n : 2n * halfTurn - power, x.coefficients[j]);
  });
  return normalised(x.order, terms, x.denominator);
}

/** The inverse of the first term alone, which is always short. */
export function invertLeadingTerm({ order, powers, coefficients, denominator }: Cyclotomic): Cyclotomic {
  const sign = coefficients[0] < 0n ? -1n : 1n;
  return conjugate(normalised(order, new Map([[powers[0], sign * denominator]]), sign * coefficients[0]));
}

/** x times its image under ζ → −ζ has only even powers, so each round lowers the order. */
function invert(x: Cyclotomic): Cyclotomic | undefined {
  let numerator = ONE;
  while (x.powers.length > 1) {
    if (x.powers.length > MAX_INVERSE_TERMS) return undefined;
    // A root that all terms share goes first: it would cost a squaring of x for each bit of its angle.
    const unwind = conjugate(normalised(x.order, new Map([[x.powers[0], 1n]]), 1n));
    x = multiply(x, unwind);
    const { powers, coefficients } = x;
    const image = { ...x, coefficients: coefficients.map((c, j) => (powers[j] & 1n ? -c : c)) };
    numerator = multiply(multiply(numerator, unwind), image);
    if (numerator.powers.length > MAX_INVERSE_TERMS) return undefined;
    x = multiply(x, image);
  }
  return multiply(numerator, invertLeadingTerm(x));
}

/** A finite double as numerator / 2^bits. */
function asFraction(value: number): { numerator: bigint; bits: number } {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a finite number`);
  let bits = 0;
  for (; !Number.isInteger(value); bits++) value *= 2;
  return { numerator: BigInt(value), bits };
}

/** Also right where the two integers are beyond a double's range. */
function quotient(numerator: bigint, denominator: bigint): number {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const shift = 4 * (denominator.toString(16).length - numerator.toString(16).length) + 80;
  return Number((numerator << BigInt(shift)) / denominator) * 2 ** -80 * 2 ** (80 - shift);
}

function approximate({ order, powers, coefficients, denominator }: Cyclotomic): ComplexParts {
  let [re, im] = [0, 0];
  powers.forEach((power, j) => {
    const direction = FLOATING.root(quotient(power, 1n << BigInt(order)));
    const length = quotient(coefficients[j], denominator);
    re += length * direction.re;
    im += length * direction.im;
  });
  return { re, im };
}

/** ln |x| for x ≠ 0, also where x is beyond a double's range. */
export function logMagnitude(x: Cyclotomic): number {
  const logOf = (n: bigint): number => {
    const shift = Math.max(0, 4 * n.toString(16).length - 64);
    return Math.log(Number(n >> BigInt(shift))) + shift * Math.LN2;
  };
  const largest = x.coefficients.reduce((most, c) => (c > most ? c : -c > most ? -c : most), 0n);
  const { re, im } = approximate({ ...x, denominator: largest });
  return Math.log(Math.hypot(re, im) || Number.MIN_VALUE) + logOf(largest) - logOf(x.denominator);
}

/** A text that two numbers share exactly if they are equal. */
export function cyclotomicKey({ order, powers, coefficients, denominator }: Cyclotomic): string {
  let key = `${order}/${denominator.toString(32)}`;
  powers.forEach((power, j) => (key += ` ${power.toString(32)} ${coefficients[j].toString(32)}`));
  return key;
}

/** The rationals with every root of unity e^(iπ·m/2^k): all that V, Clifford+T and Fourier circuits reach. */
export const EXACT: Field<Cyclotomic> = {
  exact: true,
  zero: ZERO,
  one: ONE,
  real(value) {
    const { numerator, bits } = asFraction(value);
    return normalised(0, new Map([[0n, numerator]]), 1n << BigInt(bits));
  },
  root(angle) {
    const { numerator, bits } = asFraction(angle);
    const terms: Terms = new Map();
    addTerm(terms, 1n << BigInt(bits), BigInt.asUintN(bits + 1, numerator), 1n);
    return normalised(bits, terms, 1n);
  },
  isZero: (x) => x === ZERO,
  add,
  multiply,
  negate: (x) => (x === ZERO ? x : { ...x, coefficients: x.coefficients.map((c) => -c) }),
  conjugate,
  invert,
  approximate,
};
