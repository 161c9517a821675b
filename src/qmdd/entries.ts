import type { QmddAlgebra } from './algebra.js';
import { IDENTITY, ZERO, type QmddCore } from './core.js';
import { blocksOf, bottomUp } from './transforms.js';

/** The weight at one row and column, each with a 0 or 1 for every level. */
export function entryAt(
  core: QmddCore,
  edge: number,
  row: ArrayLike<number>,
  column: ArrayLike<number>,
): number {
  for (let level = 0; level < row.length; level++)
    edge = core.block(edge, level, 2 * row[level] + column[level]);
  return core.weight(edge);
}

/** A non-zero entry of a matrix. */
export interface Position {
  readonly row: Uint8Array;
  readonly column: Uint8Array;
}

/**
 * A large entry in a long column of a non-zero matrix, and a bound on the length of every column.
 * On the levels for which `isSummed` holds, both columns count as one.
 */
export function longestColumn(
  core: QmddCore,
  root: number,
  levels: number,
  isSummed: (level: number) => boolean = () => false,
): Position & { readonly bound: number } {
  // Logarithms of squared lengths, since a thousand levels would overflow the lengths themselves.
  const logs = new Map([[IDENTITY, 0]]);
  const logOf = (edge: number): number => weightedLog(core, edge, logs);
  const columnsOf = ([l0, l1, l2, l3]: number[]): number[] => [logOfSum(l0, l2), logOfSum(l1, l3)];
  for (const edge of bottomUp(core, root)) {
    core.store.tick(4);
    const [first, second] = columnsOf(blocksOf(core, edge).map(logOf));
    logs.set(edge, isSummed(core.level(edge)) ? logOfSum(first, second) : Math.max(first, second));
  }
  const [row, column] = [new Uint8Array(levels), new Uint8Array(levels)];
  for (let edge = core.base(root); edge !== IDENTITY;) {
    const level = core.level(edge);
    const blocks = blocksOf(core, edge).map(logOf);
    const [first, second] = columnsOf(blocks);
    column[level] = second > first ? 1 : 0;
    row[level] = blocks[2 + column[level]] > blocks[column[level]] ? 1 : 0;
    edge = core.base(core.block(edge, level, 2 * row[level] + column[level]));
  }
  return { row, column, bound: Math.exp(logOf(root) / 2) };
}

/** An upper bound on the factor by which a matrix can stretch a vector. */
export function normBound(core: QmddCore, root: number): number {
  const logs = new Map([[IDENTITY, 0]]);
  for (const edge of bottomUp(core, root)) {
    core.store.tick(4);
    const blocks = blocksOf(core, edge).map((block) => weightedLog(core, block, logs));
    const largest = Math.max(...blocks);
    // The norm is at most that of the 2×2 matrix of its blocks' norms.
    const [a, b, c, d] = blocks.map((log) => Math.exp((log - largest) / 2));
    logs.set(edge, largest + 2 * Math.log((Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2));
  }
  return Math.exp(weightedLog(core, root, logs) / 2);
}

/** The logarithm of a squared size that `logs` holds for an edge's node, with the edge's weight. */
function weightedLog(core: QmddCore, edge: number, logs: ReadonlyMap<number, number>): number {
  if (edge === ZERO) return -Infinity;
  const size = Math.min(Math.max(core.weights.size(core.weight(edge)), Number.MIN_VALUE), Number.MAX_VALUE);
  return Math.log(size) + (logs.get(core.base(edge)) as number);
}

export function logOfSum(x: number, y: number): number {
  const larger = Math.max(x, y);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(Math.min(x, y) - larger));
}

/**
 * A multiple of f − λg, with the λ that makes it zero at `position`, where f is not zero. It is zero
 * everywhere exactly if f is a multiple of g. In floating point it has the scale of g.
 */
export function differenceUpToFactor(
  algebra: QmddAlgebra,
  f: number,
  g: number,
  { row, column }: Position,
): number {
  const { weights } = algebra;
  const [atF, atG] = [entryAt(algebra, f, row, column), entryAt(algebra, g, row, column)];
  const by = weights.scaler(atF);
  const scaledF = algebra.scale(f, weights.multiply(atG, by));
  return algebra.subtract(scaledF, algebra.scale(g, weights.multiply(atF, by)));
}
