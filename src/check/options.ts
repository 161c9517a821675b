import type { JobOptions } from '../circuit/job.js';
import type { Specification } from '../circuit/specification.js';

/** The engines that can be forced. `auto` combines them with cheaper steps. */
export const ENGINE_NAMES = ['auto', 'sim', 'bdd', 'qmdd', 'sat', 'anf'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/** Options of `check`. */
export interface CheckOptions extends JobOptions {
  /** Its don't-cares say which inputs and outputs do not matter. */
  readonly spec?: Specification;
  readonly engine?: EngineName;
  /** Do not count relative phase between inputs. */
  readonly ignorePhase?: boolean;
  /** Whether to look for the usual causes of a difference. True by default. */
  readonly hints?: boolean;
}
