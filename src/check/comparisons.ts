// Problems with garbage or measurements, answered through direct ones wherever those settle them.
import { logicOf } from '../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { cleanlinessProblems, withCleanGarbage } from '../problem/ancillas.js';
import { comparedAs, isDirect, sidesOf, sightsOf } from '../problem/comparison.js';
import {
  basisInputsSuffice,
  determinismProblem,
  hasBooleanSide,
  onAllLines,
  onBasisInputs,
  withSeenStepsOnly,
} from '../problem/direct.js';
import { isSide, type Comparison, type Problem } from '../problem/problem.js';
import { ENGINES, titleOf } from './engine-table.js';
import { unknown, type Decision } from './outcome.js';
import { attempt, type DecideOptions } from './portfolio/attempt.js';
import { runOn, solve } from './portfolio/policy.js';
import { restartInTurn, type Way } from './portfolio/restart.js';

/** A decision, and the comparison that it was made under. */
export type Verdict = Decision & { readonly comparison: Comparison };

/** How long it may take to see whether garbage comes back clean, where the verdict may not depend on it. */
const GLANCE_SECONDS = 0.25;
/** The first turn of each way to an answer. Most end in it, so that little is done twice. */
const FIRST_TURN_SECONDS = 8;
/** Channels of so few lines and steps are compared sooner than anything else is tried. */
const FEW_LINES = 5;
const FEW_STEPS = 64;

const direct = (problem: Problem, options: DecideOptions, budget = options.budget): Promise<Decision> =>
  solve(problem, 'all', { ...options, budget });

/** Whether the problem's `ancillas` come back to their constants; undefined if that stays open. */
export async function comesBackClean(
  problem: Problem,
  options: DecideOptions,
  seconds = Infinity,
): Promise<boolean | undefined> {
  if (!problem.ancillas) return false;
  let clean: true | undefined = true;
  for (const question of cleanlinessProblems(problem)) {
    const decision = await options.budget.attemptAsync({ timeout: seconds }, (part) =>
      direct(question, options, part),
    );
    if (decision instanceof BudgetExceeded || decision.verdict === 'unknown') clean = undefined;
    else if (decision.verdict === 'not-equivalent') return false;
  }
  return clean;
}

const proof = (decision: Decision): Decision | undefined =>
  decision.verdict === 'equivalent' ? decision : undefined;

/** Compilers drop phases before a measurement, and merge what is left with other gates. Dense blocks see through that. */
function upToPhases(problem: Problem, options: DecideOptions): Way[] {
  const row = ENGINES.find((each) => titleOf(each) === 'blocks');
  const isAuto = (options.engine ?? 'auto') === 'auto';
  if (!isAuto || !row?.applies?.(problem) || !sightsOf(problem).includes('bit')) return [];
  return [
    async (budget) =>
      proof(await attempt(row, runOn(problem, { ...options, budget }), row.quick?.(problem, budget))),
  ];
}

/** @param onBasis The proof that the sides agree on basis inputs, if there is one already. */
function waysFor(problem: Problem, options: DecideOptions, onBasis?: Decision): Way[] {
  const seen = withSeenStepsOnly(problem);
  const identical =
    (sides: Problem): Way =>
    async (budget) =>
      proof(await direct(onAllLines(sides), options, budget));
  const general: Way = async (budget) => {
    const basis = onBasis ?? (await direct(onBasisInputs(seen), options, budget));
    if (basis.verdict !== 'equivalent' || basisInputsSuffice(problem)) return basis;
    const decision = await solve(seen, 'channels', { ...options, budget });
    return decision.verdict === 'equivalent'
      ? { ...decision, exact: decision.exact && basis.exact }
      : decision;
  };
  const [simpler] = sidesOf(seen).sort((x, y) => x.steps.unitaries.length - y.steps.unitaries.length);
  const isSmall = sidesOf(problem).every(({ steps }) => steps.lines <= FEW_LINES && steps.count <= FEW_STEPS);
  const ways = isSmall
    ? [general, identical(problem)]
    : [
        ...upToPhases(problem, options),
        identical(problem),
        ...(seen === problem ? [] : [identical(seen)]),
        general,
      ];
  if (onBasis?.verdict !== 'equivalent') return ways;
  const deterministic: Way = async (budget) => {
    const decision = await direct(determinismProblem(seen, simpler), options, budget);
    return decision.verdict === 'equivalent'
      ? { ...onBasis, exact: onBasis.exact && decision.exact }
      : undefined;
  };
  return isSmall ? [...ways, deterministic] : [deterministic, ...ways];
}

