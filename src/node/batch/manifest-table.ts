// The header and the cells of a manifest, whatever job its rows are for.
import { InputError, locate, type Location } from '../../base/input-error.js';
import { plainDashes, plainMinus } from '../../formats/typography.js';
import { COMMENT, isFiller, SEPARATORS, splitTable, type TableRow } from '../tables/cells.js';
import { withoutTextMark } from '../tables/text-mark.js';
import { overridden, parseSettings, type Setting } from './option-words.js';

export interface ManifestSource {
  readonly file: string;
  readonly warn: (message: string) => void;
}

export interface ManifestLayout {
  /** Besides `a`, `name`, `timeout` and the options. */
  readonly columns: readonly string[];
  /** By long name: whether it takes a value. Each is a column too. */
  readonly options: ReadonlyMap<string, boolean>;
  /** The header has `a`, and one of these if there are any. */
  readonly partners: readonly string[];
}

/** Columns of options as on the command line. */
const OPTION_LISTS = ['options', 'flags'];
const PROVED_WITH = 'proved-with';
/** What else `--table` writes. Those tell of an earlier run. */
const REPORTED = ['status', 'result', 'comparison', 'decided-by', 'seconds', 'note'];

/** `Not Equivalent` and `not_equivalent` are `not-equivalent`. */
const keyword = (cell: string): string =>
  plainMinus(cell)
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');

const columnOf = (heading: string): string => keyword(heading).replace(/^expected(-verdict)?$/, 'verdict');

const namedColumns = ({ columns, options }: ManifestLayout): string[] => [
  'a',
  ...columns,
  'name',
  ...options.keys(),
  'timeout',
  ...OPTION_LISTS,
];

