import type { Command } from 'commander';
import type { JobOptions } from '../base/job.js';
import { jsonText } from '../base/json-text.js';
import { Budget, type Resource } from '../base/budget.js';
import { isStandardOutput, limitFileWork } from '../node/files.js';
import { reportFailure, type EXIT } from './failure.js';
import { mebibytes, positiveNumber } from './option-values.js';
import { checkOutputs } from './output-files.js';
import { printable } from './printable.js';
import { ProgressBar } from './progress-bar.js';
import { writeMessage, writeOutput } from './standard-output.js';

/** What each file in commands/ exports. */
export interface CommandModule {
  define(command: Command, loader: CommandLoader): void | Promise<void>;
}

/** For a command whose options are those of another, which its arguments name. */
export interface CommandLoader {
  readonly args: readonly string[];
  readonly load: (name: string) => CommandModule | Promise<CommandModule>;
}

/** What a command has to say. Only one of `json` and `text` is printed; `text` on standard error if a file takes standard output. */
export interface Answer {
  readonly json: object;
  readonly text: () => readonly string[];
  /** Colours a finished line of text. It comes last, so that users' text never carries escape codes. */
  readonly paint?: (line: string) => string;
  /** `EXIT.yes` if absent. */
  readonly exit?: (typeof EXIT)[keyof typeof EXIT];
}

/** One run of a command. */
export interface Invocation<Options> {
  /** The operands; those of a variadic argument follow the others. */
  readonly args: readonly string[];
  readonly options: Options;
  /** Every word after `revdd` that the parser was given, which repeats the run. */
  readonly commandLine: readonly string[];
  /** The limits that are left now, and the progress bar. Call it after reading the files. */
  readonly job: () => JobOptions;
  /** Prints a line on standard error. */
  readonly note: (message: string) => void;
  /** Prints a warning on standard error. */
  readonly warn: (message: string) => void;
  /** Has the answer tell that a file was written. `detail` follows its name. */
  readonly wrote: (path: string, detail?: string) => void;
}

interface CommonOptions {
  readonly json?: boolean;
  readonly timeout?: number;
  readonly maxMemory?: number;
  readonly output?: string;
}

const implementations = new WeakMap<Command, (invocation: Invocation<never>) => Answer | Promise<Answer>>();

/** Runs a command that has parsed its arguments, and prints nothing. */
export async function answerOf(command: Command, invocation: Invocation<object>): Promise<Answer> {
  const run = implementations.get(command);
  if (!run) throw new Error(`${command.name()} has no implementation`);
  return run(invocation as Invocation<never>);
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) writeOutput(`${lines.join('\n')}\n`);
}

/**
 * Gives a command the options that all share, its examples, and `run` as its action.
 * @param unfinished The JSON fields that it has even when a budget runs out before it can answer.
 */
export function implement<Options>(
  command: Command,
  examples: readonly string[],
  run: (invocation: Invocation<Options>) => Answer | Promise<Answer>,
  unfinished?: (reason: string, cause: Resource) => object,
): void {
  implementations.set(command, run);
  command
    .option('--timeout <seconds>', 'give up after this long', positiveNumber)
    .option('--max-memory <size>', 'give up above this much memory: MiB, or a size such as 2G', mebibytes)
    .option('--json', 'print one JSON object and nothing else')
    .addHelpText('after', `\nExample:\n${examples.map((example) => `  ${example}`).join('\n')}`)
    .action(async (): Promise<void> => {
      const options = command.opts() as Options & CommonOptions;
      const { timeout, maxMemory, output, json = false } = options;
      const bar = new ProgressBar();
      const note = (message: string): void => {
        bar.clear();
        writeMessage(`${printable(message)}\n`);
      };
      const job = (): JobOptions => ({
        timeout: timeout === undefined ? undefined : Math.max(0, timeout - process.uptime()),
        maxMemory,
        memoryInUse: maxMemory === undefined ? undefined : process.memoryUsage.rss,
        onProgress: (progress) => bar.update(progress),
      });
      try {
        const piped = checkOutputs(command);
        const budget = new Budget(job());
        limitFileWork(() => budget.poll());
        const warn = (message: string): void => note(`warning: ${message}`);
        const written = new Map<string, string>();
        const wrote = (path: string, detail = ''): void => {
          if (!isStandardOutput(path)) written.set(path, `Wrote ${path}${detail}.`);
        };
        const answer = await run({
          args: command.args,
          options,
          commandLine: process.argv.slice(2),
          job,
          note,
          warn,
          wrote,
        });
        bar.clear();
        const text = (): string[] => [...answer.text(), ...written.values()].map(printable);
        if (json) {
          const hasOutput = command.options.some((option) => option.name() === 'output');
          const file = hasOutput && { output: output !== undefined && written.has(output) ? output : null };
          print([jsonText({ ...answer.json, ...file })]);
        } else if (piped) text().forEach(note);
        else print(text().map((line) => answer.paint?.(line) ?? line));
        process.exitCode = answer.exit ?? 0;
      } catch (error) {
        bar.clear();
        reportFailure(error, json, unfinished);
      }
    });
}
