import { BudgetExceeded, type Budget } from '../base/budget.js';
import type { Problem } from '../problem/problem.js';
import { comesBackClean, makeComparison, type Verdict } from './comparisons.js';
import { unknown } from './outcome.js';
import type { DecideOptions } from './portfolio/attempt.js';

export type { Verdict } from './comparisons.js';
export { provePremises } from './premises.js';
export { EQUIVALENT, type Outcome } from './outcome.js';

async function simplest(problem: Problem, budget: Budget): Promise<Problem> {
  return problem.deferred ? (await import('./deferred/simplify.js')).simplified(problem, budget) : problem;
}

/** Answers a problem. Running out of budget is the verdict `unknown`. The witness is not yet replayed. */
export async function decide(given: Problem, options: DecideOptions): Promise<Verdict> {
  const { budget, engine = 'auto' } = options;
  try {
    budget.poll();
    const problem = await simplest(given, budget);
    const found =
      problem.tolerance === undefined
        ? await makeComparison(problem, options)
        : await (await import('./tolerance.js')).withinTolerance(problem, options);
    const verdict = problem.rounded && found.verdict !== 'unknown' ? { ...found, exact: false } : found;
    return verdict.verdict === 'unknown' ? { ...verdict, engine } : verdict;
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    return { ...unknown(error.message, error.resource), engine, comparison: given.comparison };
  }
}

/** Whether the garbage lines that start at constants all come back to them; undefined if the budget does not tell. */
export async function garbageIsClean(problem: Problem, budget: Budget): Promise<boolean | undefined> {
  try {
    return await comesBackClean(await simplest(problem, budget), { budget });
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
