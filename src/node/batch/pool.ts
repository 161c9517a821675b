import type { ManifestRow } from './manifest.js';
import type { Outcome } from './outcome.js';
import { WorkerProcess } from './worker-process.js';

export interface PoolSettings {
  readonly root: string;
  readonly jobs: number;
  /** Bytes, for a row without a limit of its own. */
  readonly memoryShare: number;
  /** Ends the run at once. The rows in progress are dropped. */
  readonly signal: AbortSignal;
}

/** Runs the rows in order, several at a time. No process is left when it returns or throws. */
export async function runRows(
  rows: readonly ManifestRow[],
  { root, jobs, memoryShare, signal }: PoolSettings,
  onOutcome: (row: ManifestRow, outcome: Outcome) => void,
): Promise<void> {
  const workers = rows.slice(0, jobs).map(() => new WorkerProcess(root));
  let next = 0;
  let stopped = signal.aborted;
  const stop = (): void => {
    stopped = true;
    for (const worker of workers) worker.stop();
  };
  const work = async (worker: WorkerProcess): Promise<void> => {
    while (!stopped && next < rows.length) {
      const row = rows[next++];
      const options = { ...row.options, maxMemory: row.options.maxMemory ?? memoryShare };
      const outcome = await worker.run({ ...row, options });
      if (!stopped) onOutcome(row, outcome);
    }
    worker.stop();
  };
  signal.addEventListener('abort', stop);
  try {
    await Promise.all(workers.map(work));
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}
