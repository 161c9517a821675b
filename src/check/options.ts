import type { JobOptions } from '../base/job.js';
import type { ProblemOptions } from '../problem/options.js';

export const ENGINE_NAMES = ['auto', 'sim', 'bdd', 'qmdd', 'sat', 'anf'] as const;

/** The engines that can be forced. `auto` combines them with cheaper steps. */
export type EngineName = 'auto' | 'sim' | 'bdd' | 'qmdd' | 'sat' | 'anf';

/** Options of `check`. */
export interface CheckOptions extends JobOptions, ProblemOptions {
  readonly engine?: EngineName;
  /** Whether to look for the usual causes of a difference. True by default. */
  readonly hints?: boolean;
  /** In Node, how many threads the engines may race on. By default the machine's cores. */
  readonly threads?: number;
  /** Takes a line on what each engine did. */
  readonly log?: (message: string) => void;
}
