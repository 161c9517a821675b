import type { Circuit } from '../circuit/circuit.js';
import { GATES } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import { InputError } from '../base/input-error.js';

/** An error that shows a gate, and its line in the file. */
export function errorAtGate({ gates, lines }: Circuit, index: number, cause: string): InputError {
  return new InputError(cause, { line: gates[index].sourceLine, text: gateText(gates[index], lines) });
}

/** @throws InputError at the first gate that is no Toffoli, Fredkin or Peres gate. */
export function requireClassical(circuit: Circuit, user: string): void {
  const index = circuit.gates.findIndex(({ kind }) => !GATES[kind].classical);
  if (index < 0) return;
  throw errorAtGate(
    circuit,
    index,
    `${user} takes only Toffoli, Fredkin and Peres gates, and not gate ${index}`,
  );
}