/** The first line with the headings that are needed. A title may stand above it. */
function findHeader(
  text: string,
  layout: ManifestLayout,
  { file, warn }: ManifestSource,
): { index: number; separator: string } {
  const { partners } = layout;
  const known = namedColumns(layout);
  const skipped: Location[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (COMMENT.test(line) || isFiller(line)) continue;
    const separator = SEPARATORS.find((candidate) => {
      const headings = line.split(candidate).map((cell) => keyword(cell.replace(/^ *"([^"]*)" *$/, '$1')));
      const isProse = candidate === ' ' && headings.some((word) => word && !known.includes(columnOf(word)));
      const hasPartner = partners.length === 0 || partners.some((partner) => headings.includes(partner));
      return !isProse && headings.includes('a') && hasPartner;
    });
    if (separator) {
      for (const place of skipped) warn(locate('ignored, since it stands above the header', place));
      return { index, separator };
    }
    skipped.push({ file, line: index + 1, text: line });
  }
  if (skipped.length === 0) throw new InputError('the manifest is empty', { file });
  const needed =
    partners.length > 0
      ? 'the columns a and b, with tabs, commas or semicolons between'
      : 'the column a, which holds the files';
  throw new InputError(`a manifest begins with a header that names ${needed}`, skipped[0]);
}

/** The columns in order, with an empty name for those that are ignored. */
function readHeader(
  { cells, line, text }: TableRow,
  layout: ManifestLayout,
  { file, warn }: ManifestSource,
): string[] {
  const known = namedColumns(layout);
  const columns = cells.slice(0, cells.findLastIndex(Boolean) + 1).map(columnOf);
  return columns.map((column, k) => {
    if (known.includes(column) || column === PROVED_WITH) {
      if (columns.indexOf(column) === k) return column;
      throw new InputError(`the column ${column} appears twice`, { file, line, text });
    }
    if (column && !(columns.includes(PROVED_WITH) && REPORTED.includes(column)))
      warn(locate(`the column '${cells[k]}' is ignored; known are ${known.join(', ')}`, { file, line }));
    return '';
  });
}

/** One row's cells by their columns. */
export class ManifestCells {
  readonly line: number;
  /** The row's options: those of `options`, replaced by the cells of their own, and those by `proved with`. */
  readonly settings: readonly Setting[];
  /** The flags whose cell says no. */
  readonly denied: readonly string[];

  constructor(
    private readonly row: TableRow,
    private readonly columns: readonly string[],
    private readonly layout: ManifestLayout,
    private readonly source: ManifestSource,
  ) {
    this.line = row.line;
    const stray = row.cells.find((value, k) => value && k >= columns.length);
    if (stray) this.fail(`'${stray}' has no column in the header`);
    const filled = [...layout.options.keys()].filter((name) => this.text(name) !== undefined);
    const says = (name: string): boolean =>
      /yes|true|1/.test(this.oneOf(name, ['yes', 'true', '1', 'no', 'false', '0'], this.text(name)) ?? '');
    this.denied = filled.filter((name) => !layout.options.get(name) && !says(name));
    const own = filled
      .filter((name) => !this.denied.includes(name))
      .map((name): Setting => (layout.options.get(name) ? [name, this.value(name)] : [name]));
    const listed = OPTION_LISTS.flatMap((column) => this.list(column));
    const standing = listed.filter(([name]) => !this.denied.includes(name));
    this.settings = [own, this.list(PROVED_WITH)].reduce(overridden, standing);
  }

  fail(cause: string): never {
    throw new InputError(cause, { file: this.source.file, line: this.line, text: this.row.text });
  }

  warn(message: string): void {
    this.source.warn(locate(message, { file: this.source.file, line: this.line }));
  }

  /** Undefined if the cell is empty. */
  text(column: string): string | undefined {
    const cell = this.row.cells[this.columns.indexOf(column)] ?? '';
    return withoutTextMark(cell.trim().replace(/^“(.*)”$/, '$1')) || undefined;
  }

  get a(): string {
    return this.text('a') ?? this.fail('the row has no file in column a');
  }

  oneOf<Word extends string>(
    column: string,
    words: readonly Word[],
    given: string | undefined,
  ): Word | undefined {
    if (given === undefined) return undefined;
    return (
      words.find((word) => word === keyword(given)) ??
      this.fail(`${column}: expected one of ${words.join(', ')}, but got '${given}'`)
    );
  }

  timeout(): number | undefined {
    const given = this.text('timeout');
    if (given === undefined) return undefined;
    if (/^[1-9]\d{0,2},\d{3}$/.test(given))
      this.fail(`timeout: expected seconds, but the comma in '${given}' could mark decimals or thousands`);
    if (/^[1-9]\d{0,2}\.\d{3}$/.test(given))
      this.warn(`timeout: the point in '${given}' is read as a decimal point`);
    const value = Number(given.replace(',', '.').replace(/(?<=\d)\s(?=\d{3}\b)/g, ''));
    if (value > 0 && value < Infinity) return value;
    return this.fail(`timeout: expected seconds, such as 60 or 0.5, but got '${given}'`);
  }

  /** An option's value, without what a spreadsheet does to it. */
  private value(name: string): string {
    const given = this.text(name) ?? '';
    // Below 1, a comma can only be a decimal one.
    if (name === 'tolerance') return given.replace(',', '.');
    const mask = plainDashes(given).replace(/^'/, '');
    return (name === 'constants' || name === 'garbage') && /^[01-]+$/.test(mask) ? mask : given;
  }

  private list(column: string): Setting[] {
    const given = this.text(column) ?? '';
    const text = given.startsWith('--') ? given : plainDashes(given);
    if (/^-./.test(text))
      return parseSettings(
        text,
        (name) => this.layout.options.get(name),
        (cause) => this.fail(`${column}: ${cause}`),
      );
    if (text !== '' && text !== '-') this.warn(`${column} does not begin with --, and is ignored`);
    return [];
  }
}

/** @throws InputError with its line, if the header or any row is malformed. */
export function readManifestTable<Row>(
  text: string,
  layout: ManifestLayout,
  source: ManifestSource,
  readRow: (cells: ManifestCells, index: number) => Row,
): Row[] {
  const { file } = source;
  const { index, separator } = findHeader(text, layout, source);
  const [header, ...rows] = splitTable(text, separator, index, file);
  const columns = readHeader(header, layout, source);
  const item = layout.partners.length > 0 ? 'pair' : 'file';
  if (rows.length === 0) throw new InputError(`the manifest lists no ${item}`, { file, line: header.line });
  return rows.map((row, k) => readRow(new ManifestCells(row, columns, layout, source), k));
}
