// Angles in fixed point, so wide that every double fits and no sum is ever rounded.
import { isDyadic } from '../../numbers/field.js';

/** The last bit of a double is worth 2^-1074 or more. The rest leaves room to halve an angle 14 times. */
const POINT = 1088;
const QUARTER_BITS = BigInt(POINT - 1);
const EIGHTH_BITS = BigInt(POINT - 2);

/** In units of π. */
export interface Angle {
  readonly fixed: bigint;
  /** False if a double that went into it is the rounding of some other number. */
  readonly exact: boolean;
  /** What is added for free parameters: by the index of each, its factor in fixed point, which is never 0. */
  readonly terms?: ReadonlyMap<number, bigint>;
}

const view = new DataView(new ArrayBuffer(8));

function toFixed(value: number): bigint {
  if (value === 0) return 0n;
  view.setFloat64(0, value);
  const high = view.getUint32(0);
  const exponent = (high >>> 20) & 0x7ff;
  const mantissa = ((high & 0xfffff) + (exponent > 0 ? 2 ** 20 : 0)) * 2 ** 32 + view.getUint32(4);
  return BigInt(value < 0 ? -mantissa : mantissa) << BigInt(Math.max(exponent, 1) - 1075 + POINT);
}

/** @param factors Of free parameters, by their indexes. */
export function angleOf(value: number, factors: Iterable<readonly [number, number]> = []): Angle {
  const angle = { fixed: toFixed(value), exact: isDyadic(value) };
  let terms: Map<number, bigint> | undefined;
  for (const [parameter, factor] of factors)
    if (factor !== 0) (terms ??= new Map()).set(parameter, toFixed(factor));
  return terms ? { ...angle, terms } : angle;
}

/** The nearest double, without the parameters. Below 2^-900 it loses digits. */
export function valueOf({ fixed }: Angle): number {
  return Number(fixed >> 128n) * 2 ** (128 - POINT);
}

export function isZero({ fixed, terms }: Angle): boolean {
  return fixed === 0n && !terms;
}

function mapped({ fixed, exact, terms }: Angle, change: (value: bigint) => bigint): Angle {
  const angle = { fixed: change(fixed), exact };
  return terms ? { ...angle, terms: new Map([...terms].map(([k, factor]) => [k, change(factor)])) } : angle;
}

export const negated = (angle: Angle): Angle => mapped(angle, (value) => -value);
export const halved = (angle: Angle, times = 1): Angle => mapped(angle, (value) => value >> BigInt(times));

export function sum(a: Angle, b: Angle): Angle {
  const angle = { fixed: a.fixed + b.fixed, exact: a.exact && b.exact };
  if (!a.terms && !b.terms) return angle;
  const terms = new Map(a.terms);
  for (const [parameter, factor] of b.terms ?? []) {
    const total = (terms.get(parameter) ?? 0n) + factor;
    if (total === 0n) terms.delete(parameter);
    else terms.set(parameter, total);
  }
  return terms.size > 0 ? { ...angle, terms } : angle;
}

/** An angle as the nearest multiple of some step, modulo a full turn, and the rest. */
export interface Split {
  readonly multiple: number;
  readonly rest: Angle;
}

function splitter(stepBits: bigint, steps: bigint): (angle: Angle) => Split {
  const half = 1n << (stepBits - 1n);
  return (angle) => {
    const nearest = (angle.fixed + half) >> stepBits;
    const rest = { ...angle, fixed: angle.fixed - (nearest << stepBits) };
    return { multiple: Number(nearest & (steps - 1n)), rest };
  };
}

/** Multiples of π/2, which are the Clifford rotations. */
export const inQuarterTurns = splitter(QUARTER_BITS, 4n);
/** Multiples of π/4. */
export const inEighthTurns = splitter(EIGHTH_BITS, 8n);
