import type { Circuit } from '../circuit/circuit.js';
import { gateCost } from '../circuit/gate-table.js';
import { gateText } from '../circuit/gate-text.js';
import type { Gate } from '../circuit/gate.js';
import type { PruneEdit, PrunePass } from './types.js';

/** Puts `gate` at a position, or with none removes the gate there. */
export interface Change {
  readonly position: number;
  readonly gate?: Gate;
}

/** The changes that leave `gate`, or nothing, in place of the gates from position `from` up to `to`. */
export function collapse(from: number, to: number, gate?: Gate): Change[] {
  return Array.from({ length: to - from }, (_, i) => ({
    position: from + i,
    gate: i === 0 ? gate : undefined,
  }));
}

/**
 * The circuit being pruned, with its record of edits. It changes by whole proved steps only, so work
 * can stop at any moment. A removed gate leaves a hole until `compact`, so positions hold within a pass.
 */
export class Draft {
  readonly width: number;
  readonly edits: PruneEdit[] = [];
  steps = 0;
  private slots: (Gate | undefined)[];
  /** For each position, the index in the original of the gate that stood there first. */
  private origins: number[];

  constructor(readonly original: Circuit) {
    this.width = original.lines.length;
    this.slots = [...original.gates];
    this.origins = [...original.gates.keys()];
  }

  /** The number of positions, holes included. */
  get length(): number {
    return this.slots.length;
  }

  get circuit(): Circuit {
    return { ...this.original, gates: this.between(0, this.slots.length) };
  }

  /** What the circuit would be after some changes. */
  circuitWith(changes: readonly Change[]): Circuit {
    const slots = [...this.slots];
    for (const { position, gate } of changes) slots[position] = gate;
    return { ...this.original, gates: slots.filter((gate) => gate !== undefined) };
  }

  /** Closes the holes, and returns the gates by their new positions. Later steps leave that list alone. */
  compact(): readonly Gate[] {
    this.origins = this.origins.filter((_, position) => this.slots[position]);
    const gates = this.between(0, this.slots.length);
    this.slots = [...gates];
    return gates;
  }

  at(position: number): Gate | undefined {
    return this.slots[position];
  }

  originOf(position: number): number {
    return this.origins[position];
  }

  /** The gates from position `from` up to `to`. */
  between(from: number, to: number): Gate[] {
    return this.slots.slice(from, to).filter((gate) => gate !== undefined);
  }

  /** How much quantum cost the changes would save. */
  saving(changes: readonly Change[]): number {
    const costOf = (gate: Gate | undefined): number => (gate ? gateCost(gate, this.width) : 0);
    return changes.reduce((sum, { position, gate }) => sum + costOf(this.slots[position]) - costOf(gate), 0);
  }

  /** Makes one step, which the caller has proved to keep the function. */
  apply(pass: PrunePass, reason: string, changes: readonly Change[]): void {
    const { lines } = this.original;
    for (const { position, gate } of changes) {
      const old = this.slots[position];
      if (!old) throw new Error(`the ${pass} pass changed a gate that was already removed`);
      this.edits.push({
        step: this.steps,
        pass,
        reason,
        op: gate ? 'replace' : 'remove',
        index: this.origins[position],
        line: old.sourceLine ?? null,
        was: gateText(old, lines),
        gate: gate ? gateText(gate, lines) : null,
      });
      this.slots[position] = gate && old.sourceLine ? { ...gate, sourceLine: old.sourceLine } : gate;
    }
    this.steps++;
  }
}
