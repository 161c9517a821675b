// What `check` tells of a difference, for the jobs that find one with `decide`.
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Budget } from '../base/budget.js';
import { comparedAs } from '../problem/comparison.js';
import type { MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Witness } from '../problem/problem.js';
import type { Verdict } from './comparisons.js';
import { evidenceFor, type Evidence } from './evidence.js';

export const WITHIN_ROUNDING = 'the difference is as small as rounding errors';

/** Replays the witness of a verdict. Undefined if it came from floating point, and does not hold. */
export async function replayed(
  pair: MatchedPair,
  { comparison, witness, exact, engine }: Verdict & { readonly verdict: 'not-equivalent' },
  budget: Budget,
): Promise<Evidence | undefined> {
  const evidence = await evidenceFor(
    { ...pair, problem: comparedAs(pair.problem, comparison) },
    witness,
    budget,
  );
  if (!evidence && exact) throw new Error(`the counterexample of the ${engine} engine does not replay`);
  return evidence;
}

/** Changes to the matching or the comparison under which the sides are proved equivalent. */
export async function hintsFor(
  designs: readonly [AnyDesign, AnyDesign | undefined],
  pair: MatchedPair,
  witness: Witness,
  options: ProblemOptions,
  budget: Budget,
): Promise<string[]> {
  return (await import('./hints/hints.js')).findHints(designs, pair, witness, options, budget);
}
