import { availableParallelism, totalmem } from 'node:os';
import type { Progress } from '../base/job.js';
import type { DecideOptions, Decision, Lane, RunningLane, Threads } from '../check/threads.js';
import type { Problem } from '../problem/problem.js';
import { BudgetExceeded, type Resource } from '../base/budget.js';

/** What a worker is started with. */
export interface LaneOrder {
  readonly lane: Lane;
  readonly problem: Problem;
  readonly timeout: number;
  /** In shared memory: set to 1 once the lane has settled the problem. */
  readonly settled: Int32Array;
}

export type LaneMessage =
  | { readonly log: string }
  | { readonly progress: Progress }
  | { readonly decision: Decision }
  | { readonly exhausted: Resource };

/** How often this thread looks at the budget and redraws the progress on its workers' behalf. */
const WATCH_EVERY_MS = 20;

function start(lane: Lane, problem: Problem, { budget, log, onProgress }: DecideOptions): RunningLane {
  const settled = new Int32Array(new SharedArrayBuffer(4));
  const workerData: LaneOrder = { lane, problem, timeout: budget.secondsLeft, settled };
  // Few checks need a thread, and the module takes a tenth of the start-up.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  // The caller's flags, such as --eval or --input-type, are not meant for the worker.
  const worker = new Worker(new URL('./check-worker.js', import.meta.url), { workerData, execArgv: [] });
  let watch: NodeJS.Timeout | undefined;
  const result = new Promise<Decision>((resolve, reject) => {
    let progress: Progress = { stage: 'starting threads' };
    watch = setInterval(() => {
      const resource = budget.exhausted;
      if (resource) reject(new BudgetExceeded(resource));
      else onProgress?.(progress);
    }, WATCH_EVERY_MS);
    worker.on('message', (message: LaneMessage) => {
      if ('log' in message) log?.(message.log);
      else if ('progress' in message) progress = message.progress;
      else if ('decision' in message) resolve(message.decision);
      else reject(new BudgetExceeded(message.exhausted));
    });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new BudgetExceeded('memory') : error),
    );
    worker.on('exit', (code) => reject(new Error(`a worker thread ended with code ${code} and no answer`)));
  });
  const stop = (): void => {
    clearInterval(watch);
    void worker.terminate();
  };
  return { result, stop, isSettled: () => Atomics.load(settled, 0) === 1 };
}

/** Worker threads for `check`, by default one for each core. None starts until it is needed. */
export function workerThreads(count = availableParallelism()): Threads {
  return { count, memory: Math.min(totalmem(), process.constrainedMemory() || Infinity) / 3, start };
}
