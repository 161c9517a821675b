import { measure, type Circuit, type CircuitSize, type Line } from '../circuit/circuit.js';
import { gateText } from '../circuit/gate-text.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { faultName, parseFault } from './models/fault-names.js';
import type { Fault } from './models/fault.js';
import { MODELS } from './models/model-table.js';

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
    while (lines.some(({ name }) => name === `fault${suffix}`)) suffix++;
    return lines.push({ name: `fault${suffix}`, constant, garbage: true }) - 1;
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
