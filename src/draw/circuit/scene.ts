import type { Line } from '../../circuit/circuit.js';
import { gateText } from '../../circuit/gate-text.js';
import type { Gate } from '../../circuit/gate.js';
import { counted } from '../../base/wording.js';
import { shorten } from '../labels.js';
import { boxLabel, strokesOf, type Sign } from './notation.js';

/** How a report points at a gate. An `idle` gate does not fire on the traced input, and the user is at a `current` one. */
export type Mark = 'added' | 'removed' | 'suspect' | 'idle' | 'current';

/** A gate to draw. A new gate has no `index`. */
export interface PlacedGate {
  readonly gate: Gate;
  readonly index?: number;
  readonly mark?: Mark;
  /** More to say in its tooltip. */
  readonly note?: string;
  /** The condition under which it happens. */
  readonly guard?: string;
}

/** A measurement or a reset. */
export interface PlacedEvent {
  readonly box: Sign;
  readonly tooltip: string;
  readonly guard?: string;
  readonly sourceLine?: number;
  readonly mark?: Mark;
}

/** A gate, or a number of gates that are left out. */
export type Item = PlacedGate | { readonly skipped: number };

/** A wire, or a run of lines that are left out. */
export interface Row {
  /** Undefined for a run. */
  readonly line?: number;
  readonly name: string;
  /** The labels at the circuit's two ends. */
  readonly input: string;
  readonly output: string;
  readonly garbage?: boolean;
}

/** A sign in its row. Those on lines that are left out become one `elided` sign, labelled with their number. */
export interface RowSign {
  readonly row: number;
  readonly shape: Sign['shape'] | 'elided';
  readonly label?: string;
  readonly bit?: string;
}

export interface Column {
  /** Each has its signs from top to bottom. Skipped gates have no stroke. */
  readonly strokes: readonly (readonly RowSign[])[];
  /** False if the signs are gates of their own, which no vertical joins. */
  readonly joined: boolean;
  /** Stands above the column. */
  readonly caption: string;
  readonly tooltip: string;
  readonly mark?: Mark;
}

/** A circuit laid out on a grid, for every renderer alike. */
export interface Scene {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
}

export interface SceneOptions {
  /** The lines to draw. All by default. */
  readonly shown?: ReadonlySet<number>;
  /** Puts each gate's index above it. Without that, neighbouring one-line gates share a column. */
  readonly numbers?: boolean;
}

const LONGEST_TOOLTIP = 200;
const LONGEST_GUARD = 48;

function wireRow({ name, input, output, constant, garbage }: Line, line: number): Row {
  const source = String(constant ?? input ?? name);
  return {
    line,
    name: shorten(name),
    input:
      source === name && constant === undefined ? shorten(name) : `${shorten(name)} = ${shorten(source)}`,
    output: shorten(output ?? (garbage ? 'garbage' : name)),
    garbage,
  };
}

function rowsOf(lines: readonly Line[], shown?: ReadonlySet<number>): { rows: Row[]; rowOf: Int32Array } {
  const rows: Row[] = [];
  const rowOf = new Int32Array(lines.length);
  for (let line = 0; line < lines.length;) {
    const first = line;
    while (line < lines.length && shown && !shown.has(line)) line++;
    const name = `⋮ ${counted(line - first, 'line')}`;
    rows.push(line > first ? { name, input: name, output: '' } : wireRow(lines[line], line++));
    rowOf.fill(rows.length - 1, first, line);
  }
  return { rows, rowOf };
}

function placeSigns(signs: readonly Sign[], rows: readonly Row[], rowOf: Int32Array): RowSign[] {
  const placed = new Map<number, RowSign>();
  for (const { line, shape, label, bit } of signs) {
    const row = rowOf[line];
    const count = Number(placed.get(row)?.label ?? 0) + 1;
    placed.set(
      row,
      rows[row].line === line ? { row, shape, label, bit } : { row, shape: 'elided', label: `${count}` },
    );
  }
  return [...placed.values()].sort((a, b) => a.row - b.row);
}

/** `gate 3, line 14`, where the line is that of the file. */
export function placeOf({ sourceLine }: Gate, index: number): string {
  return sourceLine === undefined ? `gate ${index}` : `gate ${index}, line ${sourceLine}`;
}

function tooltipOf({ gate, index, note }: PlacedGate, lines: readonly Line[]): string {
  const place = index === undefined ? 'new gate' : placeOf(gate, index);
  const text = shorten(gate.terms ? boxLabel(gate) : gateText(gate, lines), LONGEST_TOOLTIP);
  return `${place}: ${text}${note ? ` (${shorten(note, LONGEST_TOOLTIP)})` : ''}`;
}

/** Whether a column holds only gates on one line each. */
const isLoose = ({ strokes, joined, caption, mark }: Column): boolean =>
  strokes.length === 1 && !joined && !caption && !mark;

/** Two loose columns as one, unless they share a row. */
function stacked(left: Column, right: Column): Column | undefined {
  if (!isLoose(left) || !isLoose(right)) return undefined;
  const signs = [...left.strokes[0], ...right.strokes[0]].sort((a, b) => a.row - b.row);
  if (signs.some(({ row }, i) => row === signs[i - 1]?.row)) return undefined;
  return {
    ...left,
    strokes: [signs],
    tooltip: shorten(`${left.tooltip}; ${right.tooltip}`, LONGEST_TOOLTIP),
  };
}

/** With `numbers`, column k is item k. */
export function sceneOf(
  lines: readonly Line[],
  items: readonly (Item | PlacedEvent)[],
  options: SceneOptions = {},
): Scene {
  const { rows, rowOf } = rowsOf(lines, options.shown);
  const columnOf = (item: Item | PlacedEvent): Column => {
    if ('skipped' in item) {
      const caption = counted(item.skipped, 'gate');
      return { strokes: [], joined: false, caption, tooltip: `${caption} left out` };
    }
    const guard = item.guard ? shorten(item.guard, LONGEST_GUARD) : '';
    if ('box' in item)
      return {
        strokes: [placeSigns([item.box], rows, rowOf)],
        joined: false,
        caption: guard,
        tooltip: item.tooltip,
        mark: item.mark,
      };
    const { gate, index, mark } = item;
    return {
      strokes: strokesOf(gate).map((signs) => placeSigns(signs, rows, rowOf)),
      joined: gate.controls.length + gate.targets.length > 1,
      caption: options.numbers ? `${index ?? 'new'} ${guard}`.trimEnd() : guard,
      tooltip: tooltipOf(item, lines),
      mark,
    };
  };
  const columns: Column[] = [];
  for (const column of items.map(columnOf)) {
    const shared =
      options.numbers || columns.length === 0 ? undefined : stacked(columns[columns.length - 1], column);
    if (shared) columns[columns.length - 1] = shared;
    else columns.push(column);
  }
  return { rows, columns };
}

/** Cuts columns of these widths into bands that fit `room`, each as `[from, to]`. A band has a column at least. */
export function wrap(widths: readonly number[], room: number): [from: number, to: number][] {
  const bands: [number, number][] = [];
  let [from, used] = [0, 0];
  widths.forEach((width, column) => {
    if (used + width > room && column > from) {
      bands.push([from, column]);
      [from, used] = [column, 0];
    }
    used += width;
  });
  return [...bands, [from, widths.length]];
}

/** The largest measure among some things, or 0. `Math.max(...)` would overflow the stack on many. */
export function largest<T>(things: readonly T[], measure: (thing: T) => number): number {
  return things.reduce((most, thing) => Math.max(most, measure(thing)), 0);
}
