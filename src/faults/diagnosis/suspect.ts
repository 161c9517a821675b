import type { Circuit } from '../../circuit/circuit.js';
import { faultName } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { levelAfter } from '../models/model-table.js';
import { observesAll, type Subject } from '../subject.js';

/** What a device may be: the circuit with one fault, or with none. */
export type Suspect = Fault | typeof NO_FAULT;

export const NO_FAULT = undefined;

export type Pair = readonly [Suspect, Suspect];

/** Faults that give the same outputs on every input, so that no test can tell them apart. */
export interface FaultGroup {
  readonly faults: readonly string[];
  /** Whether the fault-free circuit belongs here. Then `faults` are untestable, and may be none. */
  readonly faultFree: boolean;
}

export function faultGroup(circuit: Circuit, suspects: readonly Suspect[]): FaultGroup {
  return {
    faults: suspects.flatMap((suspect) => (suspect ? faultName(circuit, suspect) : [])),
    faultFree: suspects.includes(NO_FAULT),
  };
}

/**
 * The first level whose states differ exactly where the suspects' responses do. If every output is
 * seen, the gates after the last of the faults are a bijection and need not be simulated.
 */
export function meetingLevel(subject: Subject, suspects: readonly Suspect[]): number {
  if (!observesAll(subject) || subject.fourValued) return subject.circuit.gates.length;
  return suspects.reduce((level, suspect) => (suspect ? Math.max(level, levelAfter(suspect)) : level), 0);
}
