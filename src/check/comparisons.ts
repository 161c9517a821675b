// Problems with garbage or measurements, answered through direct ones wherever those settle them.
import { logicOf } from '../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { cleanlinessProblems, withCleanGarbage } from '../problem/ancillas.js';
import { comparedAs, isDirect, sidesOf } from '../problem/comparison.js';
import {
  basisInputsSuffice,
  determinismProblem,
  hasBooleanSide,
  onAllLines,
  onBasisInputs,
  withSeenStepsOnly,
} from '../problem/direct.js';
import type { Comparison, Problem } from '../problem/problem.js';
import { unknown } from './outcome.js';
import type { Decision } from './portfolio/decision.js';

/** The ways to ask engines. */
export interface Solver {
  readonly budget: Budget;
  /** Decides a direct problem. */
  direct(problem: Problem, budget: Budget): Promise<Decision>;
  /** Compares two circuits as channels. */
  channels(problem: Problem, budget: Budget): Promise<Decision>;
}

/** A decision, and the comparison that it was made under. */
export type Verdict = Decision & { readonly comparison: Comparison };

/** How long it may take to see whether garbage comes back clean, where the verdict may not depend on it. */
const GLANCE_SECONDS = 0.25;
/** The first turn of each way to an answer, how it grows, and the share of the time left that one may take. */
const FIRST_TURN_SECONDS = 8;
const GROWTH = 4;
const MOST_OF_WHAT_IS_LEFT = 0.6;
/** Channels on so few lines are compared sooner than anything else is tried. */
const FEW_LINES = 5;

/** A way to an answer that may not lead to one. */
type Way = (budget: Budget) => Promise<Decision | undefined>;

async function within<T>(
  budget: Budget,
  timeout: number,
  work: (part: Budget) => Promise<T>,
): Promise<T | 'late'> {
  try {
    return await work(budget.part({ timeout }));
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    budget.poll();
    if (error.resource === 'time') return 'late';
    return { ...unknown(error.message), engine: 'auto' } as T;
  }
}

async function firstAnswer(ways: readonly Way[], budget: Budget): Promise<Decision> {
  const open = new Set(ways);
  let last: Decision = { ...unknown('no engine decides this comparison'), engine: 'auto' };
  for (let turn = FIRST_TURN_SECONDS; open.size > 0; turn *= GROWTH) {
    for (const way of open) {
      const seconds = open.size > 1 ? Math.min(turn, MOST_OF_WHAT_IS_LEFT * budget.secondsLeft) : Infinity;
      const decision = await within(budget, seconds, way);
      if (decision === 'late') continue;
      if (decision && decision.verdict !== 'unknown') return decision;
      last = decision ?? last;
      open.delete(way);
    }
  }
  return last;
}

/** Whether the problem's `ancillas` come back to their constants; undefined if that stays open. */
export async function comesBackClean(
  problem: Problem,
  solver: Solver,
  seconds = Infinity,
): Promise<boolean | undefined> {
  if (!problem.ancillas) return false;
  let clean: true | undefined = true;
  for (const question of cleanlinessProblems(problem)) {
    const decision = await within(solver.budget, seconds, (part) => solver.direct(question, part));
    if (decision === 'late' || decision.verdict === 'unknown') clean = undefined;
    else if (decision.verdict === 'not-equivalent') return false;
  }
  return clean;
}

const proof = (decision: Decision): Decision | undefined =>
  decision.verdict === 'equivalent' ? decision : undefined;

/** @param onBasis The proof that the sides agree on basis inputs, if there is one already. */
function waysFor(problem: Problem, solver: Solver, onBasis?: Decision): Way[] {
  const seen = withSeenStepsOnly(problem);
  const identical =
    (sides: Problem): Way =>
    async (budget) =>
      proof(await solver.direct(onAllLines(sides), budget));
  const general: Way = async (budget) => {
    const basis = onBasis ?? (await solver.direct(onBasisInputs(seen), budget));
    if (basis.verdict !== 'equivalent' || basisInputsSuffice(problem)) return basis;
    const decision = await solver.channels(seen, budget);
    return decision.verdict === 'equivalent'
      ? { ...decision, exact: decision.exact && basis.exact }
      : decision;
  };
  const [simpler] = sidesOf(seen).sort((x, y) => x.steps.unitaries.length - y.steps.unitaries.length);
  if (sidesOf(problem).every(({ steps }) => steps.lines <= FEW_LINES)) return [general, identical(problem)];
  const ways = [identical(problem), ...(seen === problem ? [] : [identical(seen)]), general];
  if (onBasis?.verdict !== 'equivalent') return ways;
  const deterministic: Way = async (budget) => {
    const decision = await solver.direct(determinismProblem(seen, simpler), budget);
    return decision.verdict === 'equivalent'
      ? { ...onBasis, exact: onBasis.exact && decision.exact }
      : undefined;
  };
  return [deterministic, ...ways];
}

async function compare(problem: Problem, solver: Solver, onBasis?: Decision): Promise<Verdict> {
  const { budget } = solver;
  const { comparison } = problem;
  if (isDirect(problem)) return { ...(await solver.direct(problem, budget)), comparison };
  if (basisInputsSuffice(problem) && (onBasis || hasBooleanSide(problem)))
    return { ...(onBasis ?? (await solver.direct(onBasisInputs(problem), budget))), comparison };
  return { ...(await firstAnswer(waysFor(problem, solver, onBasis), budget)), comparison };
}

/** Garbage that is not clean: `function`, and `measured` too. */
async function withDirtyGarbage(problem: Problem, solver: Solver): Promise<Verdict> {
  const onBasis = await compare(comparedAs(problem, 'function'), solver);
  if (onBasis.verdict !== 'equivalent') return onBasis;
  const measured = await compare(comparedAs(problem, 'measured'), solver, onBasis);
  return measured.verdict === 'equivalent'
    ? { ...onBasis, exact: onBasis.exact && measured.exact }
    : measured;
}

async function withGuardedGarbage(problem: Problem, solver: Solver): Promise<Verdict> {
  const glance = await comesBackClean(problem, solver, GLANCE_SECONDS);
  if (glance === false) return withDirtyGarbage(problem, solver);
  // Without phases the verdict is the same either way.
  if (!glance && sidesOf(problem).every(({ steps }) => logicOf(steps) === 'boolean'))
    return withDirtyGarbage(problem, solver);
  const strict = await compare(withCleanGarbage(problem), solver);
  if (glance || strict.verdict === 'equivalent') return strict;
  const clean = await comesBackClean(problem, solver, solver.budget.secondsLeft / 4);
  if (clean) return strict;
  const loose = await withDirtyGarbage(problem, solver);
  if (clean === false || loose.verdict !== 'equivalent') return loose;
  return {
    ...unknown('it stays open whether the garbage comes back clean'),
    engine: loose.engine,
    comparison: 'state',
  };
}

/** Answers a problem under its comparison. A witness holds for the problem under the one that the verdict names. */
export function makeComparison(problem: Problem, solver: Solver): Promise<Verdict> {
  return problem.guardsGarbage ? withGuardedGarbage(problem, solver) : compare(problem, solver);
}
