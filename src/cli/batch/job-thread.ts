// Runs rows through a command's own code, on the thread of a worker process.
import { CommanderError } from 'commander';
import { Budget } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import type { JobOptions } from '../../base/job.js';
import { jsonText } from '../../base/json-text.js';
import { divertWrites } from '../../node/atomic-write.js';
import { localPath } from '../../node/batch/paths.js';
import { serveRows, type Ending, type RowRunner } from '../../node/batch/row-thread.js';
import { limitFileWork } from '../../node/files.js';
import { answerOf, type Answer, type CommandLoader } from '../command.js';
import { EXIT } from '../failure.js';
import { commandOf } from './job-command.js';
import { JOBS } from './jobs.js';

/** A job stops by itself a little below the limit at which its worker is killed, so that its best result is kept. */
const MEMORY_MARGIN = 0.9;

function endingOf(name: string, { json, text, exit = EXIT.yes }: Answer): Ending {
  const fields = Object.entries(json).filter(([field]) => field !== JOBS[name].omitted);
  const answer = JSON.parse(jsonText(Object.fromEntries(fields))) as Record<string, unknown>;
  const { stopped, reason } = answer;
  const cause = (['time', 'memory'] as const).find(
    (limit) => stopped === limit || String(reason).includes(`out of ${limit}`),
  );
  if (exit === EXIT.yes) return { verdict: 'done', cause, answer };
  const summary = stopped === cause && cause ? `out of ${cause}; the figures are the best so far` : text()[0];
  return {
    verdict: exit === EXIT.no ? 'failed' : 'unknown',
    reason: typeof reason === 'string' ? reason : summary,
    cause,
    answer,
  };
}

function runnerOf(name: string, loader: CommandLoader): RowRunner {
  return async ({ a, b, flags = [], options: { maxMemory } }, warn, secondsLeft) => {
    const made = new Map<string, string>();
    divertWrites((path, data) => path !== '-' && made.set(path, Buffer.from(data).toString('base64')));
    const job = (): JobOptions => ({
      timeout: secondsLeft(),
      maxMemory: maxMemory && MEMORY_MARGIN * maxMemory,
      memoryInUse: process.memoryUsage.rss,
    });
    const budget = new Budget(job());
    limitFileWork(() => budget.poll());

    const words = flags.map(([option, value]) => `--${option}${value === undefined ? '' : `=${value}`}`);
    const operands = [a, b].filter(Boolean).map((path) => localPath(path, '.'));
    const command = (await commandOf(name, loader)).action(() => undefined);
    try {
      command.parse([...words, '--json', '--', ...operands], { from: 'user' });
    } catch (error) {
      throw error instanceof CommanderError ? new InputError(error.message.replace(/^error: /, '')) : error;
    }
    const silent = (): void => undefined;
    const invocation = {
      args: command.args,
      commandLine: [name, ...words, '--', ...operands],
      options: command.opts(),
      job,
      warn,
      note: silent,
      wrote: silent,
    };
    return { ...endingOf(name, await answerOf(command, invocation)), made: [...made] };
  };
}

export function serveJob(name: string, loader: CommandLoader): void {
  serveRows(runnerOf(name, loader));
}
