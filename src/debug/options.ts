import type { JobOptions } from '../base/job.js';
import type { Fix } from '../circuit/edit.js';
import type { ProblemOptions } from '../problem/options.js';

/**
 * Gates that a fix may add besides Toffoli gates. `peres` includes the inverse, and `v` includes V+. `phase` is Z, S, T
 * and any other angle, and `rotation` is every one-qubit gate. Those two and `h` apply to circuits with amplitudes.
 */
export type RepairKind = 'fredkin' | 'peres' | 'v' | 'h' | 'phase' | 'rotation' | 'all';
export const REPAIR_KINDS: readonly RepairKind[] = ['fredkin', 'peres', 'v', 'h', 'phase', 'rotation', 'all'];

/** How `debug` searches. All engines list the same fixes where they finish. */
export type DebugEngine = 'auto' | 'pidd' | 'sat';
export const DEBUG_ENGINES: readonly DebugEngine[] = ['auto', 'pidd', 'sat'];

export const DEFAULT_LIMIT = 100;

/** Options of `debug`. Lines are matched and compared as by `check`. */
export interface DebugOptions extends JobOptions, ProblemOptions {
  /** The most edits in a fix. 1 by default. */
  readonly maxErrors?: number;
  /** Whether new gates may have negative controls (`mixed`). `positive` by default. */
  readonly gates?: 'positive' | 'mixed';
  /** More kinds of new gates. */
  readonly kinds?: readonly RepairKind[];
  /** The most fixes to list: 100 by default, 0 for all. It never changes `count`. */
  readonly limit?: number;
  readonly engine?: DebugEngine;
  /** Stops at the first proved fix. It has at most `maxErrors` edits, but perhaps not the fewest. */
  readonly first?: boolean;
  /** Takes fixes as they are proved, one for each choice of places. A later one never has more edits. */
  readonly onFix?: (fix: Fix) => void;
}
