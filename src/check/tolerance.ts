// `--tolerance`: a difference counts only if it is proved to be larger, and its absence only if it is proved smaller.
import type { Budget } from '../dd/budget.js';
import { comparedAs } from '../problem/comparison.js';
import { onAllLines, withSeenStepsOnly } from '../problem/direct.js';
import { isSide, type Problem } from '../problem/problem.js';
import type { Verdict } from './comparisons.js';
import { distanceBound } from './quantum/distance.js';
import { OPERATOR_TOLERANCE } from './quantum/precision.js';

/** Rounds a bound up to three digits. */
function roundedUp(bound: number): number {
  const near = Number(bound.toPrecision(3));
  return near >= bound ? near : Number((near + 10 ** (Math.floor(Math.log10(near)) - 2)).toPrecision(3));
}

/** The verdict under the problem's tolerance, from the one without it. */
export async function withinTolerance(problem: Problem, verdict: Verdict, budget: Budget): Promise<Verdict> {
  const { tolerance = 0 } = problem;
  const { comparison } = verdict;
  if (verdict.verdict === 'equivalent' && (verdict.exact || tolerance >= OPERATOR_TOLERANCE))
    return { ...verdict, distanceBound: verdict.exact ? 0 : OPERATOR_TOLERANCE };
  const asked = comparedAs(problem, comparison);
  const bound = isSide(problem.b) ? distanceBound(onAllLines(withSeenStepsOnly(asked)), budget) : Infinity;
  if (bound <= tolerance) {
    const distanceBound = Math.min(roundedUp(bound), tolerance);
    return { verdict: 'equivalent', exact: false, distanceBound, engine: 'qmdd', comparison };
  }
  const reason = 'the distance is proved neither to be within the tolerance nor beyond it';
  return { verdict: 'unknown', reason, engine: verdict.engine, comparison };
}
