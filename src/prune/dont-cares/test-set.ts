import { Random } from '../../base/random.js';
import { BLOCK_BITS, fillCounting, fillRow, ROW_WORDS } from '../../simulate/block.js';
import { Lanes } from '../../simulate/lanes.js';
import type { Care } from './care.js';

/** Up to here all inputs are simulated, which needs no solver. Each one more doubles a sweep's time. */
const MAX_ENUMERATED_INPUTS = 16;
/** The share of ones in each block of random inputs. Lopsided ones reach far into chains of ANDs. */
const DENSITIES = [1 / 8, 7 / 8, 1 / 4, 3 / 4, 1 / 2];
/** Each block slows every gate of a sweep, so beyond this the oldest learnt inputs make room. */
const MAX_LEARNT_BLOCKS = 64;

/** 1,024 inputs, with the lanes on which each output matters as {@link Care.evaluate} gives them. */
export interface TestBlock {
  readonly inputs: Lanes;
  readonly cared: Int32Array;
}

/** The inputs on which omissions are tried. It lasts from sweep to sweep, and learns from the solver. */
export class TestSet {
  /** Whether it holds every input. */
  readonly exhaustive: boolean;
  readonly blocks: TestBlock[];
  /** For a gate's index in the original: the blocks that last showed that it and its controls matter. */
  readonly hints = new Map<number, number[]>();
  private readonly random = new Random();
  private learnt = 0;

  constructor(private readonly care: Care) {
    const count = care.inputs.length;
    this.exhaustive = count <= MAX_ENUMERATED_INPUTS;
    this.blocks = this.exhaustive
      ? Array.from({ length: 2 ** Math.max(0, count - BLOCK_BITS) }, (_, index) =>
          this.newBlock((values, line, input) => fillCounting(values, line, input, index)),
        )
      : DENSITIES.map((density) => this.randomBlock(density));
  }

  /**
   * Puts an input in one word of a block, with 31 near neighbours: an input that is hard to find
   * tends to lie beside others that are. Says where.
   */
  learn(input: Uint8Array): { index: number; word: number } {
    const index = DENSITIES.length + (Math.floor(this.learnt / ROW_WORDS) % MAX_LEARNT_BLOCKS);
    const word = this.learnt++ % ROW_WORDS;
    const { inputs, cared } = (this.blocks[index] ??= this.randomBlock(1 / 2));
    const lines = this.care.inputs;
    lines.forEach((line, k) => (inputs.values[line * ROW_WORDS + word] = -input[k]));
    for (let lane = 1; lane < 32; lane++) {
      for (let flips = 1 + (lane >> 3); flips > 0; flips--) {
        inputs.values[lines[this.random.below(lines.length)] * ROW_WORDS + word] ^= 1 << lane;
      }
    }
    this.care.evaluate(inputs.values, word, cared);
    return { index, word };
  }

  private randomBlock(density: number): TestBlock {
    const { random } = this;
    return this.newBlock((values, line) => {
      for (let at = line * ROW_WORDS; at < (line + 1) * ROW_WORDS; at++) {
        let rare = random.word();
        for (let share = 1 / 2; share > Math.min(density, 1 - density); share /= 2) rare &= random.word();
        values[at] = density > 1 / 2 ? ~rare : rare;
      }
    });
  }

  private newBlock(fill: (values: Int32Array, line: number, input: number) => void): TestBlock {
    const { circuit, inputs: free, outputs } = this.care;
    const inputs = new Lanes(circuit.lines.length);
    circuit.lines.forEach(({ constant = 0 }, line) => fillRow(inputs.values, line, constant));
    free.forEach((line, input) => fill(inputs.values, line, input));
    const cared = new Int32Array((outputs.length + 1) * ROW_WORDS);
    for (let word = 0; word < ROW_WORDS; word++) this.care.evaluate(inputs.values, word, cared);
    return { inputs, cared };
  }
}
