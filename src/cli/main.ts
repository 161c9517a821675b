#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands.generated.js';
import * as check from './commands/check.js';
import { EXIT, reportFailure } from './failure.js';

const SUMMARIES: Readonly<Record<string, string>> = {
  check: 'prove two circuits equal, or find an input on which they differ',
  debug: 'list the fixes of a faulty circuit',
  prune: 'remove redundant gates and controls, with a proof',
  atpg: 'generate a small test set',
  faultsim: 'measure the fault coverage of a test set',
  'fault-table': 'build, compress, save and query a fault table',
  diagnose: "locate a fault from a device's responses",
  inject: 'write a circuit with a fault in it',
  testable: 'rebuild a circuit so that it is easy to test',
  synth: 'build a circuit from a function',
  convert: 'convert between file formats',
  simulate: 'run a circuit on input patterns',
  draw: 'draw a circuit or its decision diagram',
  batch: 'check every pair of a manifest',
  info: 'describe a circuit or a function',
};

async function main(args: readonly string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('revdd')
    .description('Verify, debug, prune and test reversible and V/V+ quantum circuits.')
    .version(version)
    .addHelpText('after', '\nExample:\n  revdd check adder.real adder-mapped.real')
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const command = program.command(name).summary(summary);
    if (name === chosen) (name === 'check' ? check : await COMMANDS[name]()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

// A reader such as `head` may close the pipe early; the exit code still tells the answer.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
main(args).catch((error: unknown) => {
  if (!(error instanceof CommanderError)) return reportFailure(error, args.includes('--json'));
  if (error.exitCode === 0) return;
  process.exitCode = EXIT.badInput;
  if (args.includes('--json')) console.log(JSON.stringify({ error: error.message.replace(/^error: /, '') }));
});
