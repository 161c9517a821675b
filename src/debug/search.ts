import type { Findings } from './findings.js';

/** A way to find fixes. Each method adds proved fixes of the findings' size, and may run out of budget. */
export interface Search {
  readonly name: string;
  /** Finds them all, or else sets `gap`. */
  exhaust(findings: Findings): Promise<void>;
  /** Roughly how long `exhaust` takes at least. */
  seconds?(size: number): number;
  /** Whether `exhaust` would take long enough for `guess` to be worth trying first. */
  isDear?(size: number): boolean;
  /** Looks only in the likeliest places. */
  guess?(findings: Findings): Promise<void>;
}

/** The ways to take `size` of `count` edits in order, roughly. */
export function choices(count: number, size: number): number {
  return size === 0 ? 1 : (choices(count, size - 1) * count) / size;
}
