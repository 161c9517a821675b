// A process that checks the pairs that `batch` sends it. They run on a second thread, so that the first
// can hold the limits where no budget is polled, and can end the process as soon as its parent is gone.
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import type { checkPair, Reading } from './batch/check-pair.js';
import type { Pair } from './batch/manifest.js';
import type { WorkerReply } from './batch/worker-process.js';

type ThreadMessage =
  | { readonly started: true }
  | { readonly reading: Reading }
  | { readonly ended: Awaited<ReturnType<typeof checkPair>> };

const OUT_OF_MEMORY = { verdict: 'unknown', cause: 'memory', reason: 'out of memory' } as const;
const WATCH_EVERY_MS = 20;
/** How long after its time limit a check may take to stop by itself, and say what it tried. */
const GRACE_SECONDS = 0.5;

/** Waits for the end of the check that `thread` has been given, or for a limit. */
function watch(
  thread: Worker,
  { timeout = Infinity, maxMemory = Infinity }: Pair['options'],
): Promise<WorkerReply> {
  let start: number | undefined;
  let reading: Reading = { files: {}, warnings: [] };
  const seconds = (): number => (start === undefined ? 0 : Math.round(performance.now() - start) / 1000);
  return new Promise((resolve) => {
    const finish = (
      ended: Partial<Reading> & Pick<WorkerReply['outcome'], 'verdict' | 'cause' | 'reason'>,
      idle = false,
    ): void => {
      clearInterval(timer);
      thread.off('message', onMessage).off('error', onError);
      const { files, warnings } = { ...reading, ...ended };
      resolve({
        outcome: { ...ended, seconds: seconds(), warnings, files },
        reusable: idle && ended.verdict !== 'crashed' && process.memoryUsage.rss() < maxMemory / 2,
      });
    };
    const timer = setInterval(() => {
      if (process.memoryUsage.rss() > maxMemory) finish(OUT_OF_MEMORY);
      else if (seconds() > timeout + GRACE_SECONDS)
        finish({ verdict: 'unknown', cause: 'time', reason: 'out of time' });
    }, WATCH_EVERY_MS);
    const onMessage = (message: ThreadMessage): void => {
      if ('started' in message) start = performance.now();
      else if ('reading' in message) reading = message.reading;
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

function supervise(): void {
  // `process.exit` would wait for a thread that is stuck in a system call.
  const end = (): boolean => process.kill(process.pid, 'SIGKILL');
  process.on('disconnect', end);
  if (!process.connected) end();
  const thread = new Worker(new URL(import.meta.url));
  thread.on('exit', (code) => setImmediate(() => process.exit(code)));
  process.on('message', (pair: Pair) => {
    thread.postMessage(pair);
    void watch(thread, pair.options).then((reply) => process.send?.(reply));
  });
}

async function serve(): Promise<void> {
  const { checkPair } = await import('./batch/check-pair.js');
  const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
  parentPort?.on('message', (pair: Pair) => {
    post({ started: true });
    void checkPair(pair, (reading) => post({ reading })).then((ended) => post({ ended }));
  });
}

if (isMainThread) supervise();
else void serve();
