import { InputError } from '../../base/input-error.js';

/** A row called `#12` must not go unchecked. */
export const COMMENT = /^ *#(?!\d)/;

/** One row of a table. A quoted cell can make it longer than a line. */
export interface TableRow {
  /** Where it begins, counting from 1. */
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** Where the quoted cell that opens at `from` closes, or -1. Two quotes in it stand for one. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Splits text as spreadsheets write it, from the line with index `skip` on. Unquoted cells are trimmed.
 * Leaves out empty rows and comments.
 */
export function splitTable(whole: string, separator: string, skip: number, file: string): TableRow[] {
  const text = `${whole.split('\n').slice(skip).join('\n')}\n`;
  const plainCell = new RegExp(`[^${separator}\n]*`, 'y');
  const rows: TableRow[] = [];
  let at = 0;
  const readPlain = (): string => {
    plainCell.lastIndex = at;
    const cell = plainCell.exec(text)?.[0] ?? '';
    at += cell.length;
    return cell;
  };
  for (let line = skip + 1; at < text.length;) {
    const start = at;
    const firstLine = text.slice(start, text.indexOf('\n', start));
    const fail = (cause: string): never => {
      throw new InputError(cause, { file, line, text: firstLine });
    };
    const readCell = (): string => {
      const plain = readPlain().trimStart();
      if (!plain.startsWith('"')) return plain.trimEnd();
      const open = at - plain.length;
      const close = closingQuote(text, open);
      if (close < 0) fail('a quote is never closed');
      at = close + 1;
      if (readPlain().trim()) fail('text follows a closing quote; write a quote inside a quoted cell as ""');
      return text.slice(open + 1, close).replaceAll('""', '"');
    };
    const cells: string[] = [];
    if (COMMENT.test(firstLine)) at += firstLine.length + 1;
    else
      do cells.push(readCell());
      while (text[at++] === separator);
    const rowText = text.slice(start, at - 1);
    if (cells.some((cell) => cell.trim())) rows.push({ line, text: rowText, cells });
    line += rowText.split('\n').length;
  }
  return rows;
}
