// A program in a drawing: measurements and resets are boxes, and a condition stands above what it guards.
import type { Circuit, CircuitEvent, Condition } from '../../circuit/circuit.js';
import { bitNamer, inProgramOrder } from '../../circuit/dynamic.js';
import { conditionText } from '../../circuit/condition-text.js';
import { linesOf } from '../../circuit/gate.js';
import { shorten } from '../labels.js';
import type { Item, PlacedEvent } from './scene.js';

/** The gates from `from` up to `to`, with the events before each, and with the last ones if it is the last gate. */
export function itemsOf(circuit: Circuit, from: number, to: number): (Item | PlacedEvent)[] {
  const { gates, dynamic, measurements = [], registers = [] } = circuit;
  const nameOf = bitNamer(circuit);
  const sizes = new Map(registers.filter(({ kind }) => kind === 'bit').map(({ name, size }) => [name, size]));
  const names = { bit: nameOf, register: (name: string) => ({ name, size: sizes.get(name) ?? Infinity }) };
  const open: Condition[] = [];
  const guard = (): string | undefined =>
    open.length === 0
      ? undefined
      : `if ${conditionText(open.length > 1 ? { op: 'and', operands: open } : open[0], names)}`;
  const items: (Item | PlacedEvent)[] = [];
  const last = measurements.map((each): CircuitEvent => ({ ...each, kind: 'measure', at: gates.length }));
  inProgramOrder(
    gates,
    dynamic?.events ?? last,
    (gate, index) => {
      if (index >= from && index < to) items.push({ gate, index, guard: guard() });
    },
    (event) => {
      if (event.kind === 'if') open.push(event.condition);
      else if (event.kind === 'else') open.push({ op: 'not', operand: open.pop() as Condition });
      else if (!('line' in event)) open.pop();
      else if (event.at >= from && (event.at < to || to === gates.length)) {
        const { kind, line, sourceLine } = event;
        const bit = event.kind === 'reset' ? undefined : event.bit ? shorten(nameOf(event.bit)) : '';
        const label = bit === undefined ? '|0⟩' : bit ? `M→${bit}` : 'M';
        const tooltip = sourceLine === undefined ? kind : `line ${sourceLine}: ${kind}`;
        items.push({ box: { line, shape: 'box', label, bit }, tooltip, guard: guard(), sourceLine });
      }
    },
  );
  return items;
}

/** The lines that some gates and events touch. */
export function linesOfItems(items: readonly (Item | PlacedEvent)[]): Set<number> {
  return new Set(
    items.flatMap((item) => ('gate' in item ? linesOf(item.gate) : 'box' in item ? item.box.line : [])),
  );
}
