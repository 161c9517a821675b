// What `batch` must know of a command to run it. Its options and its answer come from the command itself.
import { extname } from 'node:path';
import { formatOfName } from '../../formats/format-table.js';
import { CIRCUIT_FORMATS } from '../../formats/patch/dialect.js';
import type { Setting } from '../../node/batch/option-words.js';

export interface Job {
  /** Headings, with their paths in the command's JSON. By default all its fields that are a number or a word. */
  readonly columns?: Readonly<Record<string, string>>;
  /** What `-o` writes, and the extension that it gets by default. */
  readonly output?: {
    readonly noun: string;
    readonly extension: (input: string, flags: readonly Setting[]) => string;
  };
  /** A field of the JSON that is too long to store for every row. */
  readonly omitted?: string;
}

const ownExtension = (input: string): string => extname(input).slice(1);

/** A SyReC program comes out as a `.real` circuit. */
function circuitExtension(input: string): string {
  return CIRCUIT_FORMATS.some((format) => format === formatOfName(input)) ? ownExtension(input) : 'real';
}

function convertedExtension(input: string, flags: readonly Setting[]): string {
  const to = flags.findLast(([name]) => name === 'to')?.[1];
  if (to !== undefined) return to === 'qasm2' ? 'qasm' : to;
  const from = formatOfName(input);
  if (from === 'verilog') return 'blif';
  return /^(pla|spec|blif|aig|aag)$/.test(from) ? from : circuitExtension(input);
}

const named = (...fields: string[]): Record<string, string> =>
  Object.fromEntries(fields.map((field) => [field, field]));

export const JOBS: Readonly<Record<string, Job>> = {
  info: {},
  prune: {
    columns: {
      'gates before': 'before.gates',
      'gates after': 'after.gates',
      'controls before': 'before.controls',
      'controls after': 'after.controls',
      'cost before': 'before.cost',
      'cost after': 'after.cost',
      complete: 'complete',
    },
    output: { noun: 'pruned circuits', extension: circuitExtension },
  },
  atpg: {
    columns: {
      ...named('faults', 'detected', 'untestable', 'aborted', 'classes'),
      tests: 'tests.length',
      'lower bound': 'lowerBound',
      minimal: 'minimal',
    },
    output: { noun: 'tests', extension: () => 'txt' },
  },
  'fault-table': {
    columns: {
      ...named('faults', 'untestable', 'aborted', 'classes', 'undominated', 'nodes', 'bytes'),
      'plain bytes': 'plainBytes',
    },
    output: { noun: 'fault tables', extension: () => 'rft' },
    omitted: 'rows',
  },
  debug: {
    columns: {
      result: 'status',
      edits: 'fixes.0.edits.length',
      fixes: 'count',
      ...named('minimal', 'complete', 'comparison'),
    },
    output: { noun: 'repaired circuits', extension: circuitExtension },
  },
  synth: {
    output: {
      noun: 'results',
      extension: (_, flags) => (flags.some(([name]) => name === 'embed') ? 'spec' : 'real'),
    },
  },
  convert: { output: { noun: 'converted files', extension: convertedExtension } },
};
