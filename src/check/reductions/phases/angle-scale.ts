import type { Steps } from '../../../circuit/steps.js';

/** A double as m/2^k. */
function fractionOf(value: number): [m: number, k: number] {
  let [whole, places] = [value, 0];
  for (; !Number.isInteger(whole); places++) whole *= 2;
  return [whole, places];
}

/**
 * Angles as whole numbers modulo a full turn. Every double is some m/2^k, so nothing is rounded here or in a sum,
 * although a sum of π/2 and π/2^60 fits no double.
 */
export class AngleScale {
  /** A full turn is 2^bits. */
  readonly bits: number;
  /** The angle π. */
  readonly half: bigint;
  private readonly known = new Map<number, bigint>();

  /** Fine enough for the elementary gates of these circuits, and for π/2^leastPlaces. */
  constructor(circuits: readonly Steps[], leastPlaces = 1) {
    let places = Math.max(1, leastPlaces);
    for (const { theta, phi, lambda, gamma } of circuits.flatMap(({ unitaries }) => unitaries)) {
      for (const angle of [theta / 2, phi, lambda, gamma]) places = Math.max(places, fractionOf(angle)[1]);
    }
    this.bits = places + 1;
    this.half = 1n << BigInt(places);
  }

  /** The sum of two angles in units of π. */
  of(angle: number, more: number): bigint {
    return this.reduced(this.whole(angle) + this.whole(more));
  }

  /** The same angle from −π up to π. */
  reduced(angle: bigint): bigint {
    return BigInt.asIntN(this.bits, angle);
  }

  /** How far an angle is from 0, in radians. It is 0 only if that is so. */
  sizeOf(angle: bigint): number {
    const size = this.inPis(this.reduced(angle)).reduce((sum, part) => sum + part, 0);
    return Math.PI * Math.abs(size);
  }

  /** Doubles that sum to exactly this angle, in units of π. */
  inPis(angle: bigint): number[] {
    const parts: number[] = [];
    const sign = angle < 0n ? -1 : 1;
    for (let [rest, place] = [BigInt(sign) * angle, 1 - this.bits]; rest > 0n; rest >>= 32n, place += 32) {
      const digits = Number(BigInt.asUintN(32, rest));
      if (digits > 0) parts.push(sign * digits * 2 ** place);
    }
    return parts;
  }

  /** The nearest multiple of π/2^places. */
  rounded(angle: bigint, places: number): bigint {
    const step = this.half >> BigInt(places);
    return step <= 1n ? angle : this.reduced((angle + step / 2n) & -step);
  }

  private whole(angle: number): bigint {
    let value = this.known.get(angle);
    if (value === undefined) {
      const [whole, places] = fractionOf(angle);
      this.known.set(angle, (value = BigInt(whole) << BigInt(this.bits - 1 - places)));
    }
    return value;
  }
}
