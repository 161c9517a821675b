import { AND, lastReaders, type Netlist } from '../circuit/netlist.js';
import type { BitProgram } from './bit-machine.js';

/** The first of two runs of rows, each with one row for every output. */
export interface NetlistRows {
  readonly on: number;
  readonly dontCare: number;
}

/**
 * Appends the instructions that compute a netlist from the first rows of the block, which are its inputs.
 * A row is used again once its node has been read for the last time, so that a large netlist stays in the cache.
 * @param allocate Gives the first of so many new rows, which start as zeros.
 */
export function appendNetlist(
  program: BitProgram,
  netlist: Netlist,
  allocate: (rows: number) => number,
): NetlistRows {
  const { inputCount, size, kind, left, right, outputs, dontCares = [] } = netlist;
  const roots = [...outputs, ...dontCares];
  const lastReader = lastReaders(netlist, roots);

  const rowOf = new Int32Array(size);
  rowOf[0] = allocate(1);
  for (let input = 0; input < inputCount; input++) rowOf[input + 1] = input;
  const literalOf = (edge: number): number => (rowOf[edge >> 1] << 1) | (edge & 1);
  const free: number[] = [];
  const release = (operand: number, reader: number): void => {
    if (operand > inputCount && lastReader[operand] === reader) free.push(rowOf[operand]);
  };
  for (let node = inputCount + 1; node < size; node++) {
    if (lastReader[node] === 0) continue;
    const stale = free.pop();
    const row = (rowOf[node] = stale ?? allocate(1));
    if (stale !== undefined) program.flip(row, [row << 1]);
    const operands = [literalOf(left[node]), literalOf(right[node])];
    if (kind[node] === AND) program.flip(row, operands);
    else for (const operand of operands) program.flip(row, [operand]);
    release(left[node] >> 1, node);
    if (right[node] >> 1 !== left[node] >> 1) release(right[node] >> 1, node);
  }
  const on = allocate(2 * outputs.length);
  roots.forEach((root, k) => program.flip(on + k, [literalOf(root)]));
  return { on, dontCare: on + outputs.length };
}
