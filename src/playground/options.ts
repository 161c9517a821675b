// The options that the page offers. The form, the library's options and the command line all come from one table.
import { InputError } from '../base/input-error.js';
import { shellWord } from '../base/shell.js';
import type { CheckOptions, EngineName } from '../check/options.js';
import { REPAIR_KINDS, type DebugOptions } from '../debug/options.js';
import type { AtpgOptions } from '../faults/atpg/atpg.js';
import type { MinimumSolver } from '../faults/atpg/minimal.js';
import type { FaultModel } from '../faults/models/fault.js';
import type { Comparison } from '../problem/problem.js';
import type { PruneOptions } from '../prune/types.js';
import { JOBS, type Job, type OptionValues } from './workspace.js';

export type OptionRow = {
  /** Its name on the command line, and in camel case in the library unless it has a `key`. */
  readonly flag: string;
  readonly key?: string;
  readonly help: string;
  /** The part of the form that it stands in, which says what jobs take it. */
  readonly group: OptionGroup;
  /** Its value while none is given. */
  readonly fallback?: string;
} & (
  | { readonly kind: 'switch' }
  | { readonly kind: 'text' | 'words'; readonly example: string }
  | {
      readonly kind: 'number';
      readonly example: string;
      readonly wanted: string;
      fits(value: number): boolean;
    }
  | { readonly kind: 'one' | 'several'; readonly choices: readonly string[] }
);

export const OPTION_GROUPS = {
  'What is compared': ['check', 'debug', 'prune'],
  'Every job': JOBS,
  Check: ['check'],
  Debug: ['debug'],
  Prune: ['prune'],
  'Generate tests': ['atpg'],
} as const satisfies Record<string, readonly Job[]>;
type OptionGroup = keyof typeof OPTION_GROUPS;

/** With this switch, `prune` takes the second editor: a formula as `--expect`, and a function as `--spec`. */
export const SPEC = 'spec';

const MODELS = Object.keys({
  smgf: 0,
  mmgf: 0,
  rgf: 0,
  smcf: 0,
  pmgf: 0,
  sacf: 0,
  crosspoint: 0,
  'stuck-at': 0,
  cell: 0,
  bridging: 0,
  'control-flip': 0,
  'bit-flip': 0,
} satisfies Record<FaultModel, 0>);

// The lists of choices are spelled out, since the modules that hold them would bring the engines into the page.
export const OPTIONS: readonly OptionRow[] = [
  {
    flag: 'compare',
    group: 'What is compared',
    help: 'what must agree',
    kind: 'one',
    choices: ['state', 'function', 'measured'] satisfies Comparison[],
  },
  {
    flag: 'assume',
    group: 'What is compared',
    help: 'care only for these inputs',
    kind: 'text',
    example: 'such as a < 13',
  },
  {
    flag: 'map',
    group: 'What is compared',
    help: 'how lines are matched',
    kind: 'text',
    example: 'auto, or a=x,b=y',
  },
  {
    flag: 'tolerance',
    group: 'What is compared',
    help: 'accept this distance',
    kind: 'number',
    example: 'such as 0.01',
    wanted: 'a number from 0 up to 1',
    fits: (value) => value >= 0 && value < 1,
  },
  { flag: 'ignore-phase', group: 'What is compared', help: 'compare as a function', kind: 'switch' },
  {
    flag: 'clean-ancillas',
    group: 'What is compared',
    help: 'extra lines start and end at 0',
    kind: 'switch',
  },
  { flag: 'ancillas', group: 'What is compared', help: 'extra lines are not observed', kind: 'switch' },
  {
    flag: 'constants',
    group: 'Every job',
    help: 'inputs that are held',
    kind: 'text',
    example: 'such as k=0,w=0',
  },
  {
    flag: 'garbage',
    group: 'Every job',
    help: 'outputs that are not observed',
    kind: 'text',
    example: 'such as w,q7',
  },
  {
    flag: 'register',
    group: 'Every job',
    help: 'lines as numbers',
    kind: 'words',
    example: 'such as a=x0..x7',
  },
  {
    flag: 'timeout',
    group: 'Every job',
    help: 'in seconds',
    kind: 'number',
    example: 'no limit',
    wanted: 'a positive number',
    fits: (value) => value > 0 && value < Infinity,
  },
  {
    flag: 'engine',
    group: 'Check',
    help: 'how to decide',
    kind: 'one',
    choices: ['sim', 'bdd', 'sat', 'qmdd'] satisfies EngineName[],
  },
  {
    flag: 'max-errors',
    group: 'Debug',
    help: 'the most edits in a fix',
    kind: 'number',
    example: '1',
    wanted: 'a whole number, 1 or more',
    fits: (value) => Number.isSafeInteger(value) && value >= 1,
  },
  {
    flag: 'gates',
    group: 'Debug',
    help: 'the controls of new gates',
    kind: 'one',
    choices: ['positive', 'mixed'],
  },
  {
    flag: 'kinds',
    group: 'Debug',
    help: 'new gates besides Toffoli gates',
    kind: 'several',
    choices: REPAIR_KINDS,
  },
  { flag: 'first', group: 'Debug', help: 'stop at the first proved fix', kind: 'switch' },
  { flag: SPEC, group: 'Prune', help: 'take the second editor as the specification', kind: 'switch' },
  { flag: 'force', group: 'Prune', help: 'even if the garbage mask is in doubt', kind: 'switch' },
  {
    flag: 'model',
    key: 'models',
    group: 'Generate tests',
    help: 'fault models',
    kind: 'several',
    choices: MODELS,
    fallback: 'smgf,smcf',
  },
  { flag: 'minimal', group: 'Generate tests', help: 'prove the set the smallest', kind: 'switch' },
  {
    flag: 'solver',
    group: 'Generate tests',
    help: 'what proves that',
    kind: 'one',
    choices: ['ilp', 'sat'] satisfies MinimumSolver[],
  },
  { flag: 'free-constants', group: 'Generate tests', help: 'drive the constant lines too', kind: 'switch' },
  { flag: 'hide-garbage', group: 'Generate tests', help: 'leave garbage unobserved', kind: 'switch' },
];

