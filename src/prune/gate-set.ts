import { GATES, needsControl } from '../circuit/gate-table.js';
import type { Gate, GateKind } from '../circuit/gate.js';
import type { PruneGateSet } from './types.js';

const hasNegativeControl = ({ controls }: Gate): boolean => controls.some(({ positive }) => !positive);

/** Whether a file can hold a changed gate as one gate. It can always hold its removal. */
export function isWritable(gate: Gate | undefined): boolean {
  return !gate || gate.controls.length > 0 || !needsControl(gate);
}

/** The test for whether a new gate may enter a circuit that had `gates`. */
export function admission(gates: readonly Gate[], set: PruneGateSet): (gate: Gate) => boolean {
  const isInSet = membership(gates, set);
  return (gate) => isWritable(gate) && isInSet(gate);
}

function membership(gates: readonly Gate[], set: PruneGateSet): (gate: Gate) => boolean {
  if (set === 'all') return () => true;
  const mostControls = new Map<GateKind, number>();
  for (const { kind, controls } of gates) {
    const most = Math.max(mostControls.get(kind) ?? 0, controls.length);
    mostControls.set(kind, most).set(GATES[kind].inverse, most);
  }
  // Two T gates merge to S, and two of those to Z: all are of one library.
  if (mostControls.has('t') && !mostControls.has('s')) mostControls.set('s', 0).set('s-dagger', 0);
  if (mostControls.has('s') && !mostControls.has('z')) mostControls.set('z', 0);
  if (set === 'single-target') return ({ kind, targets }) => targets.length === 1 || mostControls.has(kind);
  const negative = gates.some(hasNegativeControl);
  return (gate) =>
    gate.controls.length <= (mostControls.get(gate.kind) ?? -1) && (negative || !hasNegativeControl(gate));
}
