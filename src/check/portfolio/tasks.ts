import { BudgetExceeded, type Limits } from '../../base/budget.js';
import { aimAtWideSteps } from '../engines/simulation/directed-stimuli.js';
import { splitOnControls } from '../engines/sweeping/case-split.js';
import { searchWithBdds, searchWithPolynomials } from '../engines/diagrams/diagrams.js';
import { identityMiter } from '../engines/sat/identity-miter.js';
import { searchWithSat } from '../engines/sat/sat.js';
import { sweep } from '../engines/sweeping/sweep.js';
import { buildMiter, type Finding, type Miter } from '../engines/miter.js';
import type { Problem } from '../../problem/problem.js';
import { differsOn, EQUIVALENT, unknown, type Engine, type EngineContext, type Outcome } from '../outcome.js';
import { judge } from '../engines/simulation/four-valued.js';
import { decideByStretches } from '../engines/cut-points/engine.js';
import { labelled, settles, type Decision, type Reporter } from './decision.js';
import { mergeWords } from '../engines/backward-rewriting/engine.js';

/** The engines for NOT, V and V+ that do not depend on the number of inputs. */
export type TaskName =
  'stretches' | 'hash' | 'aim' | 'split' | 'sweep' | 'words' | 'bdd' | 'anf' | 'sat' | 'sat-identity';

/** Building a miter costs as much as a short attempt on it, so attempts on one problem share it. */
const miters = new WeakMap<Problem, Miter>();

export function miterFor(problem: Problem, { budget }: Pick<EngineContext, 'budget'>): Miter {
  const miter = miters.get(problem) ?? buildMiter(problem, budget);
  miters.set(problem, miter);
  miter.xag.budget = budget;
  return miter;
}

type Search = (miter: Miter, context: EngineContext) => Finding | Miter | Promise<Finding>;

/** A search may also return a miter with goals left, which later attempts then start from. */
function onMiter(search: Search): Engine {
  return async (problem, context) => {
    const found = await search(miterFor(problem, context), context);
    if (found instanceof Uint8Array) return judge(problem, found);
    if (found === null || found.goals.length === 0) return EQUIVALENT;
    miters.set(problem, found);
    return unknown(`${found.goals.length} goals are open in a graph of ${found.xag.size} nodes`);
  };
}

async function satOnIdentityMiter(problem: Problem, context: EngineContext): Promise<Outcome> {
  const identity = identityMiter(problem);
  if (!identity) return unknown('there is no identity miter for these declarations');
  const found = await searchWithSat(buildMiter(identity.problem, context.budget), context);
  return found ? differsOn(identity.originalInput(found)) : EQUIVALENT;
}

/** What the words leave open is often alike in each case of an opcode. */
function byWords(problem: Problem, context: EngineContext): ReturnType<Engine> {
  const merged = mergeWords(problem, context);
  if (!merged) return unknown('no word is proved');
  return onMiter(() => sweep(splitOnControls(merged, context.log), context))(problem, context);
}

/** The `bdd` task with or without sifting, however much time it has. */
export const byBdds = (sift: boolean): Engine =>
  onMiter((miter, context) => searchWithBdds(miter, context, { sift }));

const FOR_A_STRETCH: readonly TaskName[] = ['hash', 'sweep', 'bdd', 'anf', 'sat'];

export const TASKS: Readonly<Record<TaskName, Engine>> = {
  stretches: (problem, context) =>
    decideByStretches(problem, context, (stretch) =>
      inTurn(FOR_A_STRETCH, stretch, { budget: context.budget }),
    ),
  hash: onMiter((miter) => miter),
  aim: aimAtWideSteps,
  split: onMiter((miter, { log }) => splitOnControls(miter, log)),
  sweep: onMiter((miter, context) => sweep(miter, context)),
  words: byWords,
  bdd: onMiter((miter, context) =>
    searchWithBdds(miter, context, { sift: context.budget.secondsLeft > 0.5 }),
  ),
  anf: onMiter(searchWithPolynomials),
  sat: onMiter(searchWithSat),
  'sat-identity': satOnIdentityMiter,
};

/** Runs a task under tighter limits. Gives the limit that stopped it, unless the whole budget is gone. */
export async function attempt(
  task: TaskName,
  problem: Problem,
  reporter: Reporter,
  limits: Limits,
  engine = TASKS[task],
): Promise<Decision | BudgetExceeded> {
  try {
    return await labelled(task, engine, problem, { ...reporter, budget: reporter.budget.part(limits) });
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    reporter.budget.poll();
    return error;
  }
}

const FIRST_TURN_SECONDS = 0.1;
/** A task starts afresh each turn, so the earlier turns waste 1/(GROWTH − 1) of the last. */
const GROWTH = 4;

/** Gives tasks ever longer turns on one thread, until one decides or all have given up. */
export async function inTurn(
  tasks: readonly TaskName[],
  problem: Problem,
  reporter: Reporter,
  maxMemory?: number,
): Promise<Decision> {
  const waiting = new Set(tasks);
  let last = unknown('no engine applies');
  for (let seconds = FIRST_TURN_SECONDS; waiting.size > 0; seconds *= GROWTH) {
    for (const task of waiting) {
      const result = await attempt(task, problem, reporter, {
        timeout: waiting.size > 1 ? seconds : undefined,
        maxMemory,
      });
      if (!(result instanceof BudgetExceeded) && settles(result)) return result;
      if (result instanceof BudgetExceeded && result.resource === 'time') continue;
      last = result instanceof BudgetExceeded ? unknown(result.message) : result;
      waiting.delete(task);
    }
  }
  return { ...last, engine: 'auto' };
}
