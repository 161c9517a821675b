/** The fault models, as the command line names them. */
export type FaultModel =
  | 'smgf'
  | 'mmgf'
  | 'rgf'
  | 'smcf'
  | 'pmgf'
  | 'sacf'
  | 'crosspoint'
  | 'stuck-at'
  | 'cell'
  | 'bridging'
  | 'control-flip'
  | 'bit-flip';

/** One fault of a circuit. Users know it by its name (see fault-names.ts). */
export interface Fault {
  readonly model: FaultModel;
  /** The faulty gate. A fault on wires sits just before this gate, and the gate count means the outputs. */
  readonly gate: number;
  /** The lines that it concerns. For `cell`, those that are 1 in the pattern that the gate gets wrong. */
  readonly lines: readonly number[];
  /** `mmgf`: the last missing gate. `rgf`: the copies. `stuck-at`, `bridging`: the value that wins. */
  readonly detail: number;
}

/** The faults that differ only in their lines: one for each subset of `lines` with `least` or more. */
export interface FaultClass extends Fault {
  readonly least: number;
}

export const NO_LINES: readonly number[] = [];

/** The number of ways to choose `size` of `total` things. */
export function binomial(total: number, size: number): bigint {
  let ways = 1n;
  for (let i = 0; i < size; i++) ways = (ways * BigInt(total - i)) / BigInt(i + 1);
  return ways;
}

export function classSize({ lines, least }: FaultClass): bigint {
  let size = 1n << BigInt(lines.length);
  for (let smaller = 0; smaller < least; smaller++) size -= binomial(lines.length, smaller);
  return size;
}

export function memberOf({ model, gate, detail }: FaultClass, lines: readonly number[]): Fault {
  return { model, gate, lines, detail };
}

function* subsets(items: readonly number[], size: number, from = 0): Generator<number[]> {
  if (size === 0) yield [];
  for (let i = from; size > 0 && i + size <= items.length; i++) {
    for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
  }
}

/** The members of a class with up to `most` lines, smallest first. */
export function* membersOf(family: FaultClass, most = family.lines.length): Generator<Fault> {
  for (let size = family.least; size <= most; size++) {
    for (const lines of subsets(family.lines, size)) yield memberOf(family, lines);
  }
}
