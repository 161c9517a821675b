import { BudgetExceeded } from '../../../base/budget.js';
import { WeightOverflow } from '../../../numbers/field.js';
import { QmddKernel } from '../../../qmdd/kernel.js';
import { unknown, type EngineContext, type Outcome } from '../../outcome.js';
import { TooCloseToCall } from '../../../numbers/tolerances.js';

/** Work that pauses now and then, so that other work can have a turn. It may yield the share that is done. */
export type Pausing<T> = Generator<number | undefined, T>;

/** One way to an answer, on a kernel of its own. It gives undefined where it cannot decide. */
export interface Strategy {
  readonly name: string;
  readonly start: (kernel: QmddKernel) => Pausing<Outcome | undefined>;
}

/** Work in one turn: a few milliseconds. */
const TURN = 50_000;
/** The strategy that looks nearest to its end gets this many times the work of another. */
const FAVOUR = 20;

/** Runs work to its end without a pause. */
export function finish<T>(work: Generator<unknown, T>): T {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** Runs an operation that cannot pause, from its start and with three times the work in each turn. */
export function* patiently<T>(kernel: QmddKernel, operation: () => T): Pausing<T> {
  for (let work = TURN + kernel.work; ; work *= 3) {
    const done = kernel.within(work, () => ({ result: operation() }));
    if (done) return done.result;
    yield;
  }
}

interface Runner {
  readonly strategy: Strategy;
  readonly kernel: QmddKernel;
  readonly work: Pausing<Outcome | undefined>;
  share: number;
}

function describe({ strategy, kernel }: Runner, end: string): string {
  const { peakNodes, cacheHits, cacheLookups, collections } = kernel.store.statistics;
  if (cacheLookups === 0) return `${strategy.name}: ${end}`;
  const weights = `${kernel.weights.count} ${kernel.weights.exact ? 'exact' : 'floating-point'} weights`;
  const hits = `${cacheHits} of ${cacheLookups} cache lookups hit`;
  return `${strategy.name}: ${end}; at most ${peakNodes} nodes, ${weights}, ${hits}, ${collections} collections`;
}

function takeTurn(runner: Runner): IteratorResult<unknown, Outcome | undefined> {
  const end = runner.kernel.work + TURN;
  for (;;) {
    const result = runner.work.next();
    if (!result.done) runner.share = result.value ?? runner.share;
    if (result.done || runner.kernel.work >= end) return result;
  }
}

function nextRunner(runners: readonly Runner[]): Runner {
  const least = (cost: (runner: Runner) => number): Runner =>
    runners.reduce((x, y) => (cost(y) < cost(x) ? y : x));
  const favourite = least(({ kernel, share }) => (kernel.work * (1 - share)) / (share + Number.EPSILON));
  return least((runner) => runner.kernel.work / (runner === favourite ? FAVOUR : 1));
}

export interface TurnOptions {
  readonly exact: boolean;
  readonly collectAlways?: boolean;
}

/**
 * Gives the strategies turns until one decides. One that runs out of memory leaves the field
 * to the others, and one whose exact weights grow too long starts again in floating point.
 */
export function takeTurns(
  strategies: readonly Strategy[],
  { budget, log, progress }: EngineContext,
  options: TurnOptions,
): Outcome {
  const start = (strategy: Strategy, exact: boolean): Runner => {
    const part = budget.part({ maxMemory: budget.maxMemory / strategies.length });
    const kernel = new QmddKernel({ ...options, exact, budget: part });
    return { strategy, kernel, work: strategy.start(kernel), share: 0 };
  };
  const runners = new Set(strategies.map((strategy) => start(strategy, options.exact)));
  let reason = 'no diagram decides this';
  while (runners.size > 0) {
    budget.poll();
    const runner = nextRunner([...runners]);
    progress(Math.max(...[...runners].map(({ share }) => share)));
    try {
      const { done, value } = takeTurn(runner);
      if (!done) continue;
      log(describe(runner, value?.verdict ?? 'undecided'));
      if (value) return value;
    } catch (error) {
      if (!(
        error instanceof BudgetExceeded ||
        error instanceof WeightOverflow ||
        error instanceof TooCloseToCall
      ))
        throw error;
      log(describe(runner, (reason = error.message)));
      if (error instanceof BudgetExceeded) budget.poll();
      else if (runner.kernel.weights.exact) runners.add(start(runner.strategy, false));
    }
    runners.delete(runner);
  }
  return unknown(reason);
}
