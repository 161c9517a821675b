// The values that one line has on many patterns, as numbers modulo 4: V adds 1, NOT adds 2 and V+ adds 3.
import type { GateKind } from '../../circuit/gate.js';
import type { Lanes } from '../../simulate/lanes.js';

/** The words of the high bits, and then those of the low bits. */
export type Values = Int32Array;

export function valuesOf({ values, halves, words }: Lanes, line: number): Values {
  const both = new Int32Array(2 * words);
  both.set(values.subarray(line * words, (line + 1) * words));
  if (halves) both.set(halves.subarray(line * words, (line + 1) * words), words);
  return both;
}

export function minus(a: Values, b: Values): Values {
  const words = a.length / 2;
  return a.map((word, w) => word ^ b[w] ^ (w < words ? ~a[words + w] & b[words + w] : 0));
}

/** A hash of a line and its values, wide enough that equal ones mean equal values. */
export function signatureOf({ values, halves, words }: Lanes, line: number): number {
  let high = line + 1;
  let low = ~line;
  for (let at = line * words; at < (line + 1) * words; at++) {
    high = Math.imul(high ^ values[at], 0x9e3779b1);
    high ^= high >>> 15;
    low = Math.imul(low ^ high ^ (halves ? halves[at] : 0), 0x85ebca6b);
    low ^= low >>> 13;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** The one gate that adds these values, if the right controls can be found: its kind, and where it fires. */
export function gateAdding(change: Values): { kind: GateKind; fires: Int32Array } | undefined {
  const [high, low] = [change.subarray(0, change.length / 2), change.subarray(change.length / 2)];
  const isZero = (words: Int32Array): boolean => words.every((word) => word === 0);
  if (isZero(low)) return isZero(high) ? undefined : { kind: 'toffoli', fires: high };
  if (isZero(high)) return { kind: 'v', fires: low };
  return high.every((word, w) => word === low[w]) ? { kind: 'v-dagger', fires: low } : undefined;
}

/** Whether a literal holds wherever a gate fires. */
export function holdsOn({ values, halves, words }: Lanes, literal: number, fires: Int32Array): boolean {
  for (let w = 0, at = (literal >> 1) * words; w < words; w++, at++)
    if (fires[w] & ((values[at] ^ ((literal & 1) - 1)) | (halves ? halves[at] : 0))) return false;
  return true;
}

/** A copy that keeps the halves. */
export function copyOf(lanes: Lanes): Lanes {
  const copy = lanes.copy();
  copy.halves = lanes.halves?.slice();
  return copy;
}
