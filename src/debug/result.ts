import type { Counterexample } from '../check/explain.js';
import type { Matching } from '../problem/matching.js';
import type { Comparison, GateRange } from '../problem/problem.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Control } from '../circuit/gate.js';
import type { Fix, FixEdit } from '../circuit/edit.js';

/** An edit of a {@link FixGroup}, with what may vary in it. */
export interface GroupEdit extends FixEdit {
  /** Every `index` that it has in the group, in rising order. */
  readonly indexes: readonly number[];
  /** Controls that may be added to the gate, in any combination. */
  readonly optional: readonly Control[];
}

/** Fixes that differ only in their positions and in the controls of their new gates. */
export interface FixGroup extends Fix {
  /** The plainest fix of the group. */
  readonly edits: readonly GroupEdit[];
  /** The ways to place the edits. Fewer than the product of their `indexes` if not all combine. */
  readonly placements: number;
  /** The choices of controls that work at each placement, those that `optional` describes included. */
  readonly controlSets: bigint;
}

/** A gate at or beside which one edit would correct some of the counterexamples. */
export interface Suspect {
  readonly index: number;
  /** How many of them. 0 if no edit corrects any, and the gate is listed because it fires on them. */
  readonly corrects: number;
  /** How many were tried. 0 if none is known, and the gate is in the stretch that is proved to differ. */
  readonly of: number;
}

/** What `debug` found. */
export interface DebugResult {
  /** `no-fix` is a proof for `maxErrors` edits; `unknown` is not. */
  readonly status: 'correct' | 'fixed' | 'no-fix' | 'unknown';
  /** Proved fixes with the fewest edits found, cut at `limit`. The first is the plainest. */
  readonly fixes: readonly Fix[];
  /** The groups that those fixes belong to. */
  readonly groups: readonly FixGroup[];
  /** All proved fixes of that size, listed or not. */
  readonly count: bigint;
  /** Whether `count` is exact: there is no other fix of that size, and no smaller one. */
  readonly complete: boolean;
  /** Whether every fix with fewer edits is ruled out. */
  readonly minimal: boolean;
  /** Why the answer is not complete. */
  readonly reason?: string;
  /** False if a proof rests on floating point. */
  readonly exact: boolean;
  /** With a `tolerance`: the circuit if it is right, and else each fix, is proved to be within this distance. */
  readonly distanceBound?: number;
  /** Most suspect first. Empty unless the circuit is wrong and there is no fix. */
  readonly suspects: readonly Suspect[];
  /**
   * Without a fix: gates of the faulty circuit that differ from the golden one and could not be repaired. An empty
   * range is a place where gates are missing. An `unknown` answer has these or suspects.
   */
  readonly stretches: readonly GateRange[];
  /** Without a fix: the hints of `check`, and options under which there is or may be one. */
  readonly hints: readonly string[];
  /** An input on which the faulty circuit is wrong, as `check` gives it. It has been replayed. */
  readonly counterexample: Pick<Counterexample, 'input' | 'registers'> | null;
  /** In its place: two inputs that are each right, and whose superposition is not. */
  readonly superposition?: Pick<Counterexample, 'input' | 'otherInput' | 'differsIn' | 'registers'>;
  /** The faulty circuit with the constants and garbage that counted. The edits apply to it. */
  readonly circuit: Circuit;
  /** The comparison that every fix passes. Without a fix, the one that `check` makes of the circuit. */
  readonly comparison: Comparison;
  readonly matching: Matching;
  /** The search that ran: `sieve` or `states` under `auto`, or `stretches` if only those gave the fix; else `pidd` or `sat`; `check` if none did. */
  readonly engine: string;
  readonly seconds: number;
}

/** `gates 3 to 7 (lines 12 to 16)`, or for an empty stretch `before gate 3 (line 12)`. */
export function stretchText({ from, to }: GateRange, gates: Circuit['gates']): string {
  if (from >= gates.length) return 'at the end';
  const ends = to > from + 1 ? [from, to - 1] : [from];
  const lines = ends.flatMap((index) => gates[index].sourceLine ?? []);
  const plural = ends.length > 1 ? 's' : '';
  const inFile = lines.length === ends.length ? ` (line${plural} ${lines.join(' to ')})` : '';
  return `${to > from ? '' : 'before '}gate${plural} ${ends.join(' to ')}${inFile}`;
}
