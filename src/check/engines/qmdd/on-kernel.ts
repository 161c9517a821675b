import { WeightOverflow } from '../../../numbers/field.js';
import { TooCloseToCall } from '../../../numbers/tolerances.js';
import { QmddKernel } from '../../../qmdd/kernel.js';
import { unknown, type EngineContext, type Outcome, type Resumable } from '../../outcome.js';

/** Work on a kernel, which counts it. Where it pauses, it may yield the share that is done. */
export type Pausing<T> = Generator<number | undefined, T>;

/** One way to an answer. It gives undefined where it cannot decide. */
export type Strategy = (kernel: QmddKernel) => Pausing<Outcome | undefined>;

/** The work between two pauses, and the least for the first try of an operation. */
const WORK_PER_PAUSE = 2000;
const FIRST_TRY = 50_000;

/** Runs an operation that cannot pause, from its start and with three times the work in each turn. */
export function* patiently<T>(kernel: QmddKernel, operation: () => T): Pausing<T> {
  for (let work = FIRST_TRY + kernel.work; ; work *= 3) {
    const done = kernel.within(work, () => ({ result: operation() }));
    if (done) return done.result;
    yield;
  }
}

function statisticsOf({ store, weights }: QmddKernel): string {
  const { peakNodes, cacheHits, cacheLookups, collections } = store.statistics;
  const numbers = `${weights.count} ${weights.exact ? 'exact' : 'floating-point'} weights`;
  return `at most ${peakNodes} nodes, ${numbers}, ${cacheHits} of ${cacheLookups} cache lookups hit, ${collections} collections`;
}

function* counted(strategy: Strategy, kernel: QmddKernel, log: EngineContext['log']): Resumable {
  try {
    for (let [work, before, share] = [strategy(kernel), 0, 0]; ;) {
      const { done, value } = work.next();
      if (done) return value ?? unknown('no diagram decides this');
      share = value ?? share;
      if (kernel.work - before < WORK_PER_PAUSE) continue;
      yield { work: kernel.work - before, share };
      before = kernel.work;
    }
  } finally {
    log(statisticsOf(kernel));
  }
}

/** Runs a strategy on a kernel of its own. If exact weights grow too long, it starts again in floating point. */
export function* onKernel(
  strategy: Strategy,
  context: EngineContext,
  options: { readonly exact: boolean; readonly collectAlways?: boolean },
): Resumable {
  try {
    return yield* counted(strategy, new QmddKernel({ ...options, budget: context.budget }), context.log);
  } catch (error) {
    if (!(error instanceof WeightOverflow || error instanceof TooCloseToCall)) throw error;
    if (!options.exact) return unknown(error.message, 'precision');
  }
  return yield* onKernel(strategy, context, { ...options, exact: false });
}
