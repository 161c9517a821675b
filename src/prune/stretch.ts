import { renameLines, type Control, type Gate } from '../circuit/gate.js';

/** The lines that any of the gates touches, in order of first use. */
export function touchedLines(gates: readonly Gate[]): number[] {
  const lines = new Set<number>();
  for (const { controls, targets } of gates) {
    for (const { line } of controls) lines.add(line);
    for (const line of targets) lines.add(line);
  }
  return [...lines];
}

/** The gates with each line `lines[k]` renamed to k. */
export function localize(gates: readonly Gate[], lines: readonly number[]): Gate[] {
  const local: number[] = [];
  lines.forEach((line, k) => (local[line] = k));
  return gates.map((gate) => renameLines(gate, local));
}

/** What a gate does where the literals `given` hold; undefined if it cannot fire there. */
export function restricted(gate: Gate, given: readonly Control[]): Gate | undefined {
  let { controls } = gate;
  for (const { line, positive } of given) {
    const part = controls.findIndex((control) => control.line === line);
    if (part < 0) continue;
    if (controls[part].positive !== positive) return undefined;
    controls = controls.toSpliced(part, 1);
  }
  return controls === gate.controls ? gate : { ...gate, controls };
}
