import { commute } from '../circuit/commutation.js';
import type { Gate } from '../circuit/gate.js';

/** How far back a twin is looked for. The CNOTs that fan a product out are rarely more. */
const REACH = 64;

/** Drops pairs of equal CNOTs from a list of Toffoli gates, where all gates between commute with them. */
export function cancelCnots(gates: readonly Gate[]): Gate[] {
  const kept: Gate[] = [];
  for (const gate of gates) {
    const twin = gate.controls.length === 1 ? findTwin(kept, gate) : -1;
    if (twin < 0) kept.push(gate);
    else kept.splice(twin, 1);
  }
  return kept;
}

function findTwin(gates: readonly Gate[], cnot: Gate): number {
  for (let index = gates.length - 1; index >= Math.max(0, gates.length - REACH); index--) {
    const { controls, targets } = gates[index];
    if (!commute(cnot, gates[index])) break;
    if (targets[0] === cnot.targets[0] && controls.length === 1 && controls[0] === cnot.controls[0])
      return index;
  }
  return -1;
}
