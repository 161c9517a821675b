import type { Budget } from '../../base/budget.js';

/** Comparisons spent on looking for disjoint rows from other starts. */
const MAX_COMPARISONS = 200_000;

/**
 * Rows that share no column, so that each needs a column of its own: a lower bound on any cover.
 * `rows` should come smallest first.
 */
export function disjointRows(
  rows: readonly number[],
  areDisjoint: (a: number, b: number) => boolean,
  budget: Budget,
  maxComparisons = MAX_COMPARISONS,
): number[] {
  let best: number[] = [];
  for (let start = 0, comparisons = 0; start < rows.length && comparisons < maxComparisons; start++) {
    const found = [rows[start]];
    for (let i = 0; i < rows.length && comparisons < 10 * maxComparisons; i++) {
      if ((i & 63) === 0) budget.poll();
      if (i !== start && found.every((other) => ++comparisons && areDisjoint(rows[i], other)))
        found.push(rows[i]);
    }
    if (found.length > best.length) best = found;
  }
  return best;
}
