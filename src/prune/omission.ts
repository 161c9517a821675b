import { control, type Control, type Gate } from '../circuit/gate.js';

/** In place of a control's index: the gate itself is left out. */
export const WHOLE_GATE = -1;

/** Leaving out a gate or one of its controls: a missing-gate or missing-control fault. */
export interface Omission {
  readonly position: number;
  /** An index into the gate's controls, or WHOLE_GATE. */
  readonly part: number;
}

/** What is left of a gate without one part. */
export function without(gate: Gate, part: number): Gate | undefined {
  return part === WHOLE_GATE ? undefined : { ...gate, controls: gate.controls.toSpliced(part, 1) };
}

/** The states in which it shows that a part is missing: that control off, and all the others on. */
export function showingCube({ controls }: Gate, part: number): readonly Control[] {
  if (part === WHOLE_GATE) return controls;
  return controls.with(part, control(controls[part].line, !controls[part].positive));
}
