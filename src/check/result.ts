import type { Matching } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Comparison } from '../problem/problem.js';
import type { Evidence } from './evidence.js';
import type { UnknownCause } from './outcome.js';

/** The answer of `check`. */
export interface CheckResult extends Evidence {
  /** `equivalent` is always a proof. */
  readonly verdict: 'equivalent' | 'not-equivalent' | 'unknown';
  /** What was compared. */
  readonly comparison: Comparison;
  /** With a tolerance and the verdict `equivalent`: the outputs are proved to be within this trace distance. */
  readonly distanceBound?: number;
  /** The engine that decided, or for `unknown` the one that was asked for. */
  readonly engine: string;
  /** False if the verdict rests on floating point. */
  readonly exact: boolean;
  readonly seconds: number;
  /** Changes to the matching under which the sides are proved equivalent. */
  readonly hints: readonly string[];
  /** The options that the hint names. With them on top of those given, the sides are proved equivalent. */
  readonly hintOptions?: ProblemOptions;
  readonly matching: Matching;
  /** Set if a placement was looked for. */
  readonly placement?: {
    /** The value of `map` that repeats the run. Absent if that is the usual matching. */
    readonly map?: string;
    /** With `not-equivalent`: whether the difference is there under every placement, and not just this one. */
    readonly refutesAll?: boolean;
  };
  /** For circuits with free parameters that are `not-equivalent`: the values, in radians, at which they differ. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** Why the verdict is `unknown`. */
  readonly reason?: string;
  /** The same, for programs. */
  readonly cause?: UnknownCause;
}
