import type { Budget } from '../base/budget.js';
import { InputError } from '../base/input-error.js';
import { uniqueNamer } from '../base/unique-names.js';
import type { Circuit, CircuitEvent } from '../circuit/circuit.js';
import { inProgramOrder } from '../circuit/dynamic.js';
import { GATES } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import type { Gate } from '../circuit/gate.js';
import { LIMITS, overLimit } from '../formats/limits.js';

/** How to write gates in a library whose gates have one target, no angle and at most one control. */
export interface GateLibrary {
  readonly covers: (gate: Gate) => boolean;
  /** What is said of a gate that it does not cover. */
  readonly refusal: string;
  readonly needsAncilla: (gate: Gate, width: number) => boolean;
  /** `width` counts the added line, if there is one; it is the last. */
  readonly map: (gate: Gate, width: number) => Gate[];
}

function cancel(last: Gate | undefined, gate: Gate): boolean {
  return (
    last?.kind === GATES[gate.kind].inverse &&
    last.targets[0] === gate.targets[0] &&
    last.controls[0] === gate.controls[0]
  );
}

/** The circuit in a library's gates. One line is added, constant 0 and garbage, if a gate needs it. */
export function mapToLibrary(circuit: Circuit, library: GateLibrary, budget: Budget): Circuit {
  let { lines } = circuit;
  const foreign = circuit.gates.findIndex((gate) => !library.covers(gate));
  if (foreign >= 0) {
    const gate = circuit.gates[foreign];
    throw new InputError(`gate ${foreign} ${library.refusal}`, {
      line: gate.sourceLine,
      text: gateText(gate, lines),
    });
  }
  if (circuit.gates.some((gate) => library.needsAncilla(gate, lines.length))) {
    const unique = uniqueNamer();
    for (const { name } of lines) unique(name);
    // A layout's spare qubits are its last, so the new line joins them.
    const spare = lines.at(-1)?.spare && { spare: 'used' as const };
    lines = [...lines, { name: unique('ancilla'), constant: 0, garbage: true, ...spare }];
  }
  const gates: Gate[] = [];
  const events: CircuitEvent[] = [];
  const addGate = (gate: Gate, index: number): void => {
    if (index % 64 === 0) budget.poll();
    for (const mapped of library.map(gate, lines.length)) {
      // Nothing cancels across a measurement, a reset or the edge of a branch.
      if (gates.length > (events.at(-1)?.at ?? 0) && cancel(gates.at(-1), mapped)) gates.pop();
      else gates.push(mapped);
    }
    if (gates.length > LIMITS.gates) throw new InputError(`the result is ${overLimit('gates')}`);
  };
  const { dynamic } = circuit;
  inProgramOrder(circuit.gates, dynamic?.events ?? [], addGate, (event) =>
    events.push({ ...event, at: gates.length }),
  );
  return { ...circuit, lines, gates, ...(dynamic && { dynamic: { ...dynamic, events } }) };
}
