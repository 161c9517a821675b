import type { Circuit } from '../../circuit/circuit.js';
import { linesOf } from '../../circuit/gate.js';
import { range } from '../../base/range.js';
import type { Item, PlacedGate } from '../circuit/scene.js';

/** What matters in a circuit. */
export interface Focus {
  /** Gate indexes, most important first. The gate count stands for the end. */
  readonly gates: readonly number[];
  /** Further gates, most important first, which are shown without their neighbours while there is room. */
  readonly leading?: readonly number[];
  /** Lines to show in any case, most important first. */
  readonly lines?: readonly number[];
  /** What to draw in place of a gate, or at the end. Undefined for the gate as it is. */
  readonly drawnAt?: (index: number) => readonly PlacedGate[] | undefined;
  /** About how many gates to show. A circuit with no more is shown whole. */
  readonly room: number;
}

export interface Excerpt {
  readonly items: readonly Item[];
  /** Undefined for all lines. */
  readonly shown?: ReadonlySet<number>;
}

type DrawnAt = (index: number) => readonly PlacedGate[];

/** A circuit with more lines does not fit a screen, and shows about `LINES_SHOWN` of them. */
export const MOST_WHOLE_LINES = 24;
const LINES_SHOWN = 14;
/** But a short circuit is still shown whole if its gates touch no more lines than this. */
const MOST_TOUCHED_LINES = 40;
/** What a circuit with many lines shows if nothing is in focus. */
const OPENING_GATES = 5;
const MOST_LEADING = 12;
const MOST_NEIGHBOURS = 8;
/** How far away a neighbour on the same lines is looked for. */
const FARTHEST_NEIGHBOUR = 20_000;

const rising = (indexes: Iterable<number>): number[] => [...new Set(indexes)].sort((a, b) => a - b);

/** Each place in focus with the gates beside it, while there is room. */
function windows(count: number, { gates, leading, room }: Focus): number[] {
  if (count <= room) return range(count + 1);
  if (gates.length === 0 && !leading) return range(room);
  const radius = Math.max(1, Math.min(MOST_NEIGHBOURS, Math.floor(room / gates.length / 2)));
  const chosen = new Set<number>();
  for (const centre of gates) {
    if (chosen.size > room) break;
    const last = Math.min(count, centre + radius);
    for (let index = Math.max(0, centre - radius); index <= last; index++) chosen.add(index);
  }
  return rising([...chosen, ...(leading ?? []).slice(0, Math.max(MOST_LEADING, (room - chosen.size) / 2))]);
}

/** On many lines, the gates beside one have little to do with it. These are the nearest that share a line. */
function relatives({ gates }: Circuit, centre: number, drawnAt: DrawnAt, each: number): number[] {
  const own = new Set(drawnAt(centre).flatMap(({ gate }) => linesOf(gate)));
  return [-1, 1].flatMap((direction) => {
    const found: number[] = [];
    for (let distance = 1; distance <= FARTHEST_NEIGHBOUR && found.length < each; distance++) {
      const index = centre + direction * distance;
      if (index < 0 || index >= gates.length) break;
      if (linesOf(gates[index]).some((line) => own.has(line))) found.push(index);
    }
    return found;
  });
}

/** Targets come before controls, since one gate may have thousands of those. */
function* linesByImportance(groups: readonly (readonly PlacedGate[])[]): Generator<number> {
  for (const group of groups) {
    for (const { gate } of group) yield* gate.targets;
    for (const { gate } of group) for (const { line } of gate.controls) yield line;
  }
}

/** The gates and the lines to show of a circuit with many lines. */
function wideChoice(circuit: Circuit, focus: Focus, drawnAt: DrawnAt): [number[], Set<number>] {
  const { length } = circuit.gates;
  const shown = new Set(focus.lines?.slice(0, LINES_SHOWN / 4));
  if (length <= focus.room) {
    const touched = new Set([...shown, ...linesByImportance(range(length + 1).map(drawnAt))]);
    if (touched.size <= MOST_TOUCHED_LINES) return [range(length + 1), touched];
  }
  const { gates, leading } = focus;
  const centres =
    gates.length > 0 || leading ? gates.slice(0, LINES_SHOWN) : range(Math.min(length, OPENING_GATES));
  // A relative comes with a gap and with lines of its own, so it takes the room of several gates.
  const each =
    gates.length > 0 && !leading?.length ? Math.min(2, Math.floor(focus.room / centres.length / 12)) : 0;
  const others = centres.flatMap((centre) => relatives(circuit, centre, drawnAt, each));
  for (const line of linesByImportance([centres.flatMap(drawnAt), others.flatMap(drawnAt)])) {
    if (shown.size >= LINES_SHOWN) break;
    shown.add(line);
  }
  for (const index of leading?.slice(0, MOST_LEADING) ?? []) {
    const fresh = [...linesByImportance([drawnAt(index)])].filter((line) => !shown.has(line));
    // The first is shown in any case, if only by its target.
    if (shown.size + fresh.length > LINES_SHOWN && index !== leading?.[0]) break;
    for (const line of fresh.slice(0, Math.max(1, LINES_SHOWN - shown.size))) shown.add(line);
    others.push(index);
  }
  return [rising([...centres, ...others]), shown];
}

/** The part of a circuit around a focus, of a size that does not depend on the circuit's. */
export function excerptOf(circuit: Circuit, focus: Focus): Excerpt {
  const { gates, lines } = circuit;
  const drawnAt: DrawnAt = (index) =>
    focus.drawnAt?.(index) ?? (index < gates.length ? [{ gate: gates[index], index }] : []);
  const [indexes, shown] =
    lines.length > MOST_WHOLE_LINES ? wideChoice(circuit, focus, drawnAt) : [windows(gates.length, focus)];
  const items: Item[] = [];
  let next = 0;
  for (const index of indexes) {
    if (index > next) items.push({ skipped: index - next });
    items.push(...drawnAt(index));
    next = index + 1;
  }
  if (next < gates.length) items.push({ skipped: gates.length - next });
  return { items, shown };
}
