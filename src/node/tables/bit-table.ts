// Tables of bits, as people type them and spreadsheets save them.
import { InputError, locate, type Location } from '../../base/input-error.js';
import { counted } from '../../base/wording.js';
import { normalizeText } from '../../formats/encoding.js';
import { LIMITS, overLimit } from '../../formats/limits.js';
import { paced, type ParseOptions } from '../../formats/parse-options.js';
import { plainDashes, plainText } from '../../formats/typography.js';
import { FAILED_FORMULA, isFiller, SEPARATORS, splitTable, type TableRow } from './cells.js';
import { readHeading, type Heading, type Side, type SideColumns } from './headings.js';

/** A string for each side. Its length and characters are for the caller to check. */
export interface BitRow {
  readonly bits: readonly string[];
  readonly location: Location;
}

/** Titles and the header stand within this many rows. */
const HEAD_ROWS = 20;
const BITS = /^[01-]+$/;
const PLAIN = /^[01]+(?: [01]+)?$/;
const ARROW = /\s*(?:-+>|=>|→)\s*/g;
/** Spaced bits on both sides of an arrow or a bar. */
const GROUPS = /^((?:[01] +)+)(?:-+>|→|\|)((?: +[01-])+)$/;

/** Undoes what keeps a spreadsheet from taking bits for a number, and what it does if it takes them so. */
function bitsOf(cell: string, length?: number): string {
  if (BITS.test(cell)) return cell;
  if (/^[01](?:[.,]0+)?e\+0+$/i.test(cell)) return cell[0];
  if (/^(?:true|false)$/i.test(cell)) return /^t/i.test(cell) ? '1' : '0';
  if (/^1[01]{0,2}(?:[.,'\xa0][01]{3})+$/.test(cell)) return cell.replace(/\D/g, '');
  return plainDashes(cell.replace(/^(?:="|0b|'|\|)([01-]+)["'>⟩]?$|^([01]+)[.,]00?$/i, '$1$2'), length);
}

/** Without comments, and with empty lines for what says nothing. */
function contentOf(text: string): string[] {
  return plainText(normalizeText(text), 'lines')
    .split('\n')
    .map((line) => {
      if (PLAIN.test(line)) return line;
      const failed = FAILED_FORMULA.exec(line);
      if (failed?.index === line.indexOf('#')) return line;
      const content = line.replace(/^[\s,;]*"#.*|("[^"]*")|#.*|\\\\.*/gs, '$1').replace(/^ +| +$/g, '');
      const [, input, output] = GROUPS.exec(content) ?? [];
      if (input) return `${input.replaceAll(' ', '')} ${output.replaceAll(' ', '')}`;
      return isFiller(content) ? '' : content.replace(ARROW, ' ');
    });
}

class BitTable {
  private readonly lines: string[];

  constructor(
    text: string,
    private readonly sides: readonly Side[],
    private readonly options: ParseOptions,
  ) {
    this.lines = contentOf(text);
  }

  read(): BitRow[] {
    const { heading, headings, from } = this.head();
    const rows = this.rowsFrom(from, headings);
    const step = paced(this.options.poll);
    const table = rows.map((row) => {
      step();
      const bits = heading
        ? this.byHeading(row, heading, headings.cells.length)
        : this.byPosition(row, rows[0]);
      return { bits, location: this.location(row.line) };
    });
    if (!table.some(({ bits }) => bits.some((cell) => /^0./.test(cell))) && rows.some(hasLongCell))
      this.sides.forEach((side, s) => this.suspectLostZeros(table, side, s));
    return table;
  }

  private location(line: number): Location {
    return { file: this.options.file, line, text: this.lines[line - 1].trim() };
  }

  private fail(cause: string, line: number): never {
    throw new InputError(cause, this.location(line));
  }

  private warn(cause: string, line: number): void {
    this.options.warn?.(locate(cause, { file: this.options.file, line }));
  }

  /** One line, split at the first separator that it has. */
  private split(index: number): Cells {
    const line = this.lines[index];
    const unquoted = line.replace(/"[^"]*"/g, '');
    const separator = SEPARATORS.find((candidate) => unquoted.includes(candidate)) ?? ' ';
    try {
      return { separator, cells: splitTable(line, separator, 0)[0]?.cells ?? [] };
    } catch (error) {
      if (error instanceof InputError) this.fail(error.reason, index + 1);
      throw error;
    }
  }

  /** Finds the header, if there is one, and the index of the first line of bits. */
  private head(): { heading?: Heading; headings: Cells; from: number } {
    const { lines, sides } = this;
    const above: number[] = [];
    let found: { heading: Heading; headings: Cells; from: number } | undefined;
    let first = 0;
    for (; first < lines.length && above.length < HEAD_ROWS; first++) {
      if (lines[first] === '') continue;
      const headings = this.split(first);
      const hasBits = headings.cells.some((cell) => BITS.test(bitsOf(cell)));
      if (found ? hasBits : looksLikeBits(headings.cells)) break;
      above.push(first);
      const heading = readHeading(headings.cells, sides);
      const isProse =
        headings.separator === ' ' &&
        heading.unknown.length > 0 &&
        heading.sides.some((side) => typeof side === 'number');
      if (heading.missing === undefined && !isProse) found = { heading, headings, from: first + 1 };
      else if (found && headings.cells.some((cell) => /^[01]/.test(cell))) break;
    }
    const titles = found ? above.filter((index) => index < found.from - 1) : above;
    if (!found && above.length > 0) this.refuseHeader(above[above.length - 1], first);
    for (const index of titles) this.warn('ignored, since it stands above the table', index + 1);
    for (const name of found?.heading.unknown ?? [])
      this.warn(`the column '${name}' is ignored`, found?.from ?? 0);
    return found ?? { headings: { separator: '', cells: [] }, from: first };
  }

  /** A row that fits no line may be a title. If it heads columns of bits, their order is in doubt. */
  private refuseHeader(index: number, first: number): void {
    const { cells } = this.split(index);
    const { missing, unknown } = readHeading(cells, this.sides);
    const count = cells.filter(Boolean).length;
    const below = this.lines[first] ? this.split(first).cells.filter(Boolean).length : undefined;
    if (below === undefined && count === unknown.length) this.fail('a pattern holds only 0 and 1', index + 1);
    if (2 * unknown.length > count && (count !== below || count <= this.sides.length)) return;
    const stray = unknown.length > 0 ? `, and no line is called '${unknown[0]}'` : '';
    this.fail(`the header has no column for ${missing}${stray}`, index + 1);
  }

  private rowsFrom(from: number, headings: Cells): TableRow[] {
    const { lines } = this;
    const step = paced(this.options.poll);
    const rows: TableRow[] = [];
    for (let index = from; index < lines.length; index++) {
      const text = lines[index];
      if (text === '') continue;
      step();
      const cells = PLAIN.test(text) ? text.split(' ') : this.cellsAt(index, headings);
      if (rows.push({ line: index + 1, text, cells }) > LIMITS.rows) this.fail(overLimit('rows'), index + 1);
    }
    if (headings.cells.length > 0) return rows;
    // An empty cell within the table is a missing bit, so only columns that are empty throughout may go.
    const used = new Set<number>();
    for (const { cells } of rows) cells.forEach((cell, column) => cell && used.add(column));
    const columns = [...used].sort((x, y) => x - y);
    return rows.map((row) =>
      row.cells.every(Boolean) ? row : { ...row, cells: columns.map((k) => row.cells[k] ?? '') },
    );
  }

  private cellsAt(index: number, headings: Cells): readonly string[] {
    const { cells } = this.split(index);
    // A spreadsheet that was given a text file keeps each line in one cell.
    const isWrapped = cells.filter(Boolean).length === 1 && headings.cells.filter(Boolean).length !== 1;
    return isWrapped && cells.some((cell) => cell.includes(' ')) ? cells.join(' ').trim().split(/ +/) : cells;
  }

  private byHeading({ cells: given, line }: TableRow, { sides: columns }: Heading, width: number): string[] {
    const isByLine = columns.every((side) => typeof side !== 'number');
    let cells = given;
    // Below a header of names, the bits may stand without gaps.
    if (isByLine && cells.length < width && cells.length <= columns.length)
      cells = [...cells.map((cell) => bitsOf(cell)).join('')];
    if (cells.slice(width).some(Boolean) || (cells !== given && cells.length !== width)) {
      if (columns.every((column, s) => column === s) && width === columns.length)
        return this.byPosition({ cells, line }, { cells });
      const cause = `the row has ${counted(cells.length, cells === given ? 'cell' : 'bit')} for ${counted(width, 'column')}`;
      this.fail(cells.length < width ? `${cause}: ${LOST_ZEROS}` : cause, line);
    }
    return columns.map((side, s) => this.gather(cells, side, this.sides[s], line));
  }

  private gather(cells: readonly string[], columns: SideColumns, side: Side, line: number): string {
    if (typeof columns === 'number') return this.whole(cells[columns] ?? '', side, line);
    const layout = side.layouts.find(
      (lines) => lines.length === columns.size && lines.every((k) => columns.has(k)),
    );
    const bitOf = (k: number): string | undefined => {
      const column = columns.get(k);
      return column === undefined ? side.lines[k].preset : this.bit(cells[column] ?? '', line);
    };
    return (layout ?? side.layouts[0]).map(bitOf).join('');
  }

  private bit(cell: string, line: number): string {
    const bit = bitsOf(cell, 1);
    if (bit.length === 1) return bit;
    return this.fail(
      bit === '' ? 'a cell is empty' : `a column for one line holds 0 or 1, not '${cell}'`,
      line,
    );
  }

  private whole(cell: string, { layouts }: Side, line: number): string {
    if (/^\d[.,]?\d*e\+?\d+$/i.test(cell) && cell.includes('+'))
      this.fail(
        `a spreadsheet has rounded these bits to the number ${cell}; format the column as text`,
        line,
      );
    return bitsOf(cell, layouts[0].length);
  }

  private byPosition(
    { cells, line }: Pick<TableRow, 'cells' | 'line'>,
    first: Pick<TableRow, 'cells'>,
  ): string[] {
    const { sides } = this;
    if (cells.length === sides.length) return cells.map((cell, s) => this.whole(cell, sides[s], line));
    const expected = sides.length === 1 ? 'expected one pattern a line' : 'expected an input and its output';
    if (cells.length < sides.length || cells.some((cell) => bitsOf(cell, 1).length > 1))
      this.fail(`${expected}, or a column for each bit`, line);
    if (first.cells.length > sides.length && cells.length !== first.cells.length)
      this.fail(`the row has ${cells.length} cells, but the first has ${first.cells.length}`, line);
    const bits = cells.map((cell) => this.bit(cell, line)).join('');
    if (sides.length === 1) return [bits];
    const [inputs, outputs] = sides.map(({ layouts }) => new Set(layouts.map(({ length }) => length)));
    const cuts = [...inputs].filter((length) => outputs.has(bits.length - length));
    if (cuts.length === 1) return [bits.slice(0, cuts[0]), bits.slice(cuts[0])];
    const cause =
      cuts.length === 0
        ? 'do not make an input and its output'
        : 'split into input and output in two ways; add a header';
    return this.fail(`the row's ${bits.length} bits ${cause}`, line);
  }

  /** No string of the table starts with 0, so a short one may have lost zeros rather than leave lines out. */
  private suspectLostZeros(table: readonly BitRow[], { lines, layouts, role }: Side, s: number): void {
    const lengths = new Set(table.map(({ bits }) => bits[s].length));
    const longest = Math.max(...lengths);
    const fits = layouts.find(({ length }) => length === longest);
    const short = table.find(
      ({ bits }) => bits[s].length < (fits ?? lines).length && /^[01]+$/.test(bits[s]),
    );
    const noun = role === 'input' ? 'pattern' : role;
    if (short && longest <= lines.length && (fits || role === 'input')) {
      const cause = `the ${noun} has ${counted(short.bits[s].length, 'bit')}, not ${(fits ?? lines).length}`;
      throw new InputError(`${cause}: ${LOST_ZEROS}`, short.location);
    }
    if (!fits || longest === lines.length || fits[0] === lines.length - longest) return;
    const couldBePadded = ({ bits }: BitRow): boolean =>
      [...bits[s].padStart(lines.length, '0')].every(
        (bit, k) => !/[01]/.test(lines[k].preset ?? '') || lines[k].preset === bit,
      );
    if (!table.every(couldBePadded)) return;
    const cause = `each ${noun} is read for ${longest} of the ${lines.length} lines, but none starts with 0`;
    this.options.warn?.(locate(`${cause}: ${LOST_ZEROS}`, { file: this.options.file }));
  }
}

interface Cells {
  readonly separator: string;
  readonly cells: readonly string[];
}

const LOST_ZEROS = 'if a spreadsheet has dropped leading zeros, format the column as text';

/** Also a row with a slip, which must not pass for a title. */
function looksLikeBits(cells: readonly string[]): boolean {
  const words = cells.filter(Boolean).map((cell) => bitsOf(cell));
  const text = words.join('');
  if (FAILED_FORMULA.test(text)) return true;
  if (words.every((word) => /^[a-z_]/i.test(word) && word.length > 1) && !/^.[01]{2,}$/.test(text))
    return false;
  return (
    2 * text.replace(/[^01-]/g, '').length > text.length || (/^[\d.,+e]+$/i.test(text) && /^\d/.test(text))
  );
}

function hasLongCell({ cells }: TableRow): boolean {
  return cells.length <= 2 || cells.some((cell) => /^[01]{2,}$/.test(cell));
}

/** Reads a row for each pattern: its bits in one cell a side or in a column for each line, below an optional header. */
export function readBitTable(text: string, sides: readonly Side[], options: ParseOptions): BitRow[] {
  return new BitTable(text, sides, options).read();
}
