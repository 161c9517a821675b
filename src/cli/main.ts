import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { guardWrites } from '../node/atomic-write.js';
import type { CommandLoader } from './command.js';
import { COMMANDS } from './command-table.js';
import { EXIT, reportFailure } from './failure.js';
import { printable } from './printable.js';
import { holdSignals, signalsReleased } from './signals.js';
import { allWritten, writeMessage, writeOutput } from './standard-output.js';

const args = process.argv.slice(2);
const loader: CommandLoader = { args, load: (name) => COMMANDS[name].load() };

async function main(): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('revdd')
    .description('Verify, debug, prune and test reversible and V/V+ quantum circuits.')
    .version(version)
    .addHelpText('after', '\nExample:\n  revdd check adder.real adder-mapped.real')
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({
      writeOut: writeOutput,
      writeErr: writeMessage,
      outputError: (text, write) => write(printable(text.replace(/^error:/, 'revdd:'))),
    })
    .exitOverride();
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === chosen) await (await load()).define(command, loader);
  }
  await program.parseAsync(args, { from: 'user' });
}

function reportUncaught(error: unknown, json: boolean): void {
  if (!(error instanceof CommanderError)) return reportFailure(error, json);
  if (error.exitCode === 0) return;
  process.exitCode = EXIT.badInput;
  if (json) writeOutput(`${JSON.stringify({ error: error.message.replace(/^error: /, '') })}\n`);
}

// A worker of `batch` starts this file on a thread, to run one command on many rows. It gives no arguments, so
// other runs need not load Node's threads.
const workerData: unknown =
  args.length === 0 ? process.getBuiltinModule('node:worker_threads').workerData : null;
const batchJob = (workerData as { batchJob?: string } | null)?.batchJob;
if (batchJob !== undefined) {
  void import('./batch/job-thread.js').then(({ serveJob }) => serveJob(batchJob, loader));
} else {
  guardWrites(holdSignals);
  void main()
    .catch((error: unknown) => reportUncaught(error, args.includes('--json')))
    .catch((lost: unknown) => reportFailure(lost, false))
    .then(signalsReleased)
    .then(allWritten)
    // Left to itself, Node would first wait for its compiler and collector threads: a twentieth of a short run.
    .then(() => process.exit());
}
