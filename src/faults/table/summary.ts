import { sum } from '../coverage.js';
import { countFaults } from '../models/fault-list.js';
import type { Subject } from '../subject.js';
import type { TableContents } from './contents.js';

/** The table's shape after one step of compression. */
export interface CompressionStep {
  readonly step: 'plain' | 'testable' | 'distinct' | 'undominated' | 'merged-inputs';
  readonly rows: bigint;
  /** Null if the inputs fall into too many classes to count. */
  readonly columns: bigint | null;
}

/** A fault table in figures. */
export interface TableSummary {
  readonly faults: bigint;
  readonly untestable: bigint;
  /** Faults held by class whose testability is open. It is 0 except for `cell` on very wide gates. */
  readonly aborted: bigint;
  /** The faults that have a row. The others are held by class, and the next two figures leave them out. */
  readonly listed: number;
  /** The distinct non-empty detecting sets. */
  readonly classes: number;
  /** Those of them that contain no other. */
  readonly undominated: number;
  /** The inputs that a test can apply: the columns of the plain table. */
  readonly inputs: bigint;
  readonly steps: readonly CompressionStep[];
  /** Whichever holds the distinct sets in less memory. */
  readonly storage: 'bdd' | 'bits';
  /** The nodes of the shared BDD; null if bit rows hold the sets and the BDD was given up. */
  readonly nodes: number | null;
  /** What the distinct sets take. */
  readonly bytes: number;
  /** What one bit for each fault and input would take. */
  readonly plainBytes: bigint;
}

export function summarise(
  { list, rows, verdicts, nodes, inputClasses }: TableContents,
  subject: Subject,
): TableSummary {
  const faults = countFaults(list);
  const emptyRows = rows.setOf.reduce((count, set) => count + Number(set < 0), 0);
  const untestable = BigInt(emptyRows) + sum(verdicts.map((verdict) => verdict.untestable));
  const inputs = 1n << BigInt(subject.inputs.length);
  const [classes, undominated] = [rows.store.size, rows.undominated.length];
  return {
    faults,
    untestable,
    aborted: sum(verdicts.map((verdict) => verdict.aborted)),
    listed: list.faults.length,
    classes,
    undominated,
    inputs,
    steps: [
      { step: 'plain', rows: faults, columns: inputs },
      { step: 'testable', rows: faults - untestable, columns: inputs },
      { step: 'distinct', rows: BigInt(classes), columns: inputs },
      { step: 'undominated', rows: BigInt(undominated), columns: inputs },
      {
        step: 'merged-inputs',
        rows: BigInt(undominated),
        columns: inputClasses === null ? null : BigInt(inputClasses),
      },
    ],
    storage: rows.store.kind,
    nodes,
    bytes: rows.store.bytes,
    plainBytes: (faults * inputs + 7n) / 8n,
  };
}
