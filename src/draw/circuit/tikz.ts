// A scene as a LaTeX document. It keeps to the commands that quantikz 0.9 and 1 share.
import { InputError } from '../../base/input-error.js';
import { grouped } from '../../base/wording.js';
import { pixelWidth } from '../labels.js';
import { latexText } from '../latex.js';
import { largest, wrap, type Column, type Row, type RowSign, type Scene } from './scene.js';

// TeX has no length above 16,383 points. About 2.8 million words of its memory are free, and a cell takes up to
// 2,500 while its picture is set and 260 for good.
const WIDEST = 8000;
const MOST_ROWS = 100;
const MOST_CELLS_A_PICTURE = 500;
const MOST_CELLS = 5000;
/** In points. */
const GAP = 7;
const FONT = 10;
const SMALL_FONT = 7;

const OPENING = String.raw`% Each quantikz environment is a page here, and can be pasted into any paper that loads quantikz.
\documentclass[border=6pt,multi=quantikz]{standalone}
\usepackage{tikz}
\usetikzlibrary{quantikz}
\begin{document}
`;
/** Version 1 draws a wire in every row unless it is told not to, and 0.9 lacks the command. */
const NO_WIRE = String.raw`\ifdefined\setwiretype\setwiretype{n}\fi`;

const small = (text: string): string => `\\mbox{\\scriptsize ${latexText(text)}}`;

/** `R_z\mbox{(π/4)}` from `Rz(π/4)`. */
function boxSource(label: string): string {
  if (label === '|0⟩') return '\\lvert0\\rangle';
  const [name] = label.split('(');
  const angles = label.slice(name.length);
  return name.replace('†', '^\\dagger').replace(/^R/, 'R_') + (angles && `\\mbox{${latexText(angles)}}`);
}

/** @param down How many rows below it the next sign of its gate lies, or 0. */
function signSource({ shape, label = '', bit }: RowSign, down: number): string {
  if (down > 0 && shape === 'control') return `\\ctrl{${down}}`;
  if (down > 0 && shape === 'negative') return `\\octrl{${down}}`;
  const sign = {
    control: () => '\\control{}',
    negative: () => '\\ocontrol{}',
    not: () => '\\targ{}',
    swap: () => '\\targX{}',
    box: () => (bit === undefined ? `\\gate{${boxSource(label)}}` : `\\meter{${bit && small(bit)}}`),
    elided: () => small(label),
  }[shape]();
  return down > 0 ? `${sign}\\vqw{${down}}` : sign;
}

/** A column's cells for each of its strokes, with the caption's first. */
function cellsOf({ strokes, joined, caption }: Column, rows: readonly Row[]): string[][] {
  const across = (wire: string): string[] => rows.map(({ line }) => (line === undefined ? '' : wire));
  if (strokes.length === 0) return [[small(caption), ...across('\\ \\cdots\\ \\qw')]];
  const parts = strokes.map((signs) => {
    const cells = across('\\qw');
    signs.forEach((sign, k) => {
      cells[sign.row] = signSource(sign, joined ? (signs[k + 1] ?? sign).row - sign.row : 0);
    });
    return cells;
  });
  if (parts.length > 1) {
    const touched = strokes.flat().map(({ row }) => row);
    const [top, bottom] = [Math.min(...touched), Math.max(...touched)];
    const style = 'style={dashed,thin,rounded corners,inner sep=-1pt}';
    parts[0][top] += `\\gategroup[wires=${bottom - top + 1},steps=${parts.length},${style}]{}`;
  }
  return parts.map((cells, k) => [k === 0 && caption ? small(caption) : '', ...cells]);
}

function widthOf({ strokes, caption }: Column): number {
  const signWidth = ({ shape, label = '', bit }: RowSign): number =>
    bit !== undefined ? 24 : shape === 'box' ? pixelWidth(label, FONT) + 10 : 9;
  const signs = strokes.reduce((sum, each) => sum + GAP + largest(each, signWidth), 0);
  return Math.max(signs, GAP + pixelWidth(caption, SMALL_FONT));
}

function picture({ rows, columns }: Scene, from: number, to: number): string {
  const band = columns.slice(from, to);
  const cells = band.flatMap((column) => cellsOf(column, rows));
  const middle = (y: number): string[] => cells.map((column) => column[y]);
  const lines = rows.map(({ line, name, input, output, garbage }, row) => {
    const start = `\\lstick{${latexText(from === 0 ? input : name)}}`;
    if (line === undefined)
      return [start, ...middle(row + 1), ''].with(1, `${middle(row + 1)[0] ?? ''}${NO_WIRE}`);
    if (to < columns.length) return [start, ...middle(row + 1), '\\rstick{$\\cdots$}\\qw'];
    const end = `\\rstick{${latexText(output)}}\\qw`;
    return [start, ...middle(row + 1), garbage ? `${end}\\rule[-2pt]{0.8pt}{9pt}` : end];
  });
  if (band.some(({ caption }) => caption)) lines.unshift([NO_WIRE, ...middle(0), '']);
  // A meter has its bit above it.
  const hasBits = band.some(({ strokes }) => strokes.flat().some(({ bit }) => bit));
  const spacing = `row sep={${hasBits ? 34 : 24}pt,between origins},column sep=${GAP}pt`;
  const body = lines.map((line) => `  ${line.join(' & ').trimEnd()}`).join(' \\\\\n');
  return `\\begin{quantikz}[${spacing}]\n${body}\n\\end{quantikz}\n`;
}

/**
 * A scene wrapped to about `width` points, with a picture for each band.
 * @throws InputError if TeX could not hold it.
 */
export function sceneTikz(scene: Scene, width: number): string {
  const { rows, columns } = scene;
  const labels =
    largest(rows, ({ input }) => pixelWidth(input, FONT)) +
    largest(rows, ({ output }) => pixelWidth(output, FONT));
  const room = Math.max(GAP, Math.min(width, WIDEST) - labels - 3 * GAP);
  const narrowest = (room * rows.length) / MOST_CELLS_A_PICTURE;
  const widths = columns.map((column) => Math.max(widthOf(column), narrowest * column.strokes.length));
  const bands = rows.length === 0 ? [] : wrap(widths, room);
  const across = columns.reduce((sum, { strokes }) => sum + Math.max(1, strokes.length), 2 * bands.length);
  if (rows.length > MOST_ROWS || rows.length * across > MOST_CELLS) {
    const limits = `${MOST_ROWS} lines, and ${grouped(MOST_CELLS)} columns × lines, labels included`;
    throw new InputError(
      `too large for TeX (the limits are ${limits}); choose fewer with --gates, or draw SVG`,
    );
  }
  const pictures = bands.map(([from, to]) => picture(scene, from, to));
  return `${OPENING}${pictures.join('\n')}\\end{document}\n`;
}
