// How each line of two designs ends: kept, measured, as a clean ancilla, or as garbage.
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit, Line } from '../circuit/circuit.js';
import { isCircuit } from '../circuit/specification.js';
import { measuredLines, type Readout } from './measurements.js';
import { allPortsOf, portsOf, type Port } from './ports.js';
import type { Ancilla } from './problem.js';

export interface CleanEnd extends Ancilla {
  readonly port: Port;
}

/** The ends of one design. Positions are the lines on which the qubits really end. */
export interface Ends {
  readonly kept: readonly Port[];
  /** Labelled by their bits. The k-th of each side are partners. */
  readonly measured: readonly Port[];
  readonly clean: readonly CleanEnd[];
  /** `constant` is absent where a line starts as a free input. */
  readonly garbage: readonly { readonly line: number; readonly constant?: 0 | 1 }[];
}

function endsOfCircuit(circuit: Circuit, { results, usedUp, endsOn }: Readout): Ends {
  const ports = allPortsOf(circuit, 'outputs');
  // A spare qubit with a free input has no constant to come back to, and no layout tells it from the others.
  const canBeClean = circuit.lines.every(
    ({ garbage, spare, constant }) => !garbage || !spare || constant !== undefined,
  );
  const [kept, clean, garbage]: [Port[], CleanEnd[], Ends['garbage'][number][]] = [[], [], []];
  circuit.lines.forEach(({ garbage: isHidden, spare, constant }, home) => {
    const line = endsOn?.[home] ?? home;
    const port = line === home ? ports[home] : { ...ports[home], position: line };
    if (isHidden && !spare) garbage.push({ line, constant });
    else if (usedUp.has(line) || (isHidden && !canBeClean)) return;
    else if (isHidden) clean.push({ line, constant: constant ?? 0, port: ports[line] });
    else kept.push(port);
  });
  const measured = results.map(({ line, bit }) => ({ ...ports[line], label: bit }));
  return { kept, measured, clean, garbage };
}

/** The ends of both designs, whose declarations are settled. A result is not compared if its line is garbage. */
export function endsOf(designs: readonly AnyDesign[], readouts: readonly Readout[]): Ends[] {
  const ends = designs.map((design, side): Ends => {
    if (isCircuit(design)) return endsOfCircuit(design, readouts[side]);
    return { kept: portsOf(design, 'outputs'), measured: [], clean: [], garbage: [] };
  });
  if (ends[0].measured.length === 0) return ends;
  const hidden = ends.map(({ garbage }) => new Set(garbage.map(({ line }) => line)));
  const isShown = (_: Port, k: number): boolean =>
    ends.every(({ measured }, side) => !hidden[side].has(measured[k].position));
  return ends.map((each) => ({ ...each, measured: each.measured.filter(isShown) }));
}

/** The design with the marks of its outputs on the lines where its qubits end. */
export function withEndsInPlace(design: AnyDesign, { endsOn }: Readout): AnyDesign {
  if (!isCircuit(design) || !endsOn) return design;
  const lines: Line[] = [...design.lines];
  design.lines.forEach(({ garbage, spare }, home) => {
    lines[endsOn[home]] = { ...design.lines[endsOn[home]], garbage, spare };
  });
  return { ...design, lines };
}

/** The fewest lines to which a design can be cut without losing a result, or a qubit that has moved. */
export function leastWidth({ results, endsOn = [] }: Readout): number {
  const moved = endsOn.findLastIndex((line, home) => line !== home);
  return results.reduce((last, { line }) => Math.max(last, line), moved) + 1;
}

/** For two lists of kept outputs that are partners: whether a side measures each. */
export function measuredByEither(
  designs: readonly AnyDesign[],
  kept: readonly (readonly Port[])[],
): boolean[] {
  const measured = designs.map(measuredLines);
  return kept[0].map((_, k) => measured.some((lines, side) => lines.has(kept[side][k].position)));
}
