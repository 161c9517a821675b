import { fork, type ChildProcess } from 'node:child_process';
import type { Task } from './manifest.js';
import type { Outcome } from './outcome.js';

/** What batch-worker.ts answers to a task. */
export interface WorkerReply {
  readonly outcome: Outcome;
  /** Whether the process is idle and small enough for another task. */
  readonly reusable: boolean;
}

/**
 * Runs one task at a time in a child process, where a crash or a limit costs only that task.
 * The process is kept for the next task, since starting one takes longer than most checks.
 */
export class WorkerProcess {
  private child: ChildProcess | undefined;

  constructor(private readonly root: string) {}

  async run(task: Task): Promise<Outcome> {
    const used = this.child !== undefined;
    const { outcome, reusable } = await this.ask((this.child ??= this.start()), task);
    const stopped = this.child === undefined;
    if (!reusable) this.stop();
    // What earlier tasks left on the heap must not count against this one.
    const suspect = used && !stopped && outcome.cause === 'memory';
    if (!suspect) return outcome;
    this.stop();
    return this.run(task);
  }

  /** Ends the process. A task in progress comes back as crashed. */
  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    const script = new URL('./batch-worker.js', import.meta.url);
    return fork(script, { cwd: this.root, execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  }

  private ask(child: ChildProcess, task: Task): Promise<WorkerReply> {
    const start = performance.now();
    return new Promise((resolve) => {
      const crashed = (reason: string): void => {
        const seconds = Math.round(performance.now() - start) / 1000;
        resolve({
          outcome: { verdict: 'crashed', reason, seconds, warnings: [], files: {} },
          reusable: false,
        });
      };
      for (const event of ['message', 'exit', 'error']) child.removeAllListeners(event);
      child
        .on('message', (reply: WorkerReply) => resolve(reply))
        .on('exit', (code, signal) => crashed(`the worker ended with ${signal ?? `exit code ${code}`}`))
        .on('error', (error) => crashed(`the worker failed: ${error.message}`));
      // A process that could not be started has no channel, and reports that as an error.
      if (child.pid !== undefined) child.send(task);
    });
  }
}
