import type { Circuit } from '../../circuit/circuit.js';
import type { KnownRows } from '../atpg/search.js';
import type { FaultList } from '../models/fault-list.js';
import type { FaultModel } from '../models/fault.js';

/** What is known of the members of a class that have no row. */
export interface ClassVerdict {
  readonly untestable: bigint;
  /** Neither detected by any input tried nor proved untestable. */
  readonly aborted: bigint;
}

/** All that a fault table holds, and so all that its file does. */
export interface TableContents {
  readonly circuit: Circuit;
  readonly models: readonly FaultModel[];
  readonly freeConstants: boolean;
  readonly hideGarbage: boolean;
  readonly list: FaultList;
  /** For the listed faults. */
  readonly rows: KnownRows;
  /** For the classes. */
  readonly verdicts: readonly ClassVerdict[];
  /** The shared BDD's nodes; null if it was given up as far larger than the bit rows. */
  readonly nodes: number | null;
  /** How many different sets of undominated rows the inputs detect; null if too many to list. */
  readonly inputClasses: number | null;
}
