import type { Counterexample } from '../../check/check.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { GateRange } from '../../problem/problem.js';
import { itemsOf, linesOfItems } from '../circuit/events.js';
import { sceneOf, type Item, type PlacedEvent } from '../circuit/scene.js';
import type { Content } from '../markup.js';
import { MOST_WHOLE_LINES } from './excerpt.js';
import { inline } from './figure.js';
import { aside, legend } from './page.js';

/** Gates and events in a picture of few lines, and of many. */
const ROOM = 64;
const WIDE_ROOM = 12;

/** A program with its measurements, resets and conditions. A long one is shown around its first outcome of 1, or else `stretch`. */
export function programFigure(
  circuit: Circuit,
  outcomes: NonNullable<Counterexample['outcomes']>['values'],
  stretch?: GateRange,
): Content {
  const ones = new Set(
    outcomes.filter(({ value }) => value === 1).map(({ label, sourceLine }) => `${sourceLine} ${label}`),
  );
  const isOne = ({ box, sourceLine }: PlacedEvent): boolean =>
    ones.has(`${sourceLine} ${box.bit || circuit.lines[box.line].name}`);
  const isInStretch = (index: number): boolean =>
    stretch !== undefined && stretch.from <= index && index < stretch.to;
  const isMarked = (item: Item | PlacedEvent): boolean =>
    'box' in item ? isOne(item) : 'gate' in item && isInStretch(item.index ?? -1);
  const all = itemsOf(circuit, 0, circuit.gates.length).map((item): Item | PlacedEvent =>
    isMarked(item) ? { ...item, mark: 'suspect' } : item,
  );
  const isWide = circuit.lines.length > MOST_WHOLE_LINES;
  const room = isWide ? WIDE_ROOM : ROOM;
  const centre = all.findIndex(isMarked);
  const from = Math.max(0, Math.min(centre - room / 2, all.length - room));
  const gap = (items: typeof all): Item[] => {
    const skipped = items.filter((item) => 'gate' in item).length;
    return skipped > 0 ? [{ skipped }] : [];
  };
  const part = all.slice(from, from + room);
  const items = [...gap(all.slice(0, from)), ...part, ...gap(all.slice(from + room))];
  const shown = isWide ? new Set([...linesOfItems(part)].slice(0, MOST_WHOLE_LINES)) : undefined;
  return [
    inline(circuit, sceneOf(circuit.lines, items, { shown, numbers: true })),
    legend({ suspect: centre >= 0 && (ones.size > 0 ? 'gives 1 in this run' : 'where the difference lies') }),
    part.length < all.length && aside('This is a part of the program. revdd draw --gates shows any other.'),
  ];
}
