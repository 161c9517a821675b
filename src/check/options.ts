import type { JobOptions } from '../circuit/job.js';
import type { Specification } from '../circuit/specification.js';

export const ENGINE_NAMES = ['auto', 'sim', 'bdd', 'qmdd', 'sat', 'anf'] as const;

/** The engines that can be forced. `auto` combines them with cheaper steps. */
export type EngineName = 'auto' | 'sim' | 'bdd' | 'qmdd' | 'sat' | 'anf';

/** Options of `check`. */
export interface CheckOptions extends JobOptions {
  /** Its don't-cares say which inputs and outputs do not matter. */
  readonly spec?: Specification;
  readonly engine?: EngineName;
  /** Do not count relative phase between inputs. */
  readonly ignorePhase?: boolean;
  /**
   * Replaces the declared constants: a mask such as `--0`, for each circuit of that width,
   * or two with a comma between, of which one may be empty.
   */
  readonly constants?: string;
  /** Replaces the declared garbage, in the same way: `11-`. */
  readonly garbage?: string;
  /** Takes the extra trailing lines of a wider circuit as ancillas: they start at 0 and are not observed. */
  readonly ancillas?: boolean;
  /**
   * Replaces the matching: `position`, `reverse`, or pairs of labels such as `a=x,b=y`.
   * `in:a=x` and `out:f=g` pair only inputs or only outputs. The rest is matched as usual.
   */
  readonly map?: string;
  /** What messages call the two sides. `A` and `B` by default. */
  readonly names?: readonly [string, string];
  /** Whether to look for the usual causes of a difference. True by default. */
  readonly hints?: boolean;
  /** In Node, how many threads the engines may race on. By default the machine's cores. */
  readonly threads?: number;
  /** Takes a line on what each engine did. */
  readonly log?: (message: string) => void;
}
