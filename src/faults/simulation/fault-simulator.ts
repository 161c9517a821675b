import { firstBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import { FALSE } from '../../encode/algebra.js';
import { BLOCK_PATTERNS, getBit, ROW_WORDS } from '../../simulate/block.js';
import { BitMatrix } from '../bit-matrix.js';
import type { Fault } from '../models/fault.js';
import { blockOf } from '../patterns.js';
import type { Subject } from '../subject.js';
import { Detector } from './detector.js';
import { detectsExactly } from './entangled.js';
import { halfwayControlError } from './plain-bits.js';
import { RowAlgebra } from './row-algebra.js';

/** Results pile up to this many rows before they are freed: more keeps observabilities, fewer stays in cache. */
const SCRATCH_ROWS = 2048;

/** A circuit's outputs on the loaded patterns, as blocks with one row for each line. */
export interface Responses {
  /** Rows of unobserved lines are 0. */
  readonly values: Int32Array;
  /** Set where an observed line ends between 0 and 1. */
  readonly halves: Int32Array;
  /** One row: set where the fault puts a control between 0 and 1, so that the other rows mean nothing. */
  readonly unsure: Int32Array;
}

/**
 * Which of the patterns that only a state vector can judge are judged: all, as many as it takes to know
 * the first detection, or none. The others read as not detecting.
 */
export type Judged = 'all' | 'first' | 'none';

/** Simulates faults on up to 1,024 patterns at once. Bits past the last pattern come out 0. */
export class FaultSimulator {
  private readonly algebra: RowAlgebra;
  private detector!: Detector;
  private block!: Int32Array;
  private words = 0;
  /** The bits of the last word that are patterns. */
  private lastMask = 0;
  private traceRows = 0;
  private calls = 0;

  constructor(
    readonly subject: Subject,
    private readonly budget: Budget,
  ) {
    this.algebra = new RowAlgebra(budget);
  }

  /** Loads 1 to 1,024 patterns. */
  load(patterns: readonly string[]): void {
    this.loadBlock(blockOf(patterns, this.subject.steps.lines), patterns.length);
  }

  /** Loads the first `count` patterns of a block. The rows of held lines are not read. */
  loadBlock(block: Int32Array, count: number): void {
    const { algebra, subject } = this;
    const words = (this.words = Math.ceil(count / 32));
    const mask = (this.lastMask = (-1 >>> (32 * words - count)) | 0);
    this.block = block;
    algebra.reset(subject.steps.lines, words, (line, w) => {
      const word = block[line * ROW_WORDS + w];
      // Spare bits repeat the first pattern, so that they raise nothing that no pattern does.
      return w < words - 1 ? word : (word & mask) | (-getBit(block, line, 0) & ~mask);
    });
    this.detector = new Detector(algebra, subject, (line) => algebra.variable(line), this.budget);
    this.traceRows = algebra.size;
    for (const index of this.patternsIn(this.detector.trace.entangled)) {
      throw halfwayControlError(this.pattern(index), subject);
    }
  }

  /** Writes which patterns detect a fault to `target[at…]`, one bit each. Returns whether any does. */
  detect(fault: Fault, target: Int32Array, at = 0, judged: Judged = 'all'): boolean {
    this.tidy();
    const { detected, unsure } = this.detector.detect(fault);
    this.read(detected, target, at);
    for (const index of unsure === FALSE || judged === 'none' ? [] : this.patternsIn(unsure)) {
      const first = judged === 'first' ? firstBit(target, at, this.words) : -1;
      if (first >= 0 && first < index) break;
      if (detectsExactly(this.subject, fault, this.pattern(index), this.budget)) {
        target[at + (index >> 5)] |= 1 << (index & 31);
      }
    }
    return firstBit(target, at, this.words) >= 0;
  }

  /** The outputs with a fault, or with none. With `before`, the state that this later gate receives. */
  respond(fault?: Fault, before?: number): Responses {
    this.tidy();
    const outputs = this.detector.outputs(fault, undefined, before);
    const size = this.subject.steps.lines * ROW_WORDS;
    const [values, halves, unsure] = [size, size, ROW_WORDS].map((length) => new Int32Array(length));
    for (const line of this.subject.observed) {
      this.read(outputs.values[line], values, line * ROW_WORDS);
      this.read(outputs.halves[line], halves, line * ROW_WORDS);
    }
    this.read(outputs.unsure, unsure, 0);
    return { values, halves, unsure };
  }

  private pattern(index: number): string {
    return this.subject.held.map((value, line) => value ?? getBit(this.block, line, index)).join('');
  }

  private read(edge: number, target: Int32Array, at: number): void {
    this.algebra.read(edge, target, at);
    target[at + this.words - 1] &= this.lastMask;
  }

  private patternsIn(edge: number): Int32Array {
    const row = new BitMatrix(1, 32 * this.words);
    this.read(edge, row.words, 0);
    return row.ones(0);
  }

  private tidy(): void {
    if ((++this.calls & 255) === 0) this.budget.poll();
    if (this.algebra.size < this.traceRows + SCRATCH_ROWS) return;
    this.algebra.size = this.traceRows;
    this.detector.forget();
  }
}

/** Which patterns detect which faults: a row for each fault, a column for each pattern. */
export function detectionMatrix(
  subject: Subject,
  faults: readonly Fault[],
  patterns: readonly string[],
  budget: Budget,
  judged: Judged = 'all',
): BitMatrix {
  const matrix = new BitMatrix(faults.length, patterns.length, budget);
  const simulator = new FaultSimulator(subject, budget);
  for (let first = 0; first < patterns.length; first += BLOCK_PATTERNS) {
    simulator.load(patterns.slice(first, first + BLOCK_PATTERNS));
    faults.forEach((fault, row) =>
      simulator.detect(fault, matrix.words, row * matrix.stride + first / 32, judged),
    );
  }
  return matrix;
}

/** For each fault, the index of the first pattern that detects it, or -1. Detected faults are dropped. */
export function firstDetections(
  subject: Subject,
  faults: readonly Fault[],
  patterns: readonly string[],
  budget: Budget,
  judged: Judged = 'first',
): Int32Array {
  const firsts = new Int32Array(faults.length).fill(-1);
  const simulator = new FaultSimulator(subject, budget);
  for (let first = 0; first < patterns.length; first += BLOCK_PATTERNS) {
    const block = patterns.slice(first, first + BLOCK_PATTERNS);
    const detecting = new BitMatrix(1, block.length);
    simulator.load(block);
    faults.forEach((fault, i) => {
      if (firsts[i] < 0 && simulator.detect(fault, detecting.words, 0, judged))
        firsts[i] = first + detecting.first(0);
    });
  }
  return firsts;
}