interface JobSettings {
  readonly check: CheckOptions;
  readonly debug: DebugOptions;
  readonly prune: PruneOptions;
  readonly atpg: AtpgOptions;
}

/** The options that a job takes and that have a value. */
function given(job: Job, values: OptionValues): [OptionRow, string][] {
  return OPTIONS.flatMap((row): [OptionRow, string][] => {
    const text = values[row.flag]?.trim() || row.fallback;
    const jobs: readonly Job[] = OPTION_GROUPS[row.group];
    return text && row.flag !== SPEC && jobs.includes(job) ? [[row, text]] : [];
  });
}

function valueOf(row: OptionRow, text: string): unknown {
  const refuse = (wanted: string): never => {
    throw new InputError(`--${row.flag} takes ${wanted}, not '${text}'`);
  };
  const chosen = (name: string, choices: readonly string[]): string =>
    choices.includes(name) ? name : refuse(choices.join(', '));
  switch (row.kind) {
    case 'switch':
      return true;
    case 'text':
      return text;
    case 'words':
      return text.split(/\s+/);
    case 'number':
      return row.fits(Number(text)) ? Number(text) : refuse(row.wanted);
    case 'one':
      return chosen(text, row.choices);
    case 'several':
      return text.split(',').map((name) => chosen(name, row.choices));
  }
}

/** The form's values as the library takes them. @throws InputError if one is of the wrong kind. */
export function libraryOptions<Name extends Job>(job: Name, values: OptionValues): JobSettings[Name] {
  const keyOf = ({ flag, key }: OptionRow): string =>
    key ?? flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const entries = given(job, values).map(([row, text]) => [keyOf(row), valueOf(row, text)]);
  return Object.fromEntries(entries) as JobSettings[Name];
}

/** An option with its value, as words. A value that starts with a dash must not pass for an option. */
export function flagWords(flag: string, value: string): string[] {
  return value.startsWith('-') ? [`--${flag}=${value}`] : [`--${flag}`, value];
}

export function fileWord(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

export function optionWords({ flag, kind }: OptionRow, text: string): string[] {
  if (kind === 'switch') return [`--${flag}`];
  const values =
    kind === 'words' ? text.split(/\s+/) : [kind === 'number' && Number(text) ? String(Number(text)) : text];
  return values.flatMap((value) => flagWords(flag, value));
}

/** The words after `revdd` that do the same. */
export function commandWords(job: Job, operands: readonly string[], values: OptionValues): string[] {
  return [job, ...operands, ...given(job, values).flatMap((option) => optionWords(...option))];
}

export const shellText = (words: readonly string[]): string => words.map(shellWord).join(' ');
