import type { Random } from './random.js';

/** An integer in [0, bound), each exactly as likely as any other. */
export function randomBelow(bound: bigint, random: Random): bigint {
  const bits = bound.toString(2).length;
  for (;;) {
    let value = 0n;
    for (let filled = 0; filled < bits; filled += 32) value = (value << 32n) | BigInt(random.word() >>> 0);
    value = BigInt.asUintN(bits, value);
    if (value < bound) return value;
  }
}
