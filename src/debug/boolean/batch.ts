import { ONE, type Side } from '../../problem/problem.js';
import { fillRow, getBit, ROW_WORDS } from '../../simulate/block.js';

/** Up to 1,024 inputs with the outputs that they should give. Each array has the rows of a block. */
export interface Batch {
  /** A row for each of the problem's inputs. */
  readonly inputs: Int32Array;
  /** A row for each of the problem's outputs. */
  readonly expected: Int32Array;
  readonly cared: Int32Array;
  /** The words of each row that are in use. */
  readonly words: number;
}

export function inputAt({ inputs }: Batch, lane: number): Uint8Array {
  return new Uint8Array(inputs.length / ROW_WORDS).map((_, row) => getBit(inputs, row, lane));
}

export function copyRow(from: Int32Array, fromRow: number, to: Int32Array, toRow: number): void {
  for (let word = 0; word < ROW_WORDS; word++)
    to[toRow * ROW_WORDS + word] = from[fromRow * ROW_WORDS + word];
}

/** Puts a side's start state in a simulator's block. */
export function load(block: Int32Array, side: Side, inputs: Int32Array): void {
  for (let line = 0; line < side.inputs.length; line++) {
    const source = side.inputs[line];
    if (source >= 0) copyRow(inputs, source, block, line);
    else fillRow(block, line, source === ONE ? 1 : 0);
  }
}

/** The lanes of one word of a block on which a literal is true. */
export function holds(literal: number, state: Int32Array, word: number): number {
  return state[(literal >> 1) * ROW_WORDS + word] ^ -(literal & 1);
}

export function allHold(literals: readonly number[], state: Int32Array, word: number): number {
  let lanes = -1;
  for (let i = 0; i < literals.length && lanes !== 0; i++) lanes &= holds(literals[i], state, word);
  return lanes;
}
