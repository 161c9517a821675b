import type { NetlistOptions } from '../../formats/parse-options.js';
import { ENGINE_NAMES, type CheckOptions } from '../../check/options.js';
import { InputError, locate, type Location } from '../../base/input-error.js';
import { plainDashes, plainMinus } from '../../formats/typography.js';
import { COMPARISONS } from '../../problem/comparison.js';
import type { ProblemOptions } from '../../problem/options.js';
import { COMMENT, isFiller, SEPARATORS, splitTable, type TableRow } from '../tables/cells.js';
import type { FormulaFlags } from '../formulas.js';

const VERDICTS = ['equivalent', 'not-equivalent'] as const;
const COLUMNS = [
  'a',
  'b',
  'spec',
  'expect',
  'assume',
  'register',
  'verdict',
  'name',
  'engine',
  'constants',
  'garbage',
  'ancillas',
  'clean-ancillas',
  'map',
  'compare',
  'ignore-phase',
  'tolerance',
  'top',
  'timeout',
] as const;
type Column = (typeof COLUMNS)[number];

/** The options of `check` that a row can have. */
export type PairOptions = Omit<ProblemOptions, 'spec' | 'names' | keyof FormulaFlags> &
  FormulaFlags &
  Pick<CheckOptions, 'engine' | 'timeout' | 'maxMemory'> &
  Pick<NetlistOptions, 'top'>;

/** All that a verdict depends on, besides the contents of the files. Paths are as the manifest has them. */
export interface Pair {
  readonly a: string;
  /** Empty if `options.expect` takes its place. */
  readonly b: string;
  readonly spec: string | null;
  readonly options: PairOptions;
}

export interface ManifestRow extends Pair {
  /** Counting from 0. */
  readonly index: number;
  readonly line: number;
  readonly name: string;
  readonly expected: (typeof VERDICTS)[number];
}

export interface ManifestSettings {
  readonly file: string;
  readonly warn: (message: string) => void;
  /** For the options that a row leaves empty. */
  readonly defaults?: PairOptions;
  /** For the rows that name no specification. */
  readonly spec?: string;
}

/** `Not Equivalent` and `not_equivalent` are `not-equivalent`. */
const keyword = (cell: string): string =>
  plainMinus(cell)
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');

const columnOf = (heading: string): string => keyword(heading).replace(/^expected(-verdict)?$/, 'verdict');

