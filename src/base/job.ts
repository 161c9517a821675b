import type { Limits } from './budget.js';

/** How far a long job has come. */
export interface Progress {
  /** What it is doing, in a few words. */
  readonly stage: string;
  /** From 0 to 1, where the stage can tell. */
  readonly fraction?: number;
}

/** What every long job takes. */
export interface JobOptions extends Limits {
  readonly onProgress?: (progress: Progress) => void;
}

export type OnProgress = (progress: Progress) => void;
