// The sum over a path y of e^(iy·P) is 0 if P is π and 2 if it is 0, modulo 2π. So where P is known to be one
// of the two, and is P′ + π·z for the line's new value z, the sum fixes z. That is so if every coefficient is a
// multiple of π. It is also so if P is that plus half of an earlier P, which is 0 modulo 2π by now: the half is a
// carry. A chain of n such steps says that z₀ + 2·z₁ + … is some polynomial, modulo 2^n.
import type { Monomial } from '../path-sum/monomials.js';
import type { AngleScale } from '../phases/angle-scale.js';

/** An angle for each product of variables. */
export type Phase = Map<Monomial, bigint>;

/** A number whose lowest digits are fixed. */
export interface Congruence {
  /** The P of its latest digit. */
  phase: Phase;
  /** The edge that stands for each digit. */
  readonly digits: number[];
}

/** The phase nearest to a given one that is sure to be 0 or π. */
export interface Fit {
  readonly phase: Phase;
  /** The sum of the changes to its coefficients, in radians. */
  readonly error: number;
  /** Whose carry it takes. */
  readonly below?: Congruence;
}

export function addAngle(phase: Phase, term: Monomial, angle: bigint, scale: AngleScale): void {
  const sum = scale.reduced((phase.get(term) ?? 0n) + angle);
  if (sum === 0n) phase.delete(term);
  else phase.set(term, sum);
}

/** Rounds `sign`·`phase` to the carry of `below` plus multiples of π; undefined if that changes it by more than `slack`. */
function fitOn(
  phase: Phase,
  sign: bigint,
  below: Congruence | undefined,
  slack: number,
  scale: AngleScale,
): Fit | undefined {
  const fitted: Phase = new Map();
  let error = 0;
  const fits = (term: Monomial, angle: bigint, twiceCarry: bigint): boolean => {
    if (twiceCarry & 1n) return false;
    const rest = sign * angle - (twiceCarry >> 1n);
    const whole = scale.rounded(rest, 0);
    if (scale.reduced(rest - whole) !== 0n && !((error += scale.sizeOf(rest - whole)) < slack)) return false;
    addAngle(fitted, term, (twiceCarry >> 1n) + whole, scale);
    return true;
  };
  for (const [term, angle] of below?.phase ?? [])
    if (!fits(term, phase.get(term) ?? 0n, angle)) return undefined;
  for (const [term, angle] of phase) if (!below?.phase.has(term) && !fits(term, angle, 0n)) return undefined;
  return { phase: fitted, error, below };
}

/** The congruences so far. */
export class Congruences {
  /** By the atom of their latest digit. The next digit's phase has that atom, times a quarter turn. */
  private readonly byTopDigit = new Map<Monomial, Congruence>();

  constructor(private readonly scale: AngleScale) {}

  /** Shows that a path's coefficient is 0 or π, once it is changed by less than `slack`. Its sign does not matter. */
  fit(phase: Phase, slack: number): Fit | undefined {
    const { scale } = this;
    const alone = fitOn(phase, 1n, undefined, slack, scale);
    if (alone) return alone;
    for (const [term, angle] of phase) {
      const below = this.byTopDigit.get(term);
      if (!below || scale.rounded(angle, 1) % scale.half === 0n) continue;
      const fit = fitOn(phase, 1n, below, slack, scale) ?? fitOn(phase, -1n, below, slack, scale);
      if (fit) return fit;
    }
    return undefined;
  }

  /** Records the digit that a fit fixes: its edge, and that edge as a polynomial of at most one atom. */
  addDigit({ phase, below }: Fit, edge: number, value: ReadonlySet<Monomial>): Congruence {
    const congruence = below ?? { phase, digits: [] };
    congruence.phase = phase;
    congruence.digits.push(edge);
    for (const term of value) {
      addAngle(phase, term, this.scale.half, this.scale);
      if (term !== '' && phase.has(term)) this.byTopDigit.set(term, congruence);
    }
    return congruence;
  }
}
