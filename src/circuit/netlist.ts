import type { Words } from './words.js';

/** A node's kind; 0 is an input. */
export const AND = 1;
export const XOR = 2;

/**
 * An XOR-AND graph. An edge is `node << 1`, plus 1 if negated. Node 0 is false, nodes 1 to `inputCount`
 * are the inputs, and a node's operands come before it.
 */
export interface Graph {
  readonly inputCount: number;
  readonly size: number;
  readonly kind: Uint8Array;
  /** Operand edges. Those of an XOR are never negated. */
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/** A graph with named inputs and outputs. It is plain data, which can be sent to a thread. */
export interface Netlist extends Graph {
  readonly outputs: Int32Array;
  /** For each output, the edge that is true where it does not matter. Absent if all of them always do. */
  readonly dontCares?: Int32Array;
  /** The edge that is true where the sign is −1. Only an expectation has one; other netlists say nothing of phase. @internal */
  readonly phase?: number;
  /** The arithmetic that an expectation was compiled from. Whatever renumbers inputs or outputs must do so here too. @internal */
  readonly words?: Words;
  readonly inputNames: readonly string[];
  readonly outputNames: readonly string[];
}

/** Marks with 1 each node that the `roots` depend on. */
export function coneOf({ inputCount, size, left, right }: Graph, roots: Iterable<number>): Uint8Array {
  const used = new Uint8Array(size);
  for (const root of roots) used[root >> 1] = 1;
  for (let node = size - 1; node > inputCount; node--) {
    if (used[node]) used[left[node] >> 1] = used[right[node] >> 1] = 1;
  }
  return used;
}

/** For each node the last one that reads it: `size` for a root, and 0 if no root depends on it. */
export function lastReaders({ inputCount, size, left, right }: Graph, roots: Iterable<number>): Int32Array {
  const readers = new Int32Array(size);
  for (const root of roots) readers[root >> 1] = size;
  for (let node = size - 1; node > inputCount; node--) {
    if (readers[node] === 0) continue;
    readers[left[node] >> 1] ||= node;
    readers[right[node] >> 1] ||= node;
  }
  return readers;
}

/** An edge of one graph in another algebra, given the image of each node. */
export function imageOf(images: Int32Array, edge: number): number {
  return images[edge >> 1] ^ (edge & 1);
}
