import { pixelWidth } from '../labels.js';
import { markup, Markup, type Content } from '../markup.js';
import { largest, wrap, type Column, type Scene } from './scene.js';
import { columnWidth, gateSvg } from './svg-gates.js';
import { circuitStyle } from './svg-style.js';

/** Values to show along the wires. */
export interface Overlay {
  /** Entry k has each row's value before column k, and the last entry those at the end. Empty if unknown. */
  readonly values: readonly (readonly string[])[];
  /** The lines whose outputs are wrong. */
  readonly wrong?: ReadonlySet<number>;
}

/** The content of an `svg` element, and its size in pixels. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly body: Content;
}

const MARGIN = 12;
const WIRE_PITCH = 34;
const RUN_PITCH = 18;
const CAPTION_HEIGHT = 16;
const BAND_GAP = 22;
const LABEL_GAP = 8;
/** The room for a value, before each column and at the end. */
const VALUE_WIDTH = 16;
const BARE_LEAD = 6;

/** Draws the bands of one scene, each with its top at 0. */
class BandPainter {
  readonly widths: readonly number[];
  readonly height: number;
  /** What a band takes beside its columns. */
  readonly fixedWidth: number;
  private readonly ys: number[] = [];
  private readonly left: number;
  private readonly lead: number;
  private readonly valueWidth: number;

  constructor(
    private readonly scene: Scene,
    private readonly overlay?: Overlay,
  ) {
    const { rows, columns } = scene;
    let y = columns.some(({ caption }) => caption) ? CAPTION_HEIGHT : 0;
    for (const { line } of rows) {
      const pitch = line === undefined ? RUN_PITCH : WIRE_PITCH;
      this.ys.push(y + pitch / 2);
      y += pitch;
    }
    this.height = y;
    this.valueWidth = overlay ? VALUE_WIDTH : 0;
    this.lead = BARE_LEAD + this.valueWidth;
    this.widths = columns.map((column) => columnWidth(column) + this.valueWidth);
    this.left = MARGIN + largest(rows, ({ input }) => pixelWidth(input, 14)) + LABEL_GAP;
    const right = LABEL_GAP + largest(rows, ({ output }) => pixelWidth(output, 14)) + MARGIN;
    this.fixedWidth = this.left + this.lead + BARE_LEAD + right;
  }

  paint(from: number, to: number): Content {
    const xs = [this.left + this.lead];
    for (let column = from; column < to; column++) xs.push(xs[column - from] + this.widths[column]);
    const columns = this.scene.columns.slice(from, to);
    const middles = columns.map((_, k) => (xs[k] + xs[k + 1] - this.valueWidth) / 2);
    return [
      columns.map((column, k) => this.highlight(column, middles[k])),
      this.scene.rows.map((_, row) => [
        this.wire(row, from, columns, xs, middles),
        this.values(row, from, columns, xs),
        this.labels(row, from, to, xs[xs.length - 1] + BARE_LEAD),
      ]),
      columns.map((column, k) => this.gate(column, middles[k])),
    ];
  }

  private highlight(column: Column, middle: number): Content {
    if (!column.mark || column.mark === 'idle') return undefined;
    const width = columnWidth(column) - 2;
    return markup`<rect class="highlight ${column.mark}" x="${middle - width / 2}" y="-3" width="${width}" height="${this.height + 3}" rx="5"/>\n`;
  }

  private gate(column: Column, middle: number): Markup {
    const { caption, tooltip, mark } = column;
    const above =
      caption &&
      markup`<text class="small muted" x="${middle}" y="10" text-anchor="middle">${caption}</text>`;
    return markup`<g class="gate${mark && ` ${mark}`}"><title>${tooltip}</title>${above}${gateSvg(column, middle, this.ys)}</g>\n`;
  }

