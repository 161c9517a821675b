import { NetlistSimulator } from '../simulate/netlist-simulator.js';
import type { Netlist } from '../circuit/netlist.js';
import { isNetlist } from '../circuit/boolean-function.js';
import type { Budget } from '../base/budget.js';
import { BLOCK_PATTERNS, countOnes, fillCounting, getBit, ROW_WORDS } from '../simulate/block.js';
import { TooLarge, type Target } from './target.js';

/** An embedding is a table with a row for each state of the lines; at this size they take 64 MB each. */
const MAX_TABLE_LINES = 24;

/** Row r is the input whose bit i is input i. Bit k of an entry is output k. */
export interface TruthTable {
  readonly inputs: number;
  readonly outputs: number;
  /** 0 where the output is open. */
  readonly values: Int32Array;
  /** The don't-cares. */
  readonly open: Int32Array;
}

export const parityOf = (word: number): number => countOnes(word) & 1;

/** The next larger number that has only bits of `mask`; 0 after the last. */
export const nextSubset = (subset: number, mask: number): number => (subset - mask) & mask;

export function requireTableSize(lines: number, budget: Budget): void {
  if (lines > MAX_TABLE_LINES) {
    throw new TooLarge(`an embedding needs ${lines} lines or more, and the limit is ${MAX_TABLE_LINES}`);
  }
  budget.checkMemory(24 * 2 ** lines);
}

function maskOf(row: string, mark: string): number {
  let mask = 0;
  for (let i = 0; i < row.length; i++) if (row[i] === mark) mask |= 1 << i;
  return mask;
}

/** How many entries {@link tabulate} visits. */
export function tabulationWork({ body, inputs }: Target): number {
  if (isNetlist(body)) return 2 ** inputs.length * (1 + body.size / 32);
  return body.cubes.reduce((work, { input }) => work + 2 ** countOnes(maskOf(input, '-')), 0);
}

function tabulateNetlist(netlist: Netlist, budget: Budget): TruthTable {
  const [inputs, outputs] = [netlist.inputCount, netlist.outputs.length];
  const [values, open] = [0, 1].map(() => new Int32Array(2 ** inputs));
  const simulator = new NetlistSimulator(netlist);
  const block = new Int32Array(inputs * ROW_WORDS);
  for (let first = 0; first < values.length; first += BLOCK_PATTERNS) {
    budget.poll();
    for (let input = 0; input < inputs; input++) fillCounting(block, input, input, first / BLOCK_PATTERNS);
    const cared = new Int32Array(outputs * ROW_WORDS).fill(-1);
    const ones = simulator.evaluate(block, cared);
    for (let pattern = 0; pattern < Math.min(BLOCK_PATTERNS, values.length); pattern++) {
      for (let k = 0; k < outputs; k++) {
        if (getBit(cared, k, pattern)) values[first + pattern] |= getBit(ones, k, pattern) << k;
        else open[first + pattern] |= 1 << k;
      }
    }
  }
  return { inputs, outputs, values, open };
}

export function tabulate({ inputs, outputs, body }: Target, budget: Budget): TruthTable {
  requireTableSize(Math.max(inputs.length, outputs.length), budget);
  if (isNetlist(body)) return tabulateNetlist(body, budget);
  const { cubes, unlisted } = body;
  const [values, open, listed] = [0, 1, 2].map(() => new Int32Array(2 ** inputs.length));
  let work = 0;
  for (const { input, output } of cubes) {
    const [fixed, free] = [maskOf(input, '1'), maskOf(input, '-')];
    const [ones, zeros, dashes] = [maskOf(output, '1'), maskOf(output, '0'), maskOf(output, '-')];
    let subset = 0;
    do {
      if ((++work & 0xffff) === 0) budget.poll();
      values[fixed | subset] |= ones;
      open[fixed | subset] |= dashes;
      listed[fixed | subset] |= ones | zeros;
    } while ((subset = nextSubset(subset, free)) !== 0);
  }
  const all = 2 ** outputs.length - 1;
  for (let row = 0; row < values.length; row++) {
    if (unlisted === 'dont-care') open[row] |= all & ~listed[row];
    values[row] &= ~open[row];
  }
  return { inputs: inputs.length, outputs: outputs.length, values, open };
}
