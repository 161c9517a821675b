import type { Control, Gate } from '../../circuit/gate.js';
import type { BooleanAlgebra } from '../../encode/algebra.js';

/** How a line differs from its fault-free state: functions to XOR onto its two bits (see SymbolicState). */
export interface Change {
  readonly line: number;
  readonly value: number;
  readonly half: number;
}

/** What a fault does to the state just after it. */
export interface Effect {
  /** The first gate that receives the wrong state. */
  readonly level: number;
  /** Where the changes apply. */
  readonly condition: number;
  readonly changes: readonly Change[];
  /** Where the fault reads a line between 0 and 1. The state is wrong there, but not four-valued. */
  readonly blurred: number;
}

/**
 * The fault-free state that arrives at a fault, as functions in some algebra. Fault models are written
 * against it, so one definition serves bit-parallel simulation, BDDs and SAT.
 */
export interface Site {
  readonly algebra: BooleanAlgebra;
  /** The gate at the fault. Faults on wires do not use it. */
  readonly gate: Gate;
  /** Whether a line is one of the fault's: a constant for one fault, a variable for a class. */
  chosen(line: number): number;
  value(line: number): number;
  half(line: number): number;
  satisfied(control: Control): number;
  /** How the gate's targets differ between applying it `times` times and once, its controls aside. */
  deviation(times: number): Change[];
  /** How the state here differs from the one that gate `level` receives. */
  changesUntil(level: number): Change[];
}
