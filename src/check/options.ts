import type { JobOptions } from '../base/job.js';
import type { ProblemOptions } from '../problem/options.js';
import { ENGINES, type EngineName } from './engine-table.js';

export type { EngineName };

export const ENGINE_NAMES: readonly EngineName[] = [
  'auto',
  ...new Set(ENGINES.flatMap((row) => row.forcedBy ?? [])),
];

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
