import type { Circuit } from '../../circuit/circuit.js';
import type { Item, PlacedGate } from '../circuit/scene.js';

/** What matters in a circuit. */
export interface Focus {
  /** Gate indexes, most important first. The gate count stands for the end. */
  readonly gates: readonly number[];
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

/** A circuit with more lines does not fit a screen, and shows only `LINES_SHOWN` of them. */
export const MOST_WHOLE_LINES = 24;
const LINES_SHOWN = 16;
const MOST_NEIGHBOURS = 8;

/** The indexes to draw, in rising order: each place in focus with its neighbours, while there is room. */
function windowsOf(count: number, { gates, room }: Focus): number[] {
  if (count <= room) return Array.from({ length: count + 1 }, (_, index) => index);
  if (gates.length === 0) return Array.from({ length: room }, (_, index) => index);
  const radius = Math.max(1, Math.min(MOST_NEIGHBOURS, Math.floor(room / gates.length / 2)));
  const chosen = new Set<number>();
  for (const centre of gates) {
    if (chosen.size > room) break;
    for (let index = Math.max(0, centre - radius); index <= Math.min(count, centre + radius); index++) {
      chosen.add(index);
    }
  }
  return [...chosen].sort((a, b) => a - b);
}

/** Targets come before controls, since one gate may have thousands of those. */
function* linesByImportance(groups: readonly (readonly PlacedGate[])[]): Generator<number> {
  for (const group of groups) {
    for (const { gate } of group) yield* gate.targets;
    for (const { gate } of group) for (const { line } of gate.controls) yield line;
  }
}

/** The part of a circuit around a focus, of a size that does not depend on the circuit's. */
export function excerptOf({ gates, lines }: Circuit, focus: Focus): Excerpt {
  const drawnAt = (index: number): readonly PlacedGate[] =>
    focus.drawnAt?.(index) ?? (index < gates.length ? [{ gate: gates[index], index }] : []);
  const indexes = windowsOf(gates.length, focus);
  const items: Item[] = [];
  let next = 0;
  for (const index of indexes) {
    if (index > next) items.push({ skipped: index - next });
    items.push(...drawnAt(index));
    next = index + 1;
  }
  if (next < gates.length) items.push({ skipped: gates.length - next });
  if (lines.length <= MOST_WHOLE_LINES) return { items };

  const shown = new Set(focus.lines?.slice(0, LINES_SHOWN / 4));
  const central = focus.gates.slice(0, LINES_SHOWN).filter((index) => indexes.includes(index));
  for (const line of linesByImportance([central.flatMap(drawnAt), ...indexes.map(drawnAt)])) {
    if (shown.size >= LINES_SHOWN) break;
    shown.add(line);
  }
  return { items, shown };
}