/** The first line that has the headings `a`, and `b` or `expect`. A title may stand above it. */
function findHeader(text: string, { file, warn }: ManifestSettings): { index: number; separator: string } {
  const lines = text.split('\n');
  const skipped: Location[] = [];
  for (const [index, line] of lines.entries()) {
    if (COMMENT.test(line) || isFiller(line)) continue;
    const separator = SEPARATORS.find((candidate) => {
      const headings = line.split(candidate).map((cell) => keyword(cell.replace(/^ *"([^"]*)" *$/, '$1')));
      const isProse =
        candidate === ' ' &&
        headings.some((word) => word && !COLUMNS.some((known) => known === columnOf(word)));
      return !isProse && headings.includes('a') && (headings.includes('b') || headings.includes('expect'));
    });
    if (separator) {
      for (const place of skipped) warn(locate('ignored, since it stands above the header', place));
      return { index, separator };
    }
    skipped.push({ file, line: index + 1, text: line });
  }
  if (skipped.length === 0) throw new InputError('the manifest is empty', { file });
  throw new InputError(
    'a manifest begins with a header that names the columns a and b, with tabs, commas or semicolons between',
    skipped[0],
  );
}

function readHeader({ cells, line, text }: TableRow, { file, warn }: ManifestSettings): string[] {
  const columns = cells.slice(0, cells.findLastIndex(Boolean) + 1).map(columnOf);
  columns.forEach((column, k) => {
    if (!COLUMNS.some((known) => known === column)) {
      if (column)
        warn(locate(`the column '${cells[k]}' is ignored; known are ${COLUMNS.join(', ')}`, { file, line }));
    } else if (columns.indexOf(column) < k) {
      throw new InputError(`the column ${column} appears twice`, { file, line, text });
    }
  });
  return columns;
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
  { cells, line, text }: TableRow,
  index: number,
  columns: readonly string[],
  { file, warn, defaults = {}, spec: defaultSpec }: ManifestSettings,
): ManifestRow {
  const fail = (cause: string): never => {
    throw new InputError(cause, { file, line, text });
  };
  const cell = (column: Column): string | undefined =>
    cells[columns.indexOf(column)]?.trim().replace(/^“(.*)”$/, '$1') || undefined;
  const lines = (column: Column): string | undefined => {
    const mask = plainDashes(cell(column) ?? '').replace(/^'/, '');
    return /^[01-]+$/.test(mask) ? mask : cell(column);
  };
  const oneOf = <Word extends string>(column: Column, words: readonly Word[]): Word | undefined => {
    const given = cell(column);
    if (given === undefined) return undefined;
    return (
      words.find((word) => word === keyword(given)) ??
      fail(`${column}: expected one of ${words.join(', ')}, but got '${given}'`)
    );
  };
  const flag = (column: Column): boolean | undefined => {
    const word = oneOf(column, ['yes', 'true', '1', 'no', 'false', '0']);
    return word && /yes|true|1/.test(word);
  };
  const seconds = (given: string | undefined): number | undefined => {
    if (given === undefined) return undefined;
    if (/^[1-9]\d{0,2},\d{3}$/.test(given))
      fail(`timeout: expected seconds, but the comma in '${given}' could mark decimals or thousands`);
    if (/^[1-9]\d{0,2}\.\d{3}$/.test(given))
      warn(locate(`timeout: the point in '${given}' is read as a decimal point`, { file, line }));
    const value = Number(given.replace(',', '.').replace(/(?<=\d)\s(?=\d{3}\b)/g, ''));
    if (value > 0 && value < Infinity) return value;
    return fail(`timeout: expected seconds, such as 60 or 0.5, but got '${given}'`);
  };
  const distance = (given: string | undefined): number | undefined => {
    if (given === undefined) return undefined;
    // Below 1, a comma can only be a spreadsheet's decimal comma.
    const value = Number(given.replace(',', '.'));
    if (value >= 0 && value < 1) return value;
    return fail(`tolerance: expected a number from 0 up to 1, such as 0.01, but got '${given}'`);
  };

  const stray = cells.find((value, k) => value && k >= columns.length);
  if (stray) fail(`'${stray}' has no column in the header`);
  const a = cell('a') ?? fail('the row has no file in column a');
  const b = cell('b') ?? '';
  // A manifest may have its verdicts under this heading, and none of them is a formula.
  const isVerdict = b !== '' && !cell('expect')?.includes('=') && !cell('expect')?.startsWith('@');
  if (isVerdict && cell('expect'))
    warn(
      locate('expect holds no formula, and is ignored; a verdict goes in the column verdict', { file, line }),
    );
  const expect = isVerdict ? undefined : (cell('expect') ?? (b ? undefined : defaults.expect));
  if (b && expect) fail('expect takes the place of the file in column b, so fill only one of them');
  if (!b && !expect) fail('the row has no file in column b, and no formula in column expect');
  const spec = cell('spec') ?? null;
  const own = {
    expect,
    assume: cell('assume'),
    register: cell('register'),
    engine: oneOf('engine', ENGINE_NAMES),
    constants: lines('constants'),
    garbage: lines('garbage'),
    ancillas: flag('ancillas'),
    cleanAncillas: flag('clean-ancillas'),
    map: cell('map'),
    compare: oneOf('compare', COMPARISONS),
    ignorePhase: flag('ignore-phase'),
    tolerance: distance(cell('tolerance')),
    top: cell('top'),
    timeout: seconds(cell('timeout')),
  } satisfies Record<Exclude<keyof PairOptions, 'maxMemory'>, unknown>;
  return {
    index,
    line,
    name: cell('name') ?? `${a} vs ${b || expect}${spec === null ? '' : ` under ${spec}`}`,
    a,
    b,
    spec: spec ?? defaultSpec ?? null,
    expected: oneOf('verdict', VERDICTS) ?? 'equivalent',
    options: withDefaults(own, { ...defaults, ...(b && { expect: undefined }) }),
  };
}

/** @throws InputError with its line, if any row is malformed. */
export function parseManifest(text: string, settings: ManifestSettings): ManifestRow[] {
  const { file } = settings;
  const { index, separator } = findHeader(text, settings);
  const [header, ...rows] = splitTable(text, separator, index, file);
  const columns = readHeader(header, settings);
  if (rows.length === 0) throw new InputError('the manifest lists no pair', { file, line: header.line });
  return rows.map((row, k) => readRow(row, k, columns, settings));
}
