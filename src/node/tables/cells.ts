import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../base/input-error.js';

/** What a spreadsheet writes where a formula failed. */
export const FAILED_FORMULA = /#(?:DIV\/0!|N\/A\b|NAME\?|NULL!|NUM!|REF!|VALUE!)/;
/** A row that starts with such a cell, or is called `#12`, must not go unchecked. */
export const COMMENT = new RegExp(`^ *(?!${FAILED_FORMULA.source})#(?!\\d)`);
/** In the order in which they are tried: a comma may be a decimal one, and a space part of a name. */
export const SEPARATORS = ['\t', ';', '|', '&', ',', ' '];
/** Put before comments, since the parser knows them by a fixed prefix only. No text holds it. */
const MARK = '\0';
const STRAY_TEXT = 'text follows a closing quote; write a quote inside a quoted cell as ""';

/** One row of a table. A quoted cell can make it longer than a line. */
export interface TableRow {
  /** Where it begins, counting from 1. */
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** An empty row, a spreadsheet's `sep=` line, or a rule or fence of Markdown or LaTeX. */
export function isFiller(line: string): boolean {
  return /^[\s,;"]*$|^"?sep=|^```\w*\s*$|^[\s|:+=-]*$|^\s*\\(?:hline|(?:top|mid|bottom)rule)\s*$/i.test(line);
}

/** The rows from the line with index `skip` on, without empty ones and comments. Unquoted cells are trimmed. */
export function splitTable(whole: string, delimiter: string, skip: number, file?: string): TableRow[] {
  const lines = whole.split('\n');
  const tidy = (line: string): string => {
    if ((delimiter === '|' || line.startsWith('```')) && isFiller(line)) return '';
    return delimiter === ' '
      ? line.trim().replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? ' ')
      : line;
  };
  const marked = lines.map((line, k) => (k < skip || COMMENT.test(line) ? MARK + line : tidy(line)));
  const rows: TableRow[] = [];
  let done = 0;
  const start = (): number => {
    while (marked[done]?.startsWith(MARK)) done++;
    return done;
  };
  try {
    parse(marked.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      comment: MARK,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (record) => {
        const cells = record.map((cell) => cell.replaceAll(MARK, ''));
        const own = lines.slice(start(), done + cells.join().split('\n').length);
        if (cells.some((cell) => cell.trim())) rows.push({ line: done + 1, text: own.join('\n'), cells });
        done += own.length;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is never closed' : STRAY_TEXT;
    throw new InputError(cause, { file, line: start() + 1, text: lines[done] });
  }
  return rows;
}
