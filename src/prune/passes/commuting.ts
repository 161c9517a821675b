import type { Gate } from '../../circuit/gate.js';
import { Random } from '../../base/random.js';
import { excludeEachOther, Footprint } from '../../circuit/commutation.js';
import type { Draft } from '../draft.js';
import { merge, MERGE_CLASSES } from '../merge.js';
import type { PassContext } from '../pass.js';

/** Finds, by hashing, the latest gates that a rule could join to a new one. */
class PartnerIndex {
  /** Three random numbers a line: as a positive control, a negative one and a target. */
  private readonly terms: Int32Array;
  private readonly byKey = new Map<number, number>();
  /** Each gate under its keys with one control left out. */
  private readonly byShorterKey = new Map<number, number>();

  constructor(width: number) {
    const random = new Random();
    // Thirty bits stay small integers, which a Map takes without boxing.
    this.terms = Int32Array.from({ length: 3 * width }, () => random.word() >>> 2);
  }

  add(gate: Gate, position: number): void {
    const key = this.keyOf(gate);
    this.byKey.set(key, position);
    for (const { line, positive } of gate.controls)
      this.byShorterKey.set(key ^ this.term(line, positive), position);
  }

  /** Whether `accept` takes one of the gate's partners. Those that save most come first. */
  some(gate: Gate, accept: (position: number | undefined) => boolean): boolean {
    const key = this.keyOf(gate);
    const { byKey } = this;
    return (
      accept(byKey.get(key)) ||
      gate.controls.some(({ line }) =>
        accept(byKey.get(key ^ this.term(line, true) ^ this.term(line, false))),
      ) ||
      gate.controls.some(({ line, positive }) => accept(byKey.get(key ^ this.term(line, positive)))) ||
      accept(this.byShorterKey.get(key))
    );
  }

  private term(line: number, positive: boolean): number {
    return this.terms[3 * line + (positive ? 0 : 1)];
  }

  private keyOf({ kind, controls, targets }: Gate): number {
    let key = MERGE_CLASSES[kind];
    for (const { line, positive } of controls) key ^= this.term(line, positive);
    for (const line of targets) key ^= this.terms[3 * line + 2];
    return key;
  }
}

/** Whether the gate at `from` commutes with all between it and `to`. */
function canMove(draft: Draft, footprint: Footprint, gate: Gate, from: number, to: number): boolean {
  footprint.reset(gate);
  const direction = Math.sign(to - from);
  for (let position = from + direction; position !== to; position += direction) {
    const other = draft.at(position);
    if (other && !footprint.commutesWith(other) && !excludeEachOther(gate, other)) return false;
  }
  return true;
}

/** Merges the gate at `late` with the one at `early`, if one can reach the other and a rule joins them. */
function tryMerge(
  { draft, admits, keepsControls }: PassContext,
  footprint: Footprint,
  early: number,
  late: number,
): boolean {
  const [first, second] = [draft.at(early), draft.at(late)];
  if (!first || !second) return false;
  const meetEarly = canMove(draft, footprint, second, late, early);
  if (!meetEarly && !canMove(draft, footprint, first, early, late)) return false;
  const merger = merge(first, second);
  if (!merger || (merger.gate && !admits(merger.gate))) return false;
  const changes = [
    { position: early, gate: meetEarly ? merger.gate : undefined },
    { position: late, gate: meetEarly ? undefined : merger.gate },
  ];
  if (!keepsControls(changes, 'operator')) return false;
  draft.apply('commute', merger.reason, changes);
  return true;
}

function sweep(context: PassContext): void {
  const { draft, reach } = context;
  const index = new PartnerIndex(draft.width);
  const footprint = new Footprint(draft.width);
  draft.compact().forEach((gate, position) => {
    reach(position);
    const merged = index.some(
      gate,
      (early) => early !== undefined && tryMerge(context, footprint, early, position),
    );
    if (!merged) index.add(gate, position);
  });
}

/** Cancels and merges pairs of gates across those they commute with. Each rule is an exact identity. */
export function mergeCommuting(context: PassContext): void {
  // A merged gate often merges again, and these sweeps are far cheaper than the other passes.
  for (let steps = -1; steps !== context.draft.steps; sweep(context)) steps = context.draft.steps;
}
