import { HIGHEST_COST } from './cost.js';
import { gateCost, GATES, invertGate } from './gate-table.js';
import type { Gate } from './gate.js';

/** One wire of a circuit. */
export interface Line {
  /** What gates call it. Unique in the circuit. */
  readonly name: string;
  /** The label of its input, where the file gives one. */
  readonly input?: string;
  /** The label of its output, where the file gives one. */
  readonly output?: string;
  /** The value that a constant input holds; absent on a free input. */
  readonly constant?: 0 | 1;
  /** Set if its program opens by resetting it, which is why its constant is 0. */
  readonly reset?: boolean;
  /** Whether its output is unobserved. */
  readonly garbage?: boolean;
  /**
   * Set on a qubit to which a QASM layout comment gives no output. If no gate touches any of those, they are
   * not declared garbage or constant, so that relative phase still counts: `idle-input` where the layout
   * gives the qubit an input, and else `idle`.
   */
  readonly spare?: 'used' | 'idle' | 'idle-input';
}

/** Lines that form a number, least significant first. */
export interface Bus {
  readonly name: string;
  readonly role: 'input' | 'output' | 'state';
  readonly lines: readonly number[];
  /** A state signal's first value. */
  readonly initial?: bigint;
}

/** A classical bit of a program. A bit that is declared alone has the index 0. */
export interface Bit {
  readonly register: string;
  readonly index: number;
}

/** A measurement of a line after all the gates. */
export interface Measurement {
  readonly line: number;
  /** Absent if the result is not stored. */
  readonly bit?: Bit;
  readonly sourceLine?: number;
}

/** A Boolean function of a program's bits. A bit is 0 until a measurement writes it. */
export type Condition = { readonly op: 'bit'; readonly bit: Bit } | Negation | Junction;

/** Holds where its operand does not. */
export interface Negation {
  readonly op: 'not';
  readonly operand: Condition;
}

/** Holds where all of its operands do, any, or an odd number. */
export interface Junction {
  readonly op: 'and' | 'or' | 'xor';
  readonly operands: readonly Condition[];
}

/**
 * What a dynamic circuit does once it has passed `at` of its gates. The gates and events from an `if` to its `else`
 * or `end` happen only where its condition held, and those from `else` to `end` only where it did not.
 */
export type CircuitEvent = { readonly at: number; readonly sourceLine?: number } & (
  | { readonly kind: 'measure'; readonly line: number; readonly bit?: Bit }
  | { readonly kind: 'reset'; readonly line: number }
  | { readonly kind: 'if'; readonly condition: Condition }
  | { readonly kind: 'else' | 'end' }
);

/** What makes a circuit more than its gates. */
export interface Dynamics {
  /** In the program's order. They include the last measurements, so the circuit has no `measurements`. */
  readonly events: readonly CircuitEvent[];
  /** The file that their lines are in. */
  readonly file?: string;
}

/** A register as its program declares it. */
export interface Register {
  readonly name: string;
  readonly kind: 'qubit' | 'bit';
  readonly size: number;
  /** Set if it is declared without a size, and so takes no index. */
  readonly single?: boolean;
}

/** The physical qubit on which each listed line starts, and on which it ends. */
export interface QubitLayout {
  readonly inputs?: readonly number[];
  readonly outputs?: readonly number[];
}

/** A cascade of gates. Circuits are plain values and are never changed in place. */
export interface Circuit {
  readonly lines: readonly Line[];
  readonly gates: readonly Gate[];
  readonly buses?: readonly Bus[];
  /** In the program's order. Of several into one bit, the last counts. */
  readonly measurements?: readonly Measurement[];
  /**
   * Set if it measures in mid-circuit, resets a qubit in use or branches. Its gates alone then mean nothing, and
   * a function that cannot follow the events throws an {@link InputError}.
   */
  readonly dynamic?: Dynamics;
  /** In the order of their declarations. */
  readonly registers?: readonly Register[];
  /** What its layout comments say. Lines, gates and measurements are already on the logical qubits. */
  readonly layout?: QubitLayout;
  /** Set if a number of its file was rounded on the way to the gates' angles, so that no verdict is exact. */
  readonly rounded?: boolean;
  /** Where large or repeated numbers made that notable: how far rounding may have moved the angles in all, in radians. */
  readonly angleError?: number;
  /** The comments that open its file, without their comment marks. */
  readonly comments?: readonly string[];
}

/** The size of a circuit. */
export interface CircuitSize {
  readonly gates: number;
  readonly controls: number;
  /** RevLib's quantum cost, or `Number.MAX_VALUE` for any that is higher. */
  readonly cost: number;
}

/** Counts a circuit's gates, controls and quantum cost. */
export function measure({ lines, gates }: Circuit): CircuitSize {
  let controls = 0;
  let cost = 0;
  for (const gate of gates) {
    controls += gate.controls.length;
    cost += gateCost(gate, lines.length);
  }
  return { gates: gates.length, controls, cost: Math.min(cost, HIGHEST_COST) };
}

/** The indexes of the lines whose input is not constant. */
export function freeLines({ lines }: Circuit): number[] {
  return [...lines.keys()].filter((line) => lines[line].constant === undefined);
}

/** The indexes of the lines whose output is not garbage. */
export function keptLines({ lines }: Circuit): number[] {
  return [...lines.keys()].filter((line) => !lines[line].garbage);
}

/** How many lines there are up to the last that a gate touches. */
export function usedWidth(gates: readonly Gate[]): number {
  let last = -1;
  for (const { controls, targets } of gates) {
    for (const { line } of controls) last = Math.max(last, line);
    for (const line of targets) last = Math.max(last, line);
  }
  return last + 1;
}

/** Whether the circuit holds only Toffoli, Fredkin and Peres gates. */
export function isClassical({ gates }: Circuit): boolean {
  return gates.every((gate) => GATES[gate.kind].classical);
}

/** The gates that undo `gates`. */
export function invertGates(gates: readonly Gate[]): Gate[] {
  return gates.map(invertGate).reverse();
}

/** Gates on `width` unlabelled lines, with no constant and no garbage. */
export function bareCircuit(width: number, gates: readonly Gate[]): Circuit {
  return { lines: Array.from({ length: width }, (_, line) => ({ name: `x${line}` })), gates };
}
