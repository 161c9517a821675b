import type { Circuit } from './circuit.js';
import { requireUnitary } from './dynamic.js';
import type { Gate } from './gate.js';

/** One change to a faulty circuit. */
export interface FixEdit {
  /** `insert` puts the gate before gate `index`; the gate count appends. */
  readonly op: 'replace' | 'insert' | 'remove';
  /** A gate of the faulty circuit as it was given, counting from 0. */
  readonly index: number;
  /** The new gate, or the one that is removed. */
  readonly gate: Gate;
}

/** Edits that together make a circuit right, in the order of the circuit. */
export interface Fix {
  readonly edits: readonly FixEdit[];
}

/** The circuit with a fix applied. */
export function applyFix(circuit: Circuit, { edits }: Fix): Circuit {
  requireUnitary(circuit, 'a fix');
  const gates: Gate[] = [];
  let next = 0;
  for (const { op, index, gate } of edits) {
    if (index < next || index > circuit.gates.length - (op === 'insert' ? 0 : 1)) {
      throw new RangeError(`cannot ${op} at gate ${index}: the edit is out of order or outside the circuit`);
    }
    while (next < index) gates.push(circuit.gates[next++]);
    if (op !== 'remove') gates.push(gate);
    if (op !== 'insert') next++;
  }
  return { ...circuit, gates: gates.concat(circuit.gates.slice(next)) };
}
