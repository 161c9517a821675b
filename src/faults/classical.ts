import type { Circuit } from '../circuit/circuit.js';
import { GATES } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import { InputError } from '../base/input-error.js';

/** @throws InputError at the first gate that is no Toffoli, Fredkin or Peres gate. */
export function requireClassical({ gates, lines }: Circuit, user: string): void {
  const index = gates.findIndex(({ kind }) => !GATES[kind].classical);
  if (index < 0) return;
  throw new InputError(`${user} takes only Toffoli, Fredkin and Peres gates, and not gate ${index}`, {
    line: gates[index].sourceLine,
    text: gateText(gates[index], lines),
  });
}
