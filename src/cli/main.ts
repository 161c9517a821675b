import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { guardWrites } from '../node/atomic-write.js';
import { COMMANDS } from './command-table.js';
import { EXIT, reportFailure } from './failure.js';
import { printable } from './printable.js';
import { holdSignals, signalsReleased } from './signals.js';
import { allWritten, writeMessage, writeOutput } from './standard-output.js';

async function main(args: readonly string[]): Promise<void> {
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
    if (name === chosen) (await load()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function reportUncaught(error: unknown, json: boolean): void {
  if (!(error instanceof CommanderError)) return reportFailure(error, json);
  if (error.exitCode === 0) return;
  process.exitCode = EXIT.badInput;
  if (json) writeOutput(`${JSON.stringify({ error: error.message.replace(/^error: /, '') })}\n`);
}

guardWrites(holdSignals);
const args = process.argv.slice(2);
void main(args)
  .catch((error: unknown) => reportUncaught(error, args.includes('--json')))
  .catch((lost: unknown) => reportFailure(lost, false))
  .then(signalsReleased)
  .then(allWritten)
  // Left to itself, Node would first wait for its compiler and collector threads: a twentieth of a short run.
  .then(() => process.exit());
