import { pixelWidth } from '../labels.js';
import { markup, type Content, type Markup } from '../markup.js';
import { largest, type Column, type RowSign } from './scene.js';

const BOX_HEIGHT = 24;
const NOT_RADIUS = 9;
const STROKE_GAP = 12;

function signWidth({ shape, label = '' }: RowSign): number {
  if (shape === 'elided') return pixelWidth(label, 11) + 10;
  return shape === 'box' ? Math.max(BOX_HEIGHT + 2, pixelWidth(label, 14) + 6) : 2 * NOT_RADIUS + 2;
}

const strokeWidth = (signs: readonly RowSign[]): number => largest(signs, signWidth) + STROKE_GAP;
const strokesWidth = ({ strokes }: Column): number =>
  strokes.reduce((sum, signs) => sum + strokeWidth(signs), 0);

/** An even number of pixels, so that verticals are as sharp in one column as in the next. */
export function columnWidth(column: Column): number {
  const drawn = strokesWidth(column) + (column.strokes.length > 1 ? 12 : 4);
  return 2 * Math.ceil(Math.max(drawn, pixelWidth(column.caption, 11) + 10) / 2);
}

function signSvg(sign: RowSign, x: number, y: number): Markup {
  const width = signWidth(sign);
  switch (sign.shape) {
    case 'control':
      return markup`<circle class="dot" cx="${x}" cy="${y}" r="4.5"/>`;
    case 'negative':
      return markup`<circle class="open" cx="${x}" cy="${y}" r="4.5"/>`;
    case 'not':
      return markup`<circle class="open" cx="${x}" cy="${y}" r="${NOT_RADIUS}"/><path class="pen" d="M${x - NOT_RADIUS} ${y}h${2 * NOT_RADIUS}M${x} ${y - NOT_RADIUS}v${2 * NOT_RADIUS}"/>`;
    case 'swap':
      return markup`<path class="pen" d="M${x - 6} ${y - 6}l12 12m0 -12l-12 12"/>`;
    case 'box':
      return markup`<rect class="open" x="${x - width / 2}" y="${y - BOX_HEIGHT / 2}" width="${width}" height="${BOX_HEIGHT}" rx="2"/><text x="${x}" y="${y + 5}" text-anchor="middle">${sign.label}</text>`;
    case 'elided':
      return markup`<rect class="open" x="${x - width / 2}" y="${y - 7}" width="${width}" height="14" rx="7"/><text class="small" x="${x}" y="${y + 4}" text-anchor="middle">${sign.label}</text>`;
  }
}

/** A column's gate, centred on `middle`. `ys` has the height of each row. */
export function gateSvg(column: Column, middle: number, ys: readonly number[]): Content {
  const { strokes, joined } = column;
  const width = strokesWidth(column);
  const span = (signs: readonly RowSign[]): number[] => [ys[signs[0].row], ys[signs[signs.length - 1].row]];
  let next = middle - width / 2;
  const drawn = strokes.map((signs) => {
    const x = next + strokeWidth(signs) / 2;
    next += strokeWidth(signs);
    const [top, bottom] = span(signs);
    const vertical = joined && top < bottom && markup`<path class="pen" d="M${x} ${top}V${bottom}"/>`;
    return [vertical, signs.map((sign) => signSvg(sign, x, ys[sign.row]))];
  });
  if (strokes.length < 2) return drawn;
  const [top, bottom] = span(strokes.flat().sort((a, b) => a.row - b.row));
  const frame = markup`<rect class="group" x="${middle - width / 2}" y="${top - 14}" width="${width}" height="${bottom - top + 28}" rx="4"/>`;
  return [frame, drawn];
}
