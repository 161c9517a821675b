import type { Circuit, CircuitSize } from '../circuit/circuit.js';
import type { JobOptions } from '../base/job.js';
import type { Matching } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Comparison } from '../problem/problem.js';

export const PRUNE_PASSES: readonly PrunePass[] = [
  'window',
  'stretch',
  'commute',
  'dont-care',
  'pairs',
  'rotations',
];
export const GATE_SETS: readonly PruneGateSet[] = ['same', 'single-target', 'all'];
export const DEFAULT_WINDOW = 6;

/** The passes of `prune`. */
export type PrunePass = 'window' | 'stretch' | 'commute' | 'dont-care' | 'pairs' | 'rotations';

/**
 * What may take the place of several gates. `same`: nothing that the circuit lacks, be it a kind, a size
 * or negative controls; T brings S and Z with it. `single-target`: anything but Fredkin or Peres gates that it lacks. `all`: anything.
 */
export type PruneGateSet = 'same' | 'single-target' | 'all';

/** Options of `prune`. `map`, `ancillas` and `tolerance` concern the circuit against `spec` or `expect`, which it must meet. */
export interface PruneOptions extends JobOptions, ProblemOptions {
  /** The most gates that the `window` pass looks at together. 6 by default. */
  readonly window?: number;
  /** All by default. */
  readonly passes?: readonly PrunePass[];
  /** `single-target` by default. */
  readonly gates?: PruneGateSet;
  /** Prune even if the garbage mask contradicts the output labels, or the circuit does not meet `spec`. */
  readonly force?: boolean;
}

/** A change to one gate. Applied in order to the input, the edits give the result. */
export interface PruneEdit {
  /** Edits with the same step keep the function only together. Steps count from 0. */
  readonly step: number;
  readonly pass: PrunePass;
  readonly reason: string;
  readonly op: 'remove' | 'replace';
  /** The gate's index in the input. A replacement keeps the index of the gate whose place it takes. */
  readonly index: number;
  /** That gate's line in its file, or null if it was not read from one. */
  readonly line: number | null;
  /** The gate before this edit, as a `.real` file writes it. */
  readonly was: string;
  /** The gate after it, or null if it is removed. */
  readonly gate: string | null;
}

/** How the circuit's lines were paired with the specification's columns. */
export interface PruneMatching extends Matching {
  /** The circuit's label first, and the specification's second. */
  readonly pairs: Readonly<Record<'inputs' | 'outputs', readonly (readonly [string, string])[]>>;
}

/** What `prune` made of a circuit. */
export interface PruneResult {
  /** Proved equivalent to the input, whether or not the work is complete. */
  readonly circuit: Circuit;
  /** What each step kept. */
  readonly comparison: Comparison;
  /** Null without a specification. */
  readonly matching: PruneMatching | null;
  readonly before: CircuitSize;
  readonly after: CircuitSize;
  /** The T gates of the two as `convert` would map them. Null unless the input has a T gate, and both can be mapped. */
  readonly tCount: { readonly before: number; readonly after: number } | null;
  /** The gates of the result that `gates: 'same'` would not have made, as a `.real` file writes them. */
  readonly outsideLibrary: readonly string[];
  readonly edits: readonly PruneEdit[];
  /** Whether the chosen passes reached their fixed point and decided every candidate. */
  readonly complete: boolean;
  /** Why the work is not complete: what ran out, or `undecided` for candidates with no exact answer. */
  readonly stopped: 'time' | 'memory' | 'cancelled' | 'undecided' | null;
  /** Whether one check of the whole result against the input confirmed the proofs of the steps. */
  readonly rechecked: boolean;
  readonly seconds: number;
}
