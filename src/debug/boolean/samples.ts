import { Random } from '../../dd/random.js';
import {
  BLOCK_BITS,
  BLOCK_PATTERNS,
  fillCounting,
  fillRandom,
  getBit,
  ROW_WORDS,
  setBit,
} from '../../simulate/block.js';
import type { Case } from '../case.js';
import type { Range } from '../control-space.js';
import type { Template } from '../library.js';
import { inputAt, Reference, type Batch } from './batch.js';
import { Tracer } from './tracer.js';
import { Witnesses } from './witnesses.js';

/** Lanes of the main batch that learned inputs take in turn. The rest stay random. */
const LEARNED_LANES = 512;
/** Enumerated batches are kept up to this many, since a large truth table is slow to evaluate. */
const KEPT_BATCHES = 256;

/** The inputs that candidates are tried on. */
export class Samples {
  readonly tracer: Tracer;
  readonly witnesses: Witnesses;
  /** Whether `main` holds every input, so that passing it is a proof. */
  readonly exhaustive: boolean;
  /** Random inputs, and those that have refuted candidates. */
  main: Batch;
  private readonly reference: Reference;
  private readonly random = new Random();
  private readonly enumerated: Batch[] = [];
  private learned = 0;

  constructor(
    private readonly subject: Case,
    counterexample: Uint8Array,
  ) {
    const { problem } = subject;
    this.tracer = new Tracer(subject);
    this.reference = new Reference(problem);
    this.exhaustive = problem.inputCount <= BLOCK_BITS;
    this.main = this.exhaustive ? this.enumerate(0) : this.reference.batch(this.randomInputs());
    this.learn(counterexample);
    this.witnesses = new Witnesses(problem, this.main, this.counterexamples());
  }

  /** The lanes of `main` on which the faulty circuit is wrong, in random order. */
  counterexamples(): number[] {
    const { right, words } = this.tracer.trace([], this.main);
    const lanes = [...Array(Math.min(32 * words, 2 ** this.subject.problem.inputCount)).keys()];
    return this.random.shuffle(lanes.filter((lane) => getBit(right, 0, lane) === 0));
  }

  get batchCount(): number {
    return 2 ** Math.max(0, this.subject.problem.inputCount - BLOCK_BITS);
  }

  /** One of the `batchCount` batches that hold all inputs between them. */
  enumerate(index: number): Batch {
    if (this.enumerated[index]) return this.enumerated[index];
    const { inputCount } = this.subject.problem;
    const inputs = new Int32Array(inputCount * ROW_WORDS);
    for (let row = 0; row < inputCount; row++) fillCounting(inputs, row, row, index);
    const batch = this.reference.batch(inputs, Math.min(ROW_WORDS, Math.ceil(2 ** inputCount / 32)));
    if (index < KEPT_BATCHES) this.enumerated[index] = batch;
    return batch;
  }

  /** Adds an input to the main batch, and returns its lane. */
  learn(input: Uint8Array): number {
    if (this.exhaustive) return input.reduce((lane, value, row) => lane | (value << row), 0);
    const { inputs } = this.main;
    // Lane 0 keeps the first counterexample, so that there always is one.
    const lane = this.learned && 1 + (this.learned % LEARNED_LANES);
    this.learned++;
    input.forEach((value, row) => setBit(inputs, row, lane, value));
    this.main = this.reference.batch(inputs);
    return lane;
  }

  /** Hands the sieves an input that refuted a template however it fires, if it is a counterexample. */
  addWitness(batch: Batch, lane: number): void {
    if (getBit(this.tracer.trace([], batch).right, 0, lane)) return;
    this.witnesses.add(batch, lane);
    if (batch !== this.main) this.learn(inputAt(batch, lane));
  }

  /**
   * Inputs that reach a slot with all the controls true that it may have, or all but one. Random inputs
   * would hardly ever fire a gate with many controls; these decide each control in a round or two.
   */
  aimedAt(template: Template, { required, open }: Range, slot: number): Batch {
    const { random } = this;
    const controls = open.map((literals, j) => [...required[j], ...literals]);
    const possible = new Set(controls[slot]);
    const literals = controls[slot].filter((literal) => !possible.has(literal ^ 1));
    const inputs = this.tracer.inputsFor(template, controls, slot, (state) => {
      for (let line = 0; line < this.subject.steps.lines; line++) fillRandom(state, line, random);
      for (const literal of literals) {
        state.fill((literal & 1) - 1, (literal >> 1) * ROW_WORDS, ((literal >> 1) + 1) * ROW_WORDS);
      }
      const first = random.below(literals.length);
      for (let lane = BLOCK_PATTERNS / 8; literals.length > 0 && lane < BLOCK_PATTERNS; lane++) {
        const literal = literals[(first + lane) % literals.length];
        setBit(state, literal >> 1, lane, literal & 1);
      }
    });
    return this.reference.batch(inputs);
  }

  /** The last quarter is mostly ones or mostly zeros, which fires gates with many controls. */
  private randomInputs(): Int32Array {
    const { random } = this;
    return new Int32Array(this.subject.problem.inputCount * ROW_WORDS).map((_, at) => {
      const word = at % ROW_WORDS;
      if (word < 24) return random.word();
      const sparse = random.word() & random.word() & (word & 1 ? random.word() : -1);
      return word < 30 ? ~sparse : sparse;
    });
  }
}
