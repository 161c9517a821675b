import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { BitMatrix } from '../bit-matrix.js';

/** A table in which inputs that detect the same faults are one column. */
export interface MergedTable {
  /** A row for each set asked for. Inputs that are in none of them have no column. */
  readonly matrix: BitMatrix;
  /** One of the inputs of a column. */
  pattern(column: number): string;
}

/** Distinct, non-empty sets of inputs, numbered from 0. Inputs go in and out as patterns over all lines. */
export interface SetStore {
  readonly kind: 'bdd' | 'bits';
  readonly size: number;
  /** What the sets take in memory. */
  readonly bytes: number;
  /** The inputs in each set. */
  counts(budget: Budget): bigint[];
  /** Tells of any set whether it holds this input. */
  holding(pattern: string): (set: number) => boolean;
  /** Disjoint cubes that make up a set, with `-` for a line that may have either value. */
  cubes(set: number, budget: Budget): Iterable<string>;
  /** An input in the first set, and in each later one that it can join without leaving an earlier one. */
  pack(sets: readonly number[], random: Random, budget: Budget): string;
  areDisjoint(a: number, b: number, budget: Budget): boolean;
  /** The sets that contain no other, smallest first. */
  undominated(budget: Budget): number[];
  /** Undefined if too many inputs differ. */
  mergeInputs(sets: readonly number[], budget: Budget): MergedTable | undefined;
}
