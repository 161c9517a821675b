import type { Gate } from '../../circuit/gate.js';
import { hashWords } from '../../dd/hash.js';
import { excludeEachOther, Footprint } from '../commutation.js';
import type { Draft } from '../draft.js';
import { merge, mergeClass } from '../merge.js';
import type { PassContext } from '../pass.js';

/** How many of the latest gates under one key are tried. Gates that merge are gone, so few pile up. */
const PARTNERS_TRIED = 4;

const scrambled = (a: number, b: number): number => hashWords(a + 1, [b, a, b], 0, 3);

/** Keys of a gate with all its controls, and without each in turn. Gates that merge share a key. */
function keysOf(gate: Gate): number[] {
  const terms = gate.controls.map(({ line, positive }) => scrambled(line, positive ? -1 : -2));
  let whole = terms.reduce((key, term) => key ^ term, 0);
  for (const line of gate.targets) whole ^= scrambled(line, mergeClass(gate));
  // Thirty bits stay small integers, which a Map takes without boxing.
  return [0, ...terms].map((term) => (whole ^ term) >> 2);
}

/** Whether the gate at `from` commutes with all between it and `to`. */
function canMove(draft: Draft, gate: Gate, from: number, to: number): boolean {
  const footprint = new Footprint().add(gate);
  const direction = Math.sign(to - from);
  for (let position = from + direction; position !== to; position += direction) {
    const other = draft.at(position);
    if (other && !footprint.commutesWith(other) && !excludeEachOther(gate, other)) return false;
  }
  return true;
}

/** Merges the gate at `late` with the one at `early` if a rule joins them and one can reach the other. */
function tryMerge({ draft, admits }: PassContext, early: number, late: number): boolean {
  const [first, second] = [draft.at(early), draft.at(late)];
  if (!first || !second) return false;
  const merger = merge(first, second);
  if (!merger || (merger.gate && !admits(merger.gate))) return false;
  const meetEarly = canMove(draft, second, late, early);
  if (!meetEarly && !canMove(draft, first, early, late)) return false;
  draft.apply('commute', merger.reason, [
    { position: early, gate: meetEarly ? merger.gate : undefined },
    { position: late, gate: meetEarly ? undefined : merger.gate },
  ]);
  return true;
}

/** Cancels and merges pairs of gates across those they commute with. Each rule is an exact identity. */
export function mergeCommuting(context: PassContext): void {
  const { draft, reach } = context;
  const earlier = new Map<number, number[]>();
  draft.compact().forEach((gate, position) => {
    reach(position);
    const keys = keysOf(gate);
    // The first key finds gates that cancel outright, which saves most.
    for (const key of keys) {
      const partners = earlier.get(key) ?? [];
      while (partners.length > 0 && !draft.at(partners[partners.length - 1])) partners.pop();
      for (let k = partners.length - 1; k >= Math.max(0, partners.length - PARTNERS_TRIED); k--) {
        if (tryMerge(context, partners[k], position)) return;
      }
    }
    for (const key of new Set(keys)) {
      if (!earlier.get(key)?.push(position)) earlier.set(key, [position]);
    }
  });
}
