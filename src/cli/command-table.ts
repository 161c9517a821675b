import type { CommandModule } from './command.js';
import * as check from './commands/check.js';

interface CommandEntry {
  readonly summary: string;
  readonly load: () => CommandModule | Promise<CommandModule>;
}

/** The commands in the order of `--help`. Only the chosen one is loaded; `check` comes with the entry file to start sooner. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  check: {
    summary: 'prove two circuits equal, or find an input on which they differ',
    load: () => check,
  },
  verify: {
    summary: 'check a certificate of equivalence, trusting no engine',
    load: () => import('./commands/verify.js'),
  },
  debug: {
    summary: 'list the fixes of a faulty circuit',
    load: () => import('./commands/debug.js'),
  },
  prune: {
    summary: 'remove redundant gates and controls, with a proof',
    load: () => import('./commands/prune.js'),
  },
  atpg: {
    summary: 'generate a small test set',
    load: () => import('./commands/atpg.js'),
  },
  faultsim: {
    summary: 'measure the fault coverage of a test set',
    load: () => import('./commands/faultsim.js'),
  },
  'fault-table': {
    summary: 'build, compress, save and query a fault table',
    load: () => import('./commands/fault-table.js'),
  },
  diagnose: {
    summary: "locate a fault from a device's responses",
    load: () => import('./commands/diagnose.js'),
  },
  inject: {
    summary: 'write a circuit with a fault in it',
    load: () => import('./commands/inject.js'),
  },
  testable: {
    summary: 'rebuild a circuit so that it is easy to test',
    load: () => import('./commands/testable.js'),
  },
  synth: {
    summary: 'build a circuit from a function',
    load: () => import('./commands/synth.js'),
  },
  convert: {
    summary: 'convert between file formats',
    load: () => import('./commands/convert.js'),
  },
  simulate: {
    summary: 'run a circuit on input patterns',
    load: () => import('./commands/simulate.js'),
  },
  draw: {
    summary: 'draw a circuit or its decision diagram',
    load: () => import('./commands/draw.js'),
  },
  batch: {
    summary: 'run a job on many files or pairs, and tabulate it',
    load: () => import('./commands/batch.js'),
  },
  info: {
    summary: 'describe a circuit or a function',
    load: () => import('./commands/info.js'),
  },
  playground: {
    summary: 'serve a page that does the main jobs in a browser',
    load: () => import('./commands/playground.js'),
  },
};
