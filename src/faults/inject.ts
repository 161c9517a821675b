import { measure, type Circuit, type CircuitSize, type Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { faultLine } from '../circuit/fault-lines.js';
import { gateText } from '../circuit/gate-text.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { faultName, parseFault } from './models/fault-names.js';
import type { Fault } from './models/fault.js';
import { levelAfter, MODELS, shareGate } from './models/model-table.js';

/** A circuit with a fault in it. */
export interface Injection {
  readonly circuit: Circuit;
  /** The fault's name, in its usual spelling. */
  readonly fault: string;
  /** Where the change starts, as a gate index. */
  readonly index: number;
  /** The gates taken out there, as a `.real` file writes them. */
  readonly removed: readonly string[];
  /** The gates put in their place. */
  readonly added: readonly string[];
  /** Lines appended for a fault that loses information. Each has a constant input and a garbage output. */
  readonly addedLines: readonly string[];
  readonly before: CircuitSize;
  readonly after: CircuitSize;
}

/** The circuit that a device with this fault computes. */
export function faultyCircuit(circuit: Circuit, fault: Fault): Circuit {
  return splice(circuit, fault).faulty;
}

function splice(circuit: Circuit, fault: Fault): { faulty: Circuit; removed: number; added: number } {
  const lines: Line[] = [...circuit.lines];
  const addLine = (constant: 0 | 1): number => {
    let suffix = lines.length - circuit.lines.length;
    while (lines.some(({ name }) => name === faultLine(suffix, constant).name)) suffix++;
    return lines.push(faultLine(suffix, constant)) - 1;
  };
  const { gates } = circuit;
  const { removed, added } = MODELS[fault.model].rewrite(gates[fault.gate], fault, addLine);
  const spliced = gates.slice(0, fault.gate).concat(added, gates.slice(fault.gate + removed));
  return { faulty: { ...circuit, lines, gates: spliced }, removed, added: added.length };
}

/**
 * Puts the named fault, such as `smcf:12:a`, into a circuit.
 * @throws InputError if the circuit has no such fault.
 */
export function injectFault(circuit: Circuit, name: string): Injection {
  requireWellFormed({ circuit });
  const fault = parseFault(circuit, name);
  const { faulty, removed, added } = splice(circuit, fault);
  const texts = ({ gates, lines }: Circuit, count: number): string[] =>
    gates.slice(fault.gate, fault.gate + count).map((gate) => gateText(gate, lines));
  return {
    circuit: faulty,
    fault: faultName(circuit, fault),
    index: fault.gate,
    removed: texts(circuit, removed),
    added: texts(faulty, added),
    addedLines: faulty.lines.slice(circuit.lines.length).map((line) => line.name),
    before: measure(circuit),
    after: measure(faulty),
  };
}

/**
 * Puts several faults into a circuit, the last first, so that all are named as in the fault-free one.
 * The last injection has them all.
 */
export function injectFaults(circuit: Circuit, names: readonly string[]): Injection[] {
  const faults = names.map((name) => parseFault(circuit, name));
  faults.sort((a, b) => a.gate - b.gate || levelAfter(a) - levelAfter(b));
  faults.forEach((fault, k) => {
    const other = faults
      .slice(0, k)
      .find((early) => levelAfter(early) > fault.gate && !shareGate(circuit, early, fault));
    if (other)
      throw new InputError(
        `${faultName(circuit, other)} and ${faultName(circuit, fault)} cannot both change gate ${fault.gate}`,
      );
  });
  const injections: Injection[] = [];
  for (const fault of faults.reverse())
    injections.push(injectFault(injections.at(-1)?.circuit ?? circuit, faultName(circuit, fault)));
  return injections;
}
