// A table of results as CSV, Markdown or LaTeX. Whatever a cell holds stays text.
import { latexText } from '../../draw/latex.js';
import { withTextMark } from './text-mark.js';

export interface Column {
  readonly heading: string;
  /** Its cells are then written as they are, and aligned on the right. */
  readonly isNumeric: boolean;
  readonly cells: readonly string[];
}

export const TABLE_FORMATS = ['csv', 'tsv', 'md', 'tex'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** The header, and then the rows. */
export function rowsOf(columns: readonly Column[], escape: (text: string) => string): string[][] {
  return [
    columns.map(({ heading }) => escape(heading)),
    ...columns[0].cells.map((_, row) =>
      columns.map(({ isNumeric, cells }) => (isNumeric ? cells[row] : escape(cells[row]))),
    ),
  ];
}

/** The same, with the cells of a column equally wide. */
export function paddedRows(columns: readonly Column[], escape: (text: string) => string): string[][] {
  const rows = rowsOf(columns, (text) => escape(text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')));
  const widths = columns.map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 3));
  return rows.map((row) =>
    row.map((cell, k) => (columns[k].isNumeric ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))),
  );
}

function separated(columns: readonly Column[], separator: string): string[] {
  const cell = (given: string): string => {
    const text = withTextMark(given.replace(/[^\P{Cc}\n\t]/gu, '\ufffd'));
    return /[",;\t\n]|^[#\s]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = rowsOf(columns, cell).map((row) => row.join(separator));
  // Without a byte order mark, Excel reads the file in the system's own encoding.
  return lines.some((line) => /\P{ASCII}/u.test(line)) ? lines.with(0, `\ufeff${lines[0]}`) : lines;
}

/** Markup, and what would make a link or an emoji. An underscore within a word is neither. */
const MARKDOWN_SYNTAX = /[\\`*[\]<>|&~$@^]|:(?=\/\/|[\w+-]+:)|(?<=www)\.|(?<![a-z\d])_|_(?![a-z\d])/gi;

function markdown(columns: readonly Column[]): string[] {
  const [header, ...rows] = paddedRows(columns, (text) => text.replace(MARKDOWN_SYNTAX, '\\$&'));
  const rule = header.map(({ length }, k) => '-'.repeat(length - 1) + (columns[k].isNumeric ? ':' : '-'));
  return [header, rule, ...rows].map((row) => `| ${row.join(' | ')} |`);
}

/** LaTeX makes `\@nodocument` harmless at `\begin{document}`, which tells whether the file is read from within one. */
const OWN_PAGE = String.raw`% For \input. Compiled alone, it makes a page of its own size.
\def\revddend{}\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}\begin{document}\setbox0=\hbox\bgroup
  \def\revddend{\egroup\pdfpagewidth=\dimexpr\wd0+2in\pdfpageheight=\dimexpr\ht0+\dp0+2in\shipout\box0\end{document}}\fi`;

function latex(columns: readonly Column[]): string[] {
  const [header, ...rows] = paddedRows(columns, latexText).map((row) => `  ${row.join(' & ')} \\\\`);
  const alignment = columns.map(({ isNumeric }) => (isNumeric ? 'r' : 'l')).join('');
  const rule = '  \\hline';
  return [
    OWN_PAGE,
    `\\begin{tabular}{${alignment}}`,
    ...[rule, header, rule, ...rows, rule],
    '\\end{tabular}\\revddend',
  ];
}

export function formatTable(columns: readonly Column[], format: TableFormat): string {
  const writers = {
    csv: () => separated(columns, ','),
    tsv: () => separated(columns, '\t'),
    md: () => markdown(columns),
    tex: () => latex(columns),
  };
  return `${writers[format]().join('\n')}\n`;
}
