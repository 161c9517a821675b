import type { FunctionDesign } from '../circuit/boolean-function.js';
import type { Line } from '../circuit/circuit.js';
import type { Budget } from '../base/budget.js';
import { FREE, OutputChoice } from './output-choice.js';
import { declaredLines, standardLines, type Target } from './target.js';
import { nextSubset, parityOf, tabulate } from './truth-table.js';

/** A function as a one-to-one map between states of the same lines. */
export interface EmbeddedTable {
  readonly lines: readonly Line[];
  /** The line that each bit of a state stands for: the free lines, then the constant ones. */
  readonly lineOfBit: readonly number[];
  /** The state that each input leads to, or FREE. In an input, a constant line's bit is 0. */
  readonly images: Int32Array;
}

/**
 * Embeds a function in the fewest lines; with `parity`, so that each image has its input's parity.
 * Without `parity`, a SPEC file's own constants and garbage are kept if they are enough.
 */
export function embedTable(
  spec: FunctionDesign,
  target: Target,
  parity: boolean,
  budget: Budget,
): EmbeddedTable {
  const declared = parity ? undefined : declaredLines(spec);
  const choice = new OutputChoice(tabulate(target, budget), parity, declared?.length ?? 0, budget);
  const lines = declared?.length === choice.lines ? declared : standardLines(target, choice.lines);
  const isConstant = (line: number): number => Number(lines[line].constant !== undefined);
  const lineOfBit = [...lines.keys()].sort((x, y) => isConstant(x) - isConstant(y));
  const outputBits = lines.flatMap(({ garbage }, line) => (garbage ? [] : lineOfBit.indexOf(line)));
  return { lines, lineOfBit, images: addGarbage(choice.words, outputBits, lines.length, parity, budget) };
}

/** Gives each row garbage that tells it apart, as close to what the lines held before as is free. */
function addGarbage(
  words: Int32Array,
  outputBits: number[],
  width: number,
  parity: boolean,
  budget: Budget,
): Int32Array {
  const garbage = outputBits.reduce((mask, bit) => mask & ~(1 << bit), 2 ** width - 1);
  const garbageBits = Array.from({ length: width }, (_, bit) => garbage & (1 << bit)).filter(Boolean);
  const taken = new Uint8Array(2 ** width);
  const images = new Int32Array(words.length).fill(FREE);
  const take = (row: number, image: number): boolean => {
    if (taken[image] || (parity && parityOf(row ^ image))) return false;
    taken[image] = 1;
    images[row] = image;
    return true;
  };
  const forOpenRows = (assign: (row: number, outputs: number) => void): void => {
    for (let row = 0; row < words.length; row++) {
      if ((row & 0xfff) === 0) budget.poll();
      if (words[row] === FREE || images[row] !== FREE) continue;
      assign(
        row,
        outputBits.reduce((state, bit, k) => state | (((words[row] >> k) & 1) << bit), 0),
      );
    }
  };
  forOpenRows((row, outputs) => take(row, outputs | (row & garbage)));
  forOpenRows((row, outputs) => garbageBits.findLast((bit) => take(row, (outputs | (row & garbage)) ^ bit)));
  const cursors = new Map<number, number>();
  forOpenRows((row, outputs) => {
    const group = 2 * outputs + (parity ? parityOf(row) : 0);
    let subset = cursors.get(group) ?? 0;
    while (!take(row, outputs | subset)) {
      subset = nextSubset(subset, garbage);
      if (subset === 0) throw new Error('the embedding has too little garbage');
    }
    cursors.set(group, subset);
  });
  return images;
}
