import type { Findings } from './findings.js';

/** A way to find fixes. Each method adds proved fixes of the findings' size, and may run out of budget. */
export interface Search {
  readonly name: string;
  /** Finds them all, or else sets `gap`. */
  exhaust(findings: Findings): Promise<void>;
  /** Whether `exhaust` would take long enough for `guess` to be worth trying first. */
  isDear?(size: number): boolean;
  /** Looks only in the likeliest places. */
  guess?(findings: Findings): Promise<void>;
}
