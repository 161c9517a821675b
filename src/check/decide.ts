import { logicOf } from '../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { align } from '../problem/alignment.js';
import { cancelAtJoins } from './reductions/cancellation.js';
import { comesBackClean, makeComparison, type Solver, type Verdict } from './comparisons.js';
import {
  enumerate,
  enumerationSeconds,
  sample,
  SECONDS_WORTH_THREADS,
} from './engines/simulation/enumeration.js';
import type { EngineName } from './options.js';
import { labelled, needsAmplitudes, settles, type Decision, type Reporter } from './portfolio/decision.js';
import type { Threads } from './portfolio/race.js';
import { isSide, type Problem } from '../problem/problem.js';
import { EQUIVALENT, unknown } from './outcome.js';

export { EQUIVALENT, type Outcome } from './outcome.js';
export type { Verdict } from './comparisons.js';

/** An enumeration this short beats loading any other engine. */
const INSTANT_SECONDS = 0.05;
/** How long a forced `sim` looks for a difference where it cannot enumerate. */
const SAMPLING_SECONDS = 0.3;

export interface DecideOptions extends Reporter {
  readonly engine?: EngineName;
  readonly threads?: Threads;
}

function isFourValued({ a, b }: Problem): boolean {
  return logicOf(a.steps) !== 'quantum' && !(isSide(b) && logicOf(b.steps) === 'quantum');
}

// Engines are imported when they are needed: most checks end before that, and start-up is most of their time.

async function fourValued(problem: Problem, options: DecideOptions): Promise<Decision> {
  if (enumerationSeconds(problem) < INSTANT_SECONDS) return labelled('sim', enumerate, problem, options);
  const sampled = await labelled('sim', (whole, context) => sample(whole, context, 0), problem, options);
  if (settles(sampled)) return sampled;
  return (await import('./portfolio/wide.js')).decideWide(problem, options, options.threads);
}

/** Tries four-valued logic; undefined if the problem needs amplitudes. */
async function withoutAmplitudes(problem: Problem, options: DecideOptions): Promise<Decision | undefined> {
  const decision = isFourValued(problem) ? await fourValued(problem, options) : undefined;
  return decision && !needsAmplitudes(decision) ? decision : undefined;
}

async function withAmplitudes(problem: Problem, options: DecideOptions): Promise<Decision> {
  const rounded = (await import('./reductions/rounding.js')).withRoundedAngles(problem, options.budget);
  const fused = (await import('./reductions/path-sum/lifting.js')).fuseProblem(rounded, options.budget);
  if (fused !== rounded) {
    options.log?.('fuse: the compiled gates are Toffoli gates again');
    const decision = await withoutAmplitudes(fused, options);
    if (decision)
      return rounded === problem || decision.verdict === 'unknown' ? decision : { ...decision, exact: false };
  }
  return labelled('qmdd', (await import('./engines/qmdd/auto.js')).quantumAuto, problem, options);
}

async function byLogic(problem: Problem, options: DecideOptions): Promise<Decision> {
  return (await withoutAmplitudes(problem, options)) ?? withAmplitudes(problem, options);
}

async function auto(problem: Problem, options: DecideOptions): Promise<Decision> {
  const aligned = align(problem);
  if (!aligned) return byLogic(problem, options);
  const { rest, removed, complete, restore } = cancelAtJoins(aligned);
  if (complete) return { ...EQUIVALENT, engine: 'cancel' };
  if (removed > 0) options.log?.(`cancel: ${removed} steps of each side meet their inverse`);
  const decision = await byLogic(rest, options);
  return { ...restore(decision), engine: decision.engine };
}

async function simulated(problem: Problem, options: DecideOptions): Promise<Decision> {
  const seconds = enumerationSeconds(problem);
  if (seconds < SECONDS_WORTH_THREADS) return labelled('sim', enumerate, problem, options);
  const feasible = seconds / (options.threads?.count ?? 1) < 2 * options.budget.secondsLeft;
  const patience = feasible ? 0 : SAMPLING_SECONDS;
  const sampled = await labelled(
    'sim',
    (whole, context) => sample(whole, context, patience),
    problem,
    options,
  );
  if (!feasible || settles(sampled)) return sampled;
  return (await import('./portfolio/race.js')).enumerateOn(options.threads, problem, options);
}

async function dispatch(problem: Problem, options: DecideOptions, engine: EngineName): Promise<Decision> {
  if (engine === 'auto') return auto(problem, options);
  if (engine === 'qmdd')
    return labelled(engine, (await import('./engines/qmdd/qmdd-engine.js')).qmddEngine, problem, options);
  if (!isFourValued(problem))
    return { ...unknown(`the ${engine} engine takes only gates built from NOT and V`), engine };
  if (engine === 'sim') return simulated(problem, options);
  if (engine === 'sat')
    return (await import('./portfolio/wide.js')).decideBySat(problem, options, options.threads);
  return labelled(engine, (await import('./portfolio/tasks.js')).TASKS[engine], problem, options);
}

function solverFor(options: DecideOptions): Solver {
  const { engine = 'auto' } = options;
  return {
    budget: options.budget,
    direct: (problem, budget) => dispatch(problem, { ...options, budget }, engine),
    async channels(problem, budget) {
      if (engine !== 'auto' && engine !== 'qmdd')
        return { ...unknown(`the ${engine} engine cannot compare these on superpositions`), engine };
      return labelled('qmdd', (await import('./engines/qmdd/channels.js')).compareChannels, problem, {
        ...options,
        budget,
      });
    },
  };
}

/** Answers a problem. Running out of budget is the verdict `unknown`. The witness is not yet replayed. */
export async function decide(problem: Problem, options: DecideOptions): Promise<Verdict> {
  const { budget, engine = 'auto' } = options;
  try {
    budget.poll();
    const found = await makeComparison(problem, solverFor(options));
    const verdict = problem.rounded && found.verdict !== 'unknown' ? { ...found, exact: false } : found;
    if (problem.tolerance === undefined) return verdict;
    return await (await import('./tolerance.js')).withinTolerance(problem, verdict, budget);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    return { ...unknown(error.message), engine, comparison: problem.comparison };
  }
}

/** Whether the garbage lines that start at constants all come back to them; undefined if the budget does not tell. */
export async function garbageIsClean(problem: Problem, budget: Budget): Promise<boolean | undefined> {
  try {
    return await comesBackClean(problem, solverFor({ budget }));
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
