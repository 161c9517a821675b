import { cellWidth } from '../labels.js';
import { largest, wrap, type Column, type Row, type RowSign, type Scene } from './scene.js';

const GLYPHS = { control: '●', negative: '○', not: '⊕', swap: '×' };

function glyphOf({ shape, label }: RowSign): string {
  return shape === 'box' ? `┤${label}├` : shape === 'elided' ? `${label}` : GLYPHS[shape];
}

/** Glyphs and captions fill one cell a character. */
function centred(text: string, width: number, filler: string): string {
  return (filler.repeat(((width - 1) >> 1) - ((text.length - 1) >> 1)) + text).padEnd(width, filler);
}

/** What fills text line `y` where nothing else is. Row r is line 2r, and the odd lines lie between. */
const fillerOf = (rows: readonly Row[], y: number): string => (rows[y / 2]?.line === undefined ? ' ' : '─');

function strokeLines(signs: readonly RowSign[], joined: boolean, rows: readonly Row[]): string[] {
  const glyphs = new Map(signs.map((sign) => [2 * sign.row, glyphOf(sign)]));
  const width = largest([...glyphs.values()], ({ length }) => length);
  const [top, bottom] = [2 * signs[0].row, 2 * signs[signs.length - 1].row];
  return Array.from({ length: 2 * rows.length - 1 }, (_, y) => {
    const filler = fillerOf(rows, y);
    const vertical = joined && top < y && y < bottom ? (filler === ' ' ? '│' : '┼') : filler;
    return centred(glyphs.get(y) ?? vertical, width, filler);
  });
}

/** A column's text lines, all of one length: the caption first. */
function columnLines({ strokes, joined, caption }: Column, rows: readonly Row[]): string[] {
  const parts = strokes.map((signs) => strokeLines(signs, joined, rows));
  const bracketed = new Set(strokes.length > 1 ? strokes.flat().map(({ row }) => 2 * row) : []);
  const cells = Array.from({ length: 2 * rows.length - 1 }, (_, y) => {
    const filler = fillerOf(rows, y);
    if (parts.length === 0) return filler === ' ' ? ' ' : ' ⋯ ';
    const inner = parts.map((lines) => lines[y]).join(filler);
    return bracketed.has(y) ? `(${inner})` : parts.length > 1 ? filler + inner + filler : inner;
  });
  const width = 2 + Math.max(caption.length, cells[0].length, parts.length === 0 ? 3 : 1);
  return [centred(caption, width, ' '), ...cells.map((cell, y) => centred(cell, width, fillerOf(rows, y)))];
}

/** A scene in box-drawing characters, wrapped to `width` cells. */
export function sceneText({ rows, columns }: Scene, width: number): string {
  const left = largest(rows, ({ input }) => cellWidth(input));
  const right = largest(rows, ({ output }) => cellWidth(output));
  const drawn = columns.map((column) => columnLines(column, rows));
  const widths = drawn.map(([caption]) => caption.length);
  const bands = wrap(widths, width - left - right - 4).map(([from, to]) => {
    const across = (y: number): string => drawn.slice(from, to).reduce((text, lines) => text + lines[y], '');
    const indented = (y: number): string => ' '.repeat(left + 2) + across(y);
    const lines = rows.flatMap(({ line, name, input, output, garbage }, row) => {
      const label = from === 0 ? input : name;
      const [start, end] = [
        from === 0 ? '─' : '«',
        to < columns.length ? '»' : `${garbage ? '┤' : '─'} ${output}`,
      ];
      const wire = line === undefined ? ` ${across(2 * row + 1)}` : start + across(2 * row + 1) + end;
      return [indented(2 * row), `${' '.repeat(Math.max(0, left - cellWidth(label)))}${label} ${wire}`];
    });
    return lines
      .slice(/^ *$/.test(lines[0]) ? 1 : 0)
      .map((line) => `${line.trimEnd()}\n`)
      .join('');
  });
  return bands.join('\n\n');
}