  /** A wire in pieces, with a new one wherever its style changes. */
  private wire(
    row: number,
    from: number,
    columns: readonly Column[],
    xs: number[],
    middles: number[],
  ): Content {
    if (this.scene.rows[row].line === undefined) return undefined;
    const styleAt = (k: number): string => {
      const value = this.overlay?.values[from + k][row];
      return !value ? '' : value === '0' ? ' zero' : value === '1' ? ' one' : ' between';
    };
    const pieces = [{ x: this.left, style: styleAt(0) }];
    const turn = (x: number, style: string): void => {
      if (style !== pieces[pieces.length - 1].style) pieces.push({ x, style });
    };
    columns.forEach(({ strokes }, k) => {
      if (strokes.length === 0) turn(xs[k], ' skipped');
      turn(strokes.length === 0 ? xs[k + 1] - this.valueWidth : middles[k], styleAt(k + 1));
    });
    const end = xs[xs.length - 1] + BARE_LEAD;
    return pieces.map(
      ({ x, style }, k) =>
        markup`<path class="wire${style}" d="M${x} ${this.ys[row]}H${pieces[k + 1]?.x ?? end}"/>`,
    );
  }

  /** A value stands at both ends of a band, after skipped gates, and where it changes. */
  private values(row: number, from: number, columns: readonly Column[], xs: number[]): Content {
    const values = this.overlay?.values;
    if (!values) return undefined;
    return xs.map((x, k) => {
      const value = values[from + k][row];
      const isDue = k === 0 || k === columns.length || columns[k - 1].strokes.length === 0;
      if (!value || (!isDue && value === values[from + k - 1][row])) return undefined;
      return markup`<text class="small value" x="${x - VALUE_WIDTH / 2}" y="${this.ys[row] - 5}" text-anchor="middle">${value}</text>`;
    });
  }

  private labels(row: number, from: number, to: number, end: number): Content {
    const { line, name, input, output, garbage } = this.scene.rows[row];
    const y = this.ys[row];
    const style = line === undefined ? 'small muted' : from > 0 ? 'muted' : 'input';
    const start = markup`<text class="${style}" x="${this.left - LABEL_GAP}" y="${y + 4.5}" text-anchor="end">${from > 0 ? name : input}</text>`;
    if (line === undefined) return start;
    if (to < this.widths.length) return markup`${start}<path class="wire skipped" d="M${end} ${y}h14"/>\n`;
    const stop = garbage && markup`<path class="wire" d="M${end} ${y - 5}v10"/>`;
    const role = garbage ? 'garbage' : this.overlay?.wrong?.has(line) ? 'output wrong' : 'output';
    return markup`${start}${stop}<text class="${role}" x="${end + LABEL_GAP}" y="${y + 4.5}">${output}</text>\n`;
  }
}

/** A scene wrapped to `width` pixels. */
export function scenePicture(scene: Scene, width: number, overlay?: Overlay): Picture {
  const painter = new BandPainter(scene, overlay);
  const { widths, height, fixedWidth } = painter;
  const bands = wrap(widths, width - fixedWidth);
  const pitch = height + BAND_GAP;
  return {
    width: fixedWidth + largest(bands, (band) => widths.slice(...band).reduce((sum, each) => sum + each, 0)),
    height: bands.length * pitch - BAND_GAP + 2 * MARGIN,
    // Half a pixel down, a wire covers one row of pixels and not two.
    body: bands.map(
      (band, k) =>
        markup`<g transform="translate(0 ${MARGIN + k * pitch + 0.5})">\n${painter.paint(...band)}</g>\n`,
    ),
  };
}

/** A picture as a file. It brings its own white ground, so it is legible on any page. */
export function svgFile({ width, height, body }: Picture, title: string): string {
  const style = new Markup(circuitStyle({ paper: '#fff', ink: '#1b1f24', muted: '#667080' }));
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="revdd-circuit" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${title}</title>
<style>
${style}</style>
<rect width="${width}" height="${height}" rx="8" fill="#fff"/>
${body}</svg>
`.source;
}
