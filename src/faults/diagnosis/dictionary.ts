import { allocateWords } from '../../base/allocate.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import type { BitMatrix } from '../bit-matrix.js';
import { someInputs } from '../some-inputs.js';
import type { Subject } from '../subject.js';
import { MAX_ENUMERATED } from './equivalence.js';
import type { Responder } from './responder.js';
import { NO_FAULT, type Suspect } from './suspect.js';

/** Suspects × inputs × words of a response that are worth holding to have a wider choice: 32 MB. */
const MAX_CELLS = 8e6;
/** An entry of a Map with its key, beside the key's words. */
const BYTES_PER_RESPONSE = 100;
/** The most entries that a Map takes. */
const MAX_RESPONSES = 2 ** 24 - 1;

/** The inputs to choose from: all where that is cheap, and else the separators and some random ones. */
export function inputsToTry(subject: Subject, suspects: number, separators: readonly string[]): string[] {
  const room = Math.floor(MAX_CELLS / (suspects * Math.ceil(subject.observed.length / 32)));
  const all = subject.inputs.length <= MAX_ENUMERATED && 2 ** subject.inputs.length <= room;
  if (all) return someInputs(subject, Infinity, new Random());
  const random = someInputs(subject, Math.min(BLOCK_PATTERNS, room - separators.length), new Random(2));
  return [...new Set([...separators, ...random])];
}

/** Every suspect's response to every pattern, as a code. Suspects and patterns go by their indexes. */
export class Dictionary {
  /** A pattern's codes lie together, since it is scored by them all. */
  private readonly codes: Int32Array;
  private readonly codeOf = new Map<number | string, number>();
  /** By code: a column of a signature, as its word or as a list of its words. */
  private readonly keys: (number | string)[] = [];
  private readonly counts: Int32Array;
  private readonly budget: Budget;

  constructor(
    private readonly responder: Responder,
    private readonly suspects: readonly Suspect[],
    readonly patterns: readonly string[],
  ) {
    this.budget = responder.budget;
    this.budget.checkMemory(4 * suspects.length * patterns.length);
    this.codes = allocateWords(suspects.length * patterns.length);
    for (const first of responder.blocks(patterns)) {
      const at = (p: number): number => (first + p) * suspects.length;
      const good = responder.signature(NO_FAULT).transposed();
      for (let p = 0; p < good.rows; p++) this.codes.fill(this.intern(good, p), at(p), at(p + 1));
      suspects.forEach((suspect, i) => {
        const failing = responder.detection(suspect).ones(0);
        if (failing.length === 0) return;
        const responses = responder.signature(suspect).transposed();
        for (const p of failing) this.codes[at(p) + i] = this.intern(responses, p);
      });
    }
    this.counts = new Int32Array(this.keys.length);
  }

  /** The pattern that leaves the fewest members in the worst case, then on average; -1 if none splits them. */
  best(members: readonly number[]): number {
    const { codes, counts } = this;
    let [best, leastWorst, leastPairs] = [-1, members.length, -1];
    for (let pattern = 0; pattern < this.patterns.length && leastWorst > 1; pattern++) {
      if (members.length > 64 || (pattern & 1023) === 0) this.budget.poll();
      const start = pattern * this.suspects.length;
      let [worst, pairs, seen] = [0, 0, 0];
      for (; seen < members.length && worst <= leastWorst; seen++) {
        const count = ++counts[codes[start + members[seen]]];
        pairs += count;
        if (count > worst) worst = count;
      }
      while (seen > 0) counts[codes[start + members[--seen]]] = 0;
      if (worst < leastWorst || (worst === leastWorst && pairs < leastPairs)) {
        [best, leastWorst, leastPairs] = [pattern, worst, pairs];
      }
    }
    return best;
  }

  /** The members by the code of their response to a pattern. */
  split(members: readonly number[], pattern: number): Map<number, number[]> {
    const parts = new Map<number, number[]>();
    for (const member of members) {
      const code = this.codes[pattern * this.suspects.length + member];
      if (!parts.get(code)?.push(member)) parts.set(code, [member]);
    }
    return parts;
  }

  /** A code's bits on all lines, with `-` on the hidden ones. Undefined if a measurement would be random. */
  output(code: number): string | undefined {
    const { observed, held } = this.responder.subject;
    const words = String(this.keys[code]).split(',').map(Number);
    const bit = (row: number): number => (words[row >> 5] >>> (row & 31)) & 1;
    for (let row = observed.length; row < 32 * words.length; row++) if (bit(row)) return undefined;
    const output = held.map((): string | number => '-');
    observed.forEach((line, row) => (output[line] = bit(row)));
    return output.join('');
  }

  private intern(responses: BitMatrix, pattern: number): number {
    const key = responses.stride === 1 ? responses.words[pattern] : responses.row(pattern).join();
    const known = this.codeOf.get(key);
    if (known !== undefined) return known;
    if (this.keys.length === MAX_RESPONSES) throw new BudgetExceeded('memory');
    this.budget.checkMemory(this.keys.length * (BYTES_PER_RESPONSE + 12 * responses.stride));
    this.codeOf.set(key, this.keys.length);
    return this.keys.push(key) - 1;
  }
}
