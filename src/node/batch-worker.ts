// A process that runs the rows that `batch` sends it. They run on a second thread, so that the first
// can hold the limits where no budget is polled, and can end the process as soon as its parent is gone.
import { isMainThread, Worker } from 'node:worker_threads';
import type { Task } from './batch/manifest.js';
import type { Ending, ThreadMessage } from './batch/row-thread.js';
import type { WorkerReply } from './batch/worker-process.js';

const OUT_OF_MEMORY = { verdict: 'unknown', cause: 'memory', reason: 'out of memory' } as const;
const WATCH_EVERY_MS = 20;
/** How long after its time limit a check may take to stop by itself, and say what it tried. */
const GRACE_SECONDS = 0.5;
/** Another job may have its best result to write out. */
const JOB_GRACE_SECONDS = 5;

/** Waits for the end of the row that `thread` has been given, or for a limit. */
function watch(thread: Worker, { job, options }: Task): Promise<WorkerReply> {
  const { timeout = Infinity, maxMemory = Infinity } = options;
  const deadline = timeout + (job ? JOB_GRACE_SECONDS : GRACE_SECONDS);
  let start: number | undefined;
  const files = new Map<string, string>();
  const warnings: string[] = [];
  const seconds = (): number => (start === undefined ? 0 : Math.round(performance.now() - start) / 1000);
  return new Promise((resolve) => {
    const finish = (ended: Ending, idle = false): void => {
      clearInterval(timer);
      thread.off('message', onMessage).off('error', onError);
      resolve({
        outcome: { ...ended, seconds: seconds(), warnings, files: Object.fromEntries(files) },
        reusable: idle && ended.verdict !== 'crashed' && process.memoryUsage.rss() < maxMemory / 2,
      });
    };
    const timer = setInterval(() => {
      if (process.memoryUsage.rss() > maxMemory) finish(OUT_OF_MEMORY);
      else if (seconds() > deadline) finish({ verdict: 'unknown', cause: 'time', reason: 'out of time' });
    }, WATCH_EVERY_MS);
    const onMessage = (message: ThreadMessage): void => {
      if ('started' in message) start = performance.now();
      else if ('file' in message) files.set(...message.file);
      else if ('warning' in message) warnings.push(message.warning);
      else finish(message.ended, true);
    };
    const onError = (error: NodeJS.ErrnoException): void =>
      finish(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? OUT_OF_MEMORY
          : { verdict: 'crashed', reason: `internal error, please report it: ${error.stack}` },
      );
    thread.on('message', onMessage).on('error', onError);
  });
}

/** All rows of a run have one job. Those other than `check` are run by the command line's own code. */
function startThread({ job }: Task): Worker {
  const script = new URL(job ? './cli.cjs' : import.meta.url, import.meta.url);
  const thread = new Worker(script, { workerData: { batchJob: job } });
  return thread.on('exit', (code) => setImmediate(() => process.exit(code)));
}

function supervise(): void {
  // `process.exit` would wait for a thread that is stuck in a system call.
  const end = (): boolean => process.kill(process.pid, 'SIGKILL');
  process.on('disconnect', end);
  if (!process.connected) end();
  let thread: Worker | undefined;
  process.on('message', (task: Task) => {
    (thread ??= startThread(task)).postMessage(task);
    void watch(thread, task).then((reply) => process.send?.(reply));
  });
}

async function serve(): Promise<void> {
  const { serveRows } = await import('./batch/row-thread.js');
  serveRows((await import('./batch/check-pair.js')).checkPair);
}

if (isMainThread) supervise();
else void serve();
