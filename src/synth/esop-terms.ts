import { lowestBit } from '../base/bits.js';
import { toffoliCost } from '../circuit/cost.js';
import { Random } from '../base/random.js';
import { countOnes } from '../simulate/block.js';

// An input takes two bits: whether the product allows it to be 0, and to be 1. The outputs are one more
// position, with a bit each. Two terms that differ in one position then sum to their XOR in that position.
// Words have 30 bits, which V8 keeps as small integers.
export const NEGATIVE = 1;
export const POSITIVE = 2;
export const ABSENT = 3;
const INPUTS_PER_WORD = 15;
const OUTPUTS_PER_WORD = 30;
const LOW_BITS = 0x15555555;

/** A product of literals, and the outputs that it is added to. */
export interface Term {
  /** The input words, then the output words. */
  readonly words: readonly number[];
  /** Of the inputs only, and linear in them. */
  readonly hash: number;
}

/** The terms of one function, and what can be done with them. Position `inputs` is the outputs. */
export class TermSpace {
  /** At `4 * input + value`: what that value adds to a hash. */
  readonly keys: Int32Array;
  private readonly inputWords: number;
  /** Every input absent, and no output. */
  readonly blank: Term;

  constructor(
    readonly inputs: number,
    readonly outputs: number,
  ) {
    const random = new Random();
    this.keys = new Int32Array(4 * inputs);
    this.inputWords = Math.ceil(inputs / INPUTS_PER_WORD);
    let blank = {
      words: new Array<number>(this.inputWords + Math.ceil(outputs / OUTPUTS_PER_WORD)).fill(0),
      hash: 0,
    } as Term;
    for (let input = 0; input < inputs; input++) {
      const [zero, one] = [random.word() >>> 2, random.word() >>> 2];
      this.keys.set([0, zero, one, zero ^ one], 4 * input);
      blank = this.withInput(blank, input, ABSENT);
    }
    this.blank = blank;
  }

  input({ words }: Term, input: number): number {
    return (words[(input / INPUTS_PER_WORD) | 0] >> (2 * (input % INPUTS_PER_WORD))) & 3;
  }

  withInput(term: Term, input: number, value: number): Term {
    const change = this.input(term, input) ^ value;
    const words = term.words.slice();
    words[(input / INPUTS_PER_WORD) | 0] ^= change << (2 * (input % INPUTS_PER_WORD));
    return { words, hash: term.hash ^ this.keys[4 * input + change] };
  }

  outputsOf({ words }: Term): number[] {
    const found: number[] = [];
    for (let at = this.inputWords; at < words.length; at++) {
      for (let rest = words[at]; rest !== 0; rest &= rest - 1) {
        found.push((at - this.inputWords) * OUTPUTS_PER_WORD + lowestBit(rest));
      }
    }
    return found;
  }

  togglingOutput(term: Term, output: number): Term {
    const words = term.words.slice();
    words[this.inputWords + Math.floor(output / OUTPUTS_PER_WORD)] ^= 1 << (output % OUTPUTS_PER_WORD);
    return { words, hash: term.hash };
  }

  /** `term` with what `other` has at `position`; with the XOR of both there if `sum`. */
  mixed(term: Term, other: Term, position: number, sum: boolean): Term {
    if (position < this.inputs) {
      return this.withInput(
        term,
        position,
        this.input(other, position) ^ (sum ? this.input(term, position) : 0),
      );
    }
    const words = term.words.slice();
    for (let at = this.inputWords; at < words.length; at++)
      words[at] = other.words[at] ^ (sum ? words[at] : 0);
    return { words, hash: term.hash };
  }

  /** In how many positions two terms differ. Counting may stop above `most`. */
  distance({ words: x }: Term, { words: y }: Term, most: number): number {
    let distance = 0;
    let at = 0;
    for (; at < this.inputWords; at++) {
      const change = x[at] ^ y[at];
      if ((distance += countOnes((change | (change >> 1)) & LOW_BITS)) > most) return distance;
    }
    for (; at < x.length; at++) if (x[at] !== y[at]) return distance + 1;
    return distance;
  }

  differences(x: Term, y: Term): number[] {
    const positions: number[] = [];
    for (let at = 0; at < x.words.length; at++) {
      const change = x.words[at] ^ y.words[at];
      if (at >= this.inputWords && change !== 0) return [...positions, this.inputs];
      for (let rest = (change | (change >> 1)) & LOW_BITS; rest !== 0; rest &= rest - 1) {
        positions.push(at * INPUTS_PER_WORD + (lowestBit(rest) >> 1));
      }
    }
    return positions;
  }

  /** The quantum cost of a term's gates, as if lines to spare were plenty. 0 for one without outputs. */
  cost({ words }: Term): number {
    let [literals, outputs] = [this.inputs, 0];
    for (let at = 0; at < words.length; at++) {
      if (at < this.inputWords) literals -= countOnes(words[at] & (words[at] >> 1) & LOW_BITS);
      else outputs += countOnes(words[at]);
    }
    return literals < 2 || outputs === 0 ? outputs : toffoliCost(literals, literals) + 2 * (outputs - 1);
  }
}
