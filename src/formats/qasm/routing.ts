// The way back from `applyLayout`: a circuit on logical qubits as the routed program that reads as it.
import type { Circuit, CircuitEvent, Line } from '../../circuit/circuit.js';
import { eventsOf, renameEvents } from '../../circuit/dynamic.js';
import type { Gate } from '../../circuit/gate.js';
import { inverseOf, qubitOrder, renumber, swapsFor } from '../../circuit/layout.js';

export interface Routed {
  /** `i …` and `o …`, or none. */
  readonly comments: readonly string[];
  /** In logical order, without what the layout and the resets declare. */
  readonly lines: readonly Line[];
  /** These three are on physical qubits. */
  readonly resets: readonly number[];
  readonly gates: readonly Gate[];
  readonly events: readonly CircuitEvent[];
}

const isReset = ({ reset, constant }: Line): boolean => reset === true && constant === 0;
const startOf = ({ constant, spare }: Line): 0 | 1 | undefined =>
  constant ?? (spare === 'idle' ? 0 : undefined);

function endsWith(gates: readonly Gate[], swaps: readonly Gate[]): boolean {
  return swaps.every(({ kind, targets }, i) => {
    const gate: Gate | undefined = gates[gates.length - swaps.length + i];
    return gate?.kind === kind && gate.controls.length === 0 && String(gate.targets) === String(targets);
  });
}

/**
 * The lines decide what the comments list, since a job may have changed or added some. A layout can
 * leave only the last lines spare; any other spare line is written as kept, which is no weaker.
 */
export function toRouted(circuit: Circuit): Routed {
  const { lines, gates, layout, dynamic } = circuit;
  const width = lines.length;
  const outputs = Math.min(width, Math.max(1, lines.findLastIndex(({ spare }) => !spare) + 1));
  const isRouted = layout !== undefined || outputs < width;
  const needed = lines.findLastIndex((line) => startOf(line) !== 0) + 1;
  const inputs = isRouted ? Math.max(layout?.inputs?.length ?? outputs, needed) : width;
  const qubitOf = qubitOrder(layout?.inputs, width);
  const lineOf = inverseOf(qubitOf);
  const sources = layout?.outputs?.map((qubit) => lineOf[qubit]) ?? [];
  const undoing = swapsFor(sources, width);
  // Swaps that an edit has reached are gates like any other.
  const { swaps, where } =
    sources.length === outputs && endsWith(gates.slice(dynamic?.events.at(-1)?.at), undoing.swaps)
      ? undoing
      : swapsFor([], width);
  const endOf = inverseOf(where).map((line) => qubitOf[line]);
  return {
    comments: isRouted
      ? [`i ${qubitOf.slice(0, inputs).join(' ')}`, `o ${endOf.slice(0, outputs).join(' ')}`]
      : [],
    lines: lines.map((line, i) => ({
      ...line,
      constant: i >= inputs || isReset(line) ? undefined : startOf(line),
      garbage: line.garbage && line.spare !== 'used',
    })),
    resets: [...lines.keys()].filter((qubit) => isReset(lines[lineOf[qubit]])),
    gates: renumber(swaps.length > 0 ? gates.slice(0, -swaps.length) : gates, qubitOf),
    events: dynamic
      ? renameEvents(dynamic.events, qubitOf)
      : renameEvents(eventsOf(circuit), endOf).map((each) => ({ ...each, at: gates.length - swaps.length })),
  };
}
