// Runs one lane of a check on a worker thread. The starting thread watches the memory and stops it.
import { parentPort, workerData } from 'node:worker_threads';
import { runLane, settles } from '../check/threads.js';
import type { Progress } from '../base/job.js';
import { Budget, BudgetExceeded } from '../base/budget.js';
import type { LaneMessage, LaneOrder } from './threads.js';

const PROGRESS_EVERY_MS = 50;

const { lane, problem, timeout, settled } = workerData as LaneOrder;
const post = (message: LaneMessage): void => parentPort?.postMessage(message);

let nextProgress = 0;
function onProgress(progress: Progress): void {
  if (performance.now() < nextProgress) return;
  nextProgress = performance.now() + PROGRESS_EVERY_MS;
  post({ progress });
}

try {
  const options = { budget: new Budget({ timeout }), log: (log: string) => post({ log }), onProgress };
  const decision = await runLane(lane, problem, options);
  post({ decision });
  if (settles(decision)) Atomics.store(settled, 0, 1);
} catch (error) {
  if (!(error instanceof BudgetExceeded)) throw error;
  post({ exhausted: error.resource });
}
