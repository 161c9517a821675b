// The thread of a worker process on which its rows run.
import { parentPort } from 'node:worker_threads';
import { BudgetExceeded } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import { watchReads } from '../files.js';
import type { Task } from './manifest.js';
import { sha256, type Outcome } from './outcome.js';

/** What is known of a row from the files that it has read so far. */
export type Reading = Pick<Outcome, 'files' | 'warnings'>;
export type Ending = Omit<Outcome, 'seconds' | keyof Reading>;

export type ThreadMessage =
  | { readonly started: true }
  | { readonly file: readonly [path: string, hash: string] }
  | { readonly warning: string }
  | { readonly ended: Ending };

/** Runs one row, with its paths taken from the working directory. */
export type RowRunner = (
  task: Task,
  warn: (message: string) => void,
  secondsLeft: () => number,
) => Promise<Ending>;

function endingOf(error: unknown): Ending {
  if (error instanceof InputError) return { verdict: 'error', reason: error.message };
  if (error instanceof BudgetExceeded)
    return { verdict: 'unknown', cause: error.resource, reason: error.message };
  const cause = error instanceof Error ? error.stack : String(error);
  return { verdict: 'crashed', reason: `internal error, please report it: ${cause}` };
}

export function serveRows(run: RowRunner): void {
  const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
  // The hashes are of the very bytes that are worked on, and cover included files.
  watchReads((path, bytes) => post({ file: [path, sha256(bytes)] }));
  parentPort?.on('message', (task: Task) => {
    post({ started: true });
    const deadline = performance.now() / 1000 + (task.options.timeout ?? Infinity);
    const secondsLeft = (): number => Math.max(0, deadline - performance.now() / 1000);
    void run(task, (warning) => post({ warning }), secondsLeft)
      .catch(endingOf)
      .then((ended) => post({ ended }));
  });
}
