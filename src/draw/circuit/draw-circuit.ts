import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { counted, grouped } from '../../base/wording.js';
import { requireWellFormed } from '../../circuit/well-formed.js';
import { itemsOf, linesOfItems } from './events.js';
import { sceneOf } from './scene.js';
import { scenePicture, svgFile } from './svg.js';
import { sceneText } from './text.js';
import { sceneTikz } from './tikz.js';

/** Options of `drawCircuit`. */
export interface DrawCircuitOptions {
  /** `text` by default. `tikz` is a LaTeX document that uses quantikz. */
  readonly format?: 'text' | 'svg' | 'tikz';
  /** Where to wrap: by default at 100 characters of text, 1,000 pixels of SVG or 450 points of TikZ. `Infinity` never wraps. */
  readonly width?: number;
  /** The first gate to draw, counting from 0. */
  readonly first?: number;
  /** The last gate to draw. */
  readonly last?: number;
  /** Puts each gate's index above it. */
  readonly numbers?: boolean;
}

const WIDTHS = { text: 100, svg: 1000, tikz: 450 };
/** These keep a drawing to about a second and a few megabytes, which viewers still open. */
const MOST_GATES = 10_000;
const MOST_CROSSINGS = 250_000;
/** A part of a circuit with more lines is drawn on the lines that it touches. */
const MOST_IDLE_LINES = 32;

/** The indexes from `first` to `last`, or to the end, as `[from, to]`. @throws InputError if there are none. */
export function gateRange({ gates }: Circuit, first?: number, last?: number): [from: number, to: number] {
  const [from, to] = [first ?? 0, Math.min((last ?? Infinity) + 1, gates.length)];
  const isValid = Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from < to;
  if (isValid || (first === undefined && last === undefined)) return [from, to];
  const range = `${from} to ${last ?? 'the end'}`;
  throw new InputError(
    `there are no gates from ${range}: the circuit has ${grouped(gates.length)}, counted from 0`,
  );
}

/**
 * Draws a circuit as Unicode text, or as the text of an SVG or LaTeX file.
 * @throws {@link InputError} if it is too large to draw, or the range holds no gate.
 */
export function drawCircuit(circuit: Circuit, options: DrawCircuitOptions = {}): string {
  requireWellFormed({ circuit }, { dynamic: true });
  const { format = 'text', width = WIDTHS[format], numbers } = options;
  if (!Object.hasOwn(WIDTHS, format))
    throw new InputError(`a circuit is drawn as text, svg or tikz, not ${format}`);
  const { lines, gates } = circuit;
  const [from, to] = gateRange(circuit, options.first, options.last);
  const items = itemsOf(circuit, from, Math.min(to, from + MOST_GATES + 1));
  const hidesLines = to - from < gates.length && lines.length > MOST_IDLE_LINES;
  const shown = hidesLines ? linesOfItems(items) : undefined;
  const height = shown?.size ?? lines.length;
  const size = `${counted(to - from, 'gate')} on ${counted(lines.length, 'line')}`;
  if (items.length > MOST_GATES || height * Math.max(1, items.length) > MOST_CROSSINGS) {
    const limit = `${grouped(MOST_GATES)} gates, and ${grouped(MOST_CROSSINGS)} gates × lines`;
    throw new InputError(`too large to draw: ${size} (the limits are ${limit}); choose fewer with --gates`);
  }
  if (from > 0) items.unshift({ skipped: from });
  if (to < gates.length) items.push({ skipped: gates.length - to });
  const scene = sceneOf(lines, items, { shown, numbers });
  if (format === 'tikz') return sceneTikz(scene, width);
  return format === 'text'
    ? sceneText(scene, width)
    : svgFile(scenePicture(scene, width), `A circuit: ${size}`);
}
