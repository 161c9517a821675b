import type { NetlistOptions } from '../../formats/parse-options.js';
import { ENGINE_NAMES, type CheckOptions } from '../../check/options.js';
import { COMPARISONS } from '../../problem/comparison.js';
import type { ProblemOptions } from '../../problem/options.js';
import type { FormulaFlags } from '../formulas.js';
import {
  readManifestTable,
  type ManifestCells,
  type ManifestLayout,
  type ManifestSource,
} from './manifest-table.js';
import type { Setting } from './option-words.js';

const VERDICTS = ['equivalent', 'not-equivalent'] as const;
const VALUED = 'spec expect assume register engine constants garbage map compare tolerance top'.split(' ');
const FLAGS = ['ancillas', 'clean-ancillas', 'ignore-phase'];

const LAYOUT: ManifestLayout = {
  columns: ['b', 'verdict'],
  options: new Map([...VALUED, ...FLAGS].map((name) => [name, VALUED.includes(name)])),
  partners: ['b', 'expect'],
};

/** The options of `check` that a row can have. */
export type PairOptions = Omit<ProblemOptions, 'spec' | 'names' | keyof FormulaFlags> &
  FormulaFlags &
  Pick<CheckOptions, 'engine' | 'timeout' | 'maxMemory'> &
  Pick<NetlistOptions, 'top'>;

/** All that a row's result depends on, besides the contents of the files. Paths start from the run's root. */
export interface Task {
  /** The command to run, unless it is `check`. */
  readonly job?: string;
  readonly a: string;
  /** Empty if `--expect` takes its place, or the job reads one file. */
  readonly b: string;
  readonly spec: string | null;
  /** With a `job`, only the limits. */
  readonly options: PairOptions;
  /** The options of the `job`. */
  readonly flags?: readonly Setting[];
}

export interface ManifestRow extends Task {
  /** Counting from 0. */
  readonly index: number;
  /** 0 for a file from the command line. */
  readonly line: number;
  readonly name: string;
  readonly expected: (typeof VERDICTS)[number] | 'done';
}

export interface ManifestSettings extends ManifestSource {
  /** For the options that a row leaves empty. */
  readonly defaults?: PairOptions;
  /** For the rows that name no specification. */
  readonly spec?: string;
}

/** A cell also replaces a default that says the opposite under another name. */
function withDefaults(own: PairOptions, defaults: PairOptions): PairOptions {
  const dropsCompare = own.ignorePhase || (own.ignorePhase === false && defaults.compare === 'function');
  return {
    ...defaults,
    ...(own.compare && { ignorePhase: false }),
    ...(dropsCompare && { compare: undefined }),
    ...(own.ancillas && { cleanAncillas: undefined }),
    ...(own.cleanAncillas && { ancillas: undefined }),
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
  };
}

function readRow(
  cells: ManifestCells,
  index: number,
  { defaults = {}, spec: defaultSpec }: ManifestSettings,
): ManifestRow {
  const given = (option: string): Setting[] => cells.settings.filter(([name]) => name === option);
  const value = (option: string): string | undefined => given(option).at(-1)?.[1];
  const all = (option: string, separator: string): string | undefined =>
    given(option)
      .map(([, each]) => each)
      .join(separator) || undefined;
  const flag = (option: string): boolean | undefined =>
    given(option).length > 0 || (cells.denied.includes(option) ? false : undefined);
  const distance = (text: string | undefined): number | undefined => {
    if (text === undefined) return undefined;
    if (Number(text) >= 0 && Number(text) < 1) return Number(text);
    return cells.fail(`tolerance: expected a number from 0 up to 1, such as 0.01, but got '${text}'`);
  };

  const { a, line } = cells;
  const b = cells.text('b') ?? '';
  const formula = all('expect', '\n;');
  // A manifest may have its verdicts under this heading, and none of them is a formula.
  const isVerdict = b !== '' && !formula?.includes('=') && !formula?.startsWith('@');
  if (isVerdict && formula)
    cells.warn('expect holds no formula, and is ignored; a verdict goes in the column verdict');
  const expect = isVerdict ? undefined : (formula ?? (b ? undefined : defaults.expect));
  if (b && expect) cells.fail('expect takes the place of the file in column b, so fill only one of them');
  if (!b && !expect) cells.fail('the row has no file in column b, and no formula in column expect');
  const spec = value('spec') ?? null;
  const own = {
    expect,
    assume: all('assume', '\n;'),
    register: all('register', ';'),
    engine: cells.oneOf('engine', ENGINE_NAMES, value('engine')),
    constants: value('constants'),
    garbage: value('garbage'),
    ancillas: flag('ancillas'),
    cleanAncillas: flag('clean-ancillas'),
    map: value('map'),
    compare: cells.oneOf('compare', COMPARISONS, value('compare')),
    ignorePhase: flag('ignore-phase'),
    tolerance: distance(value('tolerance')),
    top: value('top'),
    timeout: cells.timeout(),
  } satisfies Record<Exclude<keyof PairOptions, 'maxMemory'>, unknown>;
  const scope = [spec !== null && ` under ${spec}`, own.assume !== undefined && ` where ${own.assume}`];
  return {
    index,
    line,
    name: cells.text('name') ?? `${a} vs ${b || expect}${scope.filter(Boolean).join('')}`,
    a,
    b,
    spec: spec ?? defaultSpec ?? null,
    expected: cells.oneOf('verdict', VERDICTS, cells.text('verdict')) ?? 'equivalent',
    options: withDefaults(own, { ...defaults, ...(b && { expect: undefined }) }),
  };
}

/**
 * The rows of a manifest for `check`.
 * @throws InputError with its line, if any row is malformed.
 */
export function parseManifest(text: string, settings: ManifestSettings): ManifestRow[] {
  return readManifestTable(text, LAYOUT, settings, (cells, index) => readRow(cells, index, settings));
}

/** Options of `check` as the command line has them, without the limits and the defaults. */
export function settingsOf(options: PairOptions | ProblemOptions): Setting[] {
  return Object.entries(options).flatMap(([key, value]: [string, unknown]): Setting[] => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    const isDefault = value === undefined || value === false || (name === 'engine' && value === 'auto');
    if (isDefault || !LAYOUT.options.has(name)) return [];
    return value === true ? [[name]] : [value].flat().map((each) => [name, String(each)]);
  });
}
