// What `check` tells of a difference. The jobs that find one with `decide` tell the same.
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Budget } from '../base/budget.js';
import { comparedAs } from '../problem/comparison.js';
import type { MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Witness } from '../problem/problem.js';
import type { Verdict } from './comparisons.js';
import { evidenceFor, type Evidence } from './evidence.js';
import { placementNotes } from './placement/answer.js';
import { wantsPlacement } from './placement/wanted.js';

export type { Counterexample } from './evidence.js';

export const WITHIN_ROUNDING = 'the difference is as small as rounding errors';

/**
 * The pair under the placement that `check` finds, with its verdict. Undefined if it looks for none, or if it proves
 * none and the qubits can as well stay in their places.
 */
export async function placedPair(
  designs: readonly [Circuit, AnyDesign | undefined],
  options: ProblemOptions,
  budget: Budget,
): Promise<{ pair: MatchedPair; decision: Verdict } | undefined> {
  const [a, b] = designs;
  if (!b || !wantsPlacement([a, b], options)) return undefined;
  const found = await (await import('./placement/search.js')).searchPlacement([a, b], options, { budget });
  const { pair, decision } = found;
  const isAsked = options.map === 'auto';
  const mayStay = !isAsked && 'lines' in b && a.lines.length === b.lines.length;
  if (mayStay && decision.verdict !== 'equivalent' && found.map !== undefined) return undefined;
  const notes = [...pair.matching.notes, ...placementNotes(found, isAsked)];
  return { pair: { ...pair, matching: { ...pair.matching, notes } }, decision };
}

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

/** The evidence with its counterexample in the first side's registers too, if it has any. */
export async function inNumbers(
  evidence: Evidence,
  [a, b]: readonly [AnyDesign, AnyDesign | undefined],
  pair: MatchedPair,
  options: ProblemOptions,
): Promise<Evidence> {
  const { withRegisterValues } = await import('./register-values.js');
  return withRegisterValues(evidence, b ? [a, b] : [a], pair, options);
}

/** Changes to the matching or the comparison under which the sides are proved equivalent. */
export async function hintsFor(
  designs: readonly [AnyDesign, AnyDesign | undefined],
  pair: MatchedPair,
  witness: Witness,
  options: ProblemOptions,
  budget: Budget,
): Promise<string[]> {
  const { findHint } = await import('./hints/hints.js');
  return (await findHint(designs, pair, witness, options, budget)).hints;
}
