import { range } from '../../base/range.js';
import { Random } from '../../base/random.js';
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
import type { ControlRange } from '../control-space.js';
import { gateAt, type Site, type Template } from '../site.js';
import { inputAt, type Batch } from './batch.js';
import { Reference } from './reference.js';
import { SiteTracer } from './site-tracer.js';
import { hopelessLanes, Tracer, type FiringOutcomes } from './tracer.js';
import { Witnesses } from './witnesses.js';
import { runSteps } from '../../simulate/lanes.js';

/** Lanes of the main batch that learned inputs take in turn. The rest stay random. */
const LEARNED_LANES = 512;
/** Enumerated batches are kept up to this many, since a large truth table is slow to evaluate. */
const KEPT_BATCHES = 256;
/** New witnesses from one round of breeding. More would push out those of earlier rounds. */
const OFFSPRING = 2;

/** The inputs that candidates are tried on. */
export class Samples {
  readonly tracer: Tracer;
  readonly witnesses: Witnesses;
  /** Whether `main` holds every input, so that passing it is a proof. */
  readonly exhaustive: boolean;
  /** Random inputs, and those that have refuted candidates. */
  main: Batch;
  private readonly reference: Reference;
  private readonly siteTracer: SiteTracer;
  private readonly random = new Random();
  private readonly enumerated: Batch[] = [];
  private unedited: { readonly batch: Batch; readonly right: Int32Array } | undefined;
  private learned = 0;

  constructor(
    private readonly subject: Case,
    counterexample: Uint8Array,
  ) {
    const { problem } = subject;
    this.tracer = new Tracer(subject);
    this.siteTracer = new SiteTracer(subject, this.tracer.simulator);
    this.reference = new Reference(problem);
    this.exhaustive = problem.inputCount <= BLOCK_BITS;
    this.main = this.exhaustive ? this.enumerate(0) : this.reference.batch(this.randomInputs());
    this.learn(counterexample);
    this.witnesses = new Witnesses(problem, this.main, this.counterexamples());
  }

  /** Valid until the next call. */
  trace(template: Template, batch: Batch): FiringOutcomes {
    if (template.length === 1 && batch === this.main) return this.siteTracer.trace(template[0], batch);
    return this.tracer.trace(template, batch);
  }

  /** The lanes of `main` on which the faulty circuit is wrong, in random order. */
  counterexamples(): number[] {
    const right = this.rightOnMain();
    const lanes = range(Math.min(32 * this.main.words, 2 ** this.subject.problem.inputCount));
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

  /**
   * Hands the sieves inputs that refuted a template however it fires, if they are counterexamples.
   * One is enough once the sieves' lanes are full.
   */
  addWitnesses(batch: Batch, hopeless: readonly number[]): void {
    if (hopeless.length === 0) return;
    const right = batch === this.main ? this.rightOnMain() : this.tracer.trace([], batch).right;
    const room = Math.max(1, 32 - this.witnesses.added);
    const lanes = hopeless.filter((lane) => getBit(right, 0, lane) === 0).slice(0, room);
    for (const lane of lanes) this.witnesses.add(batch, lane);
    if (lanes.length > 0 && batch !== this.main) this.learn(inputAt(batch, lanes[0]));
  }

  /**
   * Looks for more witnesses among the neighbours of those there are, at one of some sites. A rare error
   * has few, and where gates seldom fire, each leaves a long run of positions.
   */
  breed(sites: readonly Site[]): void {
    const { random, witnesses, tracer } = this;
    const { steps, firstStep } = this.subject;
    const site = sites[random.below(sites.length)];
    const { lanes } = witnesses;
    const parents = witnesses.start.slice();
    runSteps(steps, 0, firstStep[gateAt(site.position)], parents);
    const inputs = tracer.inputsFor([site], [[]], 0, (state) => {
      for (let word = 0; word < ROW_WORDS; word++) {
        const parent = lanes[word % lanes.length];
        parents.forEach((values, line) => (state[line * ROW_WORDS + word] = -((values >>> parent) & 1)));
        // Ones make more gates fire. The first words get the most, since the first counterexamples are taken.
        for (let draw = 0; draw < (ROW_WORDS - word) * steps.lines; draw++)
          state[random.below(steps.lines) * ROW_WORDS + word] |= 1 << draw;
      }
    });
    const batch = this.reference.batch(inputs);
    for (const lane of hopelessLanes(tracer.trace([], batch), 0).slice(0, OFFSPRING))
      witnesses.add(batch, lane);
  }

  /**
   * Inputs that reach a slot with all the controls true that it may have, or all but one. Random inputs
   * would hardly ever fire a gate with many controls; these decide each control in a round or two.
   */
  aimedAt(template: Template, { required, open }: ControlRange, slot: number): Batch {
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

  /** The lanes of `main` on which the faulty circuit is right. */
  private rightOnMain(): Int32Array {
    if (this.unedited?.batch !== this.main) {
      this.unedited = { batch: this.main, right: this.tracer.trace([], this.main).right.slice(0, ROW_WORDS) };
    }
    return this.unedited.right;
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
