import { BudgetExceeded, type Limits } from '../../base/budget.js';
import { AND, type Xag } from '../../encode/xag.js';
import { enumerationSeconds, SECONDS_WORTH_THREADS } from '../engines/simulation/enumeration.js';
import { isSide, type Problem } from '../../problem/problem.js';
import type { Engine } from '../outcome.js';
import { settles, type Decision, type Reporter } from './decision.js';
import { enumerateOn, race, type Threads } from './race.js';
import { attempt, byBdds, miterFor, type TaskName } from './tasks.js';

/** Up to this degree, polynomials have few enough terms to be the first choice. */
const LOW_DEGREE = 3;
/** The quick attempts get a time and a memory in proportion to the circuits. */
const QUICK_SECONDS = 0.15;
const QUICK_SECONDS_PER_STEP = 2e-5;
const QUICK_BYTES = 4 << 20;
const QUICK_BYTES_PER_STEP = 256;
/** Sifting this few variables is quick. It comes second, as a diagram ten times too large is quicker still. */
const FEW_INPUTS = 48;
const SECONDS_BEFORE_SECOND_SOLVER = 2;

/** A bound on the degree of the graph's polynomials, up to just above `LOW_DEGREE`. */
function degreeBound({ size, inputCount, kind, left, right }: Xag): number {
  const degrees = new Uint8Array(size).fill(1);
  let highest = 1;
  for (let node = inputCount + 1; node < size && highest <= LOW_DEGREE; node++) {
    const a = degrees[left[node] >> 1];
    const b = degrees[right[node] >> 1];
    degrees[node] = kind[node] === AND ? a + b : Math.max(a, b);
    highest = Math.max(highest, degrees[node]);
  }
  return highest;
}

/**
 * The attempts that are over in about the time it takes to start a thread, or grow only with the circuits.
 * @param unfinished Takes those of the second kind that ran out of time.
 */
async function quickAttempts(
  problem: Problem,
  reporter: Reporter,
  unfinished: TaskName[],
): Promise<Decision | undefined> {
  const steps = problem.a.steps.count + (isSide(problem.b) ? problem.b.steps.count : problem.b.cubes.length);
  const timeout = QUICK_SECONDS + steps * QUICK_SECONDS_PER_STEP;
  const tried = async (task: TaskName, limits: Limits, engine?: Engine): Promise<Decision | undefined> => {
    const result = await attempt(task, problem, reporter, limits, engine);
    if (!(result instanceof BudgetExceeded)) return settles(result) ? result : undefined;
    if ((task === 'stretches' || task === 'words') && result.resource === 'time') unfinished.push(task);
    return undefined;
  };
  const byStructure = (await tried('stretches', { timeout: 4 * timeout })) ?? (await tried('hash', {}));
  if (byStructure) return byStructure;
  const lowDegree = degreeBound(miterFor(problem, reporter).xag) <= LOW_DEGREE;
  const fewInputs = problem.inputCount <= FEW_INPUTS;
  const maxMemory = QUICK_BYTES + steps * QUICK_BYTES_PER_STEP;
  return (
    (lowDegree ? await tried('anf', { timeout: 8 * timeout }) : undefined) ??
    (await tried('aim', { timeout: timeout / 2 })) ??
    (await tried('bdd', { timeout, maxMemory }, byBdds(false))) ??
    (await tried('split', { timeout: timeout / 2 })) ??
    (await tried('sweep', { timeout: 3 * timeout })) ??
    (fewInputs ? await tried('bdd', { timeout, maxMemory }, byBdds(true)) : undefined) ??
    (await tried('words', { timeout: 8 * timeout }))
  );
}

/** Runs `work` for some of the time that is left; undefined if that was not enough. */
async function forAtMost(
  timeout: number,
  reporter: Reporter,
  work: (reporter: Reporter) => Promise<Decision | undefined>,
): Promise<Decision | undefined> {
  try {
    return await work({ ...reporter, budget: reporter.budget.part({ timeout }) });
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    reporter.budget.poll();
    return undefined;
  }
}

/** Decides a four-valued problem whose inputs are too many to try at once. */
export async function decideWide(problem: Problem, reporter: Reporter, threads?: Threads): Promise<Decision> {
  const alone = enumerationSeconds(problem);
  const tasks: TaskName[] = ['sat', 'bdd', 'anf'];
  const quick = await forAtMost(alone, reporter, (part) => quickAttempts(problem, part, tasks));
  if (quick) return quick;
  if (threads && threads.count > tasks.length) tasks.push('sat-identity');

  if (alone < SECONDS_WORTH_THREADS) return enumerateOn(undefined, problem, reporter);
  const together = alone / (threads?.count ?? 1);
  if (together >= reporter.budget.secondsLeft) return race(tasks, problem, reporter, threads);
  // Enumeration is sure to finish, so the others get only a part of its time.
  const share = Math.min(together / 3, reporter.budget.secondsLeft - together);
  const raced =
    together > 1 && (await forAtMost(share, reporter, (part) => race(tasks, problem, part, threads)));
  return raced && settles(raced) ? raced : enumerateOn(threads, problem, reporter);
}

/** The solver alone. If it takes long and there is a second thread, that one tries the identity miter. */
export async function decideBySat(
  problem: Problem,
  reporter: Reporter,
  threads?: Threads,
): Promise<Decision> {
  const alone = !threads || threads.count === 1;
  const first = await attempt('sat', problem, reporter, {
    timeout: alone ? undefined : SECONDS_BEFORE_SECOND_SOLVER,
  });
  if (!(first instanceof BudgetExceeded)) return first;
  if (first.resource !== 'time') throw first;
  return { ...(await race(['sat', 'sat-identity'], problem, reporter, threads)), engine: 'sat' };
}
