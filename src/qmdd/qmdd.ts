import type { Complex } from 'complex.js';
import type { ComplexParts } from '../numbers/field.js';
import type { QmddGate } from './gates.js';
import type { QmddNodeList } from './node-list.js';

/** A real number, or a complex one such as a complex.js value. Exact arithmetic takes its doubles as they are. */
export type QmddScalar = number | ComplexParts;

/** A row or column: a string with a 0 or 1 for each qubit, or the number that this spells in binary. */
export type QmddIndex = string | number | bigint;

/**
 * A square matrix or a column vector over some qubits, of which qubit 0 is the most significant. It never
 * changes, and stays valid until it is released or the scope in which it was made ends.
 */
export interface Qmdd {
  /** Which of the two it is. */
  readonly kind: 'matrix' | 'vector';
  /** It has 2^qubits rows. */
  readonly qubits: number;
  /** Whether every entry is zero. */
  readonly isZero: boolean;

  /** gate · this, without building the gate's matrix. */
  apply(gate: QmddGate): Qmdd;
  /** this · gate, for a matrix. */
  applyRight(gate: QmddGate): Qmdd;
  /** This matrix times a matrix or a vector. */
  multiply(other: Qmdd): Qmdd;
  /** The sum with another of the same shape. */
  add(other: Qmdd): Qmdd;
  /** The difference from another of the same shape. */
  subtract(other: Qmdd): Qmdd;
  /** This times `factor` · e^(iπ·angle). */
  scale(factor: QmddScalar, angle?: number): Qmdd;
  /** The conjugate transpose of a matrix. */
  adjoint(): Qmdd;
  /** The Kronecker product with another of the same kind, whose qubits come after these. */
  kronecker(other: Qmdd): Qmdd;

  /** Whether all entries are equal: exactly, or in floating point to about 11 digits. */
  equals(other: Qmdd): boolean;
  /** Whether one is a non-zero multiple of the other. For unitaries and states: equal up to global phase. */
  isProportionalTo(other: Qmdd): boolean;

  /** One entry, rounded to doubles. A vector takes no column. */
  entry(row: QmddIndex, column?: QmddIndex): Complex;
  /** All entries, row after row. There may be at most 2^24. */
  toArray(): Complex[];
  /** The sum of a matrix's diagonal, added up in the manager's arithmetic and then rounded to doubles. */
  trace(): Complex;
  /** ⟨this|other⟩ of two vectors. */
  innerProduct(other: Qmdd): Complex;
  /** For a non-zero vector: the probability that a qubit is measured as 1. */
  probabilityOfOne(qubit: number): number;
  /** `count` independent measurements of all qubits of a non-zero vector, as rows. A seed repeats its draws. */
  sample(count: number, options?: { readonly seed?: number }): string[];

  /** Its nodes, without the terminal. */
  nodeCount(): number;
  /** The diagram as plain data, to draw. Its weights are rounded; `exportNodes` keeps them. */
  toNodeList(): QmddNodeList;

  /** Another handle on the same diagram, which is released on its own. */
  copy(): Qmdd;
  /** Lets the nodes be collected now, and not only once JavaScript drops the handle. Later use throws. */
  release(): void;
}