/** `state` beside hidden lines: they must end in one state for all inputs. */
async function againstExpectation(problem: Problem, options: DecideOptions): Promise<Decision> {
  const clean = problem.ancillas && withCleanGarbage(problem);
  if (clean && isDirect(clean) && (await comesBackClean(problem, options, options.budget.secondsLeft / 2)))
    return direct(clean, options);
  const basis = await direct(onBasisInputs(problem), options);
  if (basis.verdict !== 'equivalent') return basis;
  const { withExpectationUndone } = await import('../problem/undone.js');
  const decision = await compare(withExpectationUndone(problem), options);
  return decision.verdict === 'equivalent' ? { ...decision, exact: decision.exact && basis.exact } : decision;
}

async function compare(problem: Problem, options: DecideOptions, onBasis?: Decision): Promise<Verdict> {
  const { budget } = options;
  const { comparison } = problem;
  if (isDirect(problem)) return { ...(await direct(problem, options, budget)), comparison };
  if (basisInputsSuffice(problem) && (onBasis || hasBooleanSide(problem)))
    return { ...(onBasis ?? (await direct(onBasisInputs(problem), options, budget))), comparison };
  const deferred: Way = async (part) =>
    (await import('./deferred/deferred.js')).decideDeferred(problem, { ...options, budget: part });
  const general = isSide(problem.b)
    ? waysFor(problem, options, onBasis)
    : [(part: Budget) => againstExpectation(problem, { ...options, budget: part })];
  const ways = [...(problem.deferred ? [deferred] : []), ...general];
  const isFinal = ({ verdict }: Decision): boolean => verdict !== 'unknown';
  return { ...(await restartInTurn(ways, budget, FIRST_TURN_SECONDS, isFinal)), comparison };
}

/** Garbage that is not clean: `function`, and `measured` too. */
async function withDirtyGarbage(problem: Problem, options: DecideOptions): Promise<Verdict> {
  const onBasis = await compare(comparedAs(problem, 'function'), options);
  if (onBasis.verdict !== 'equivalent') return onBasis;
  const measured = await compare(comparedAs(problem, 'measured'), options, onBasis);
  return measured.verdict === 'equivalent'
    ? { ...onBasis, exact: onBasis.exact && measured.exact }
    : measured;
}

async function withGuardedGarbage(problem: Problem, options: DecideOptions): Promise<Verdict> {
  const glance = await comesBackClean(problem, options, GLANCE_SECONDS);
  if (glance === false) return withDirtyGarbage(problem, options);
  // Without phases the verdict is the same either way.
  if (!glance && sidesOf(problem).every(({ steps }) => logicOf(steps) === 'boolean'))
    return withDirtyGarbage(problem, options);
  const strict = await compare(withCleanGarbage(problem), options);
  if (glance || strict.verdict === 'equivalent') return strict;
  const clean = await comesBackClean(problem, options, options.budget.secondsLeft / 4);
  if (clean) return strict;
  const loose = await withDirtyGarbage(problem, options);
  if (clean === false || loose.verdict !== 'equivalent') return loose;
  return {
    ...unknown('it stays open whether the garbage comes back clean'),
    engine: loose.engine,
    comparison: 'state',
  };
}

/** Answers a problem under its comparison. A witness holds for the problem under the one that the verdict names. */
export function makeComparison(problem: Problem, options: DecideOptions): Promise<Verdict> {
  return problem.guardsGarbage ? withGuardedGarbage(problem, options) : compare(problem, options);
}
