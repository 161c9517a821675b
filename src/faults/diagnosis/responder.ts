import { EXACT } from '../../numbers/cyclotomic.js';
import { stateRunner, type StateRunner } from '../simulation/entangled.js';
import type { Budget } from '../../base/budget.js';
import { BLOCK_PATTERNS, getBit, ROW_WORDS } from '../../simulate/block.js';
import { Simulator } from '../../simulate/simulator.js';
import { BitMatrix } from '../bit-matrix.js';
import { levelAfter } from '../models/model-table.js';
import { FaultSimulator, type Responses } from '../simulation/fault-simulator.js';
import { observesAll, type Subject } from '../subject.js';
import { StateNumbers, sureBits, type OutputState } from './output-states.js';
import { meetingLevel, type Suspect } from './suspect.js';

/** The rows of a signature that number a state which is not just bits. */
const STATE_ROWS = 31;
/** How much dearer a step is on a state vector than on a block of bits. */
const STATE_COST = 1000;

/** The fault simulator's responses to one block of patterns, in a form that can be compared. */
export class Responder {
  readonly simulator: FaultSimulator;
  patterns: readonly string[] = [];
  /** The steps simulated so far, which limits a search in a way that repeats. */
  work = 0;
  /** Gives the state just after a fault on every line, hidden ones too. */
  private readonly injector: FaultSimulator;
  private plain: Simulator | undefined;
  /** By pattern. */
  private states: StateNumbers[] = [];
  /** By pattern and four-valued outputs: their state's number. */
  private readonly numbers = new Map<string, number>();

  constructor(
    readonly subject: Subject,
    readonly budget: Budget,
  ) {
    this.simulator = new FaultSimulator(subject, budget);
    const seeingAll = { ...subject, observed: [...subject.held.keys()] };
    this.injector = observesAll(subject) ? this.simulator : new FaultSimulator(seeingAll, budget);
  }

  /** The words in a row with a bit for each loaded pattern. */
  get words(): number {
    return Math.ceil(this.patterns.length / 32);
  }

  get signatureRows(): number {
    return this.subject.observed.length + (this.subject.fourValued ? STATE_ROWS : 0);
  }

  /** Loads the patterns a block at a time, and yields where each block starts. The first may be smaller. */
  *blocks(patterns: readonly string[], firstSize = BLOCK_PATTERNS): Generator<number> {
    for (
      let first = 0, size = firstSize;
      first < patterns.length;
      size = Math.min(4 * size, BLOCK_PATTERNS)
    ) {
      this.patterns = patterns.slice(first, first + size);
      this.simulator.load(this.patterns);
      if (this.injector !== this.simulator) this.injector.load(this.patterns);
      this.states = [];
      this.numbers.clear();
      yield first;
      first += size;
    }
  }

  /** One row: the patterns on which a suspect's response is not the fault-free one. */
  detection(suspect: Suspect): BitMatrix {
    const row = new BitMatrix(1, this.patterns.length);
    if (suspect) this.simulator.detect(suspect, row.words);
    return row;
  }

  /**
   * The outputs, or the state at `level`, valid until the next call. The gates after a fault are
   * fault-free, so the SIMD simulator can run them, which is some hundred times as fast.
   */
  respond(suspect: Suspect, level = this.subject.circuit.gates.length): Responses {
    const { steps, firstStep, fourValued, observed } = this.subject;
    if (!suspect || fourValued) return this.simulator.respond(suspect, level);
    const start = levelAfter(suspect);
    const responses = this.injector.respond(suspect, start);
    const plain = (this.plain ??= new Simulator(steps));
    plain.block.set(responses.values);
    plain.run(firstStep[start], firstStep[level]);
    this.work += firstStep[level] - firstStep[start];
    this.budget.poll();
    const [last, mask] = [this.words - 1, -1 >>> (32 * this.words - this.patterns.length)];
    for (const line of observed) plain.block[line * ROW_WORDS + last] &= mask;
    return { ...responses, values: plain.block };
  }

  /**
   * A column for each pattern, equal for two suspects exactly if their responses are. It holds the
   * observed bits, or where a measurement would be random, zeros and then a number for the state.
   */
  signature(suspect: Suspect, level?: number): BitMatrix {
    const { words, subject } = this;
    const responses = this.respond(suspect, level);
    const signature = new BitMatrix(this.signatureRows, this.patterns.length);
    subject.observed.forEach((line, row) => {
      for (let w = 0; w < words; w++)
        signature.words[row * words + w] = responses.values[line * ROW_WORDS + w];
    });
    if (subject.fourValued) this.numberStates(suspect, responses, signature);
    return signature;
  }

  /** One row: the patterns that tell two suspects apart. */
  differences(a: Suspect, b: Suspect): BitMatrix {
    if (!a || !b) return this.detection(a ?? b);
    const level = meetingLevel(this.subject, [a, b]);
    const [first, second] = [this.signature(a, level).words, this.signature(b, level).words];
    const row = new BitMatrix(1, this.patterns.length);
    for (let at = 0; at < first.length; at++) row.words[at % row.stride] |= first[at] ^ second[at];
    return row;
  }

  private numberStates(suspect: Suspect, { values, halves, unsure }: Responses, signature: BitMatrix): void {
    const { subject, budget } = this;
    const { observed } = subject;
    let run: StateRunner | undefined;
    this.patterns.forEach((pattern, p) => {
      const entangled = getBit(unsure, 0, p);
      if (!entangled && !observed.some((line) => getBit(halves, line, p))) return;
      const stateHere = (): OutputState => {
        this.work += STATE_COST * subject.steps.count;
        return (run ??= stateRunner(subject, suspect, budget))(EXACT, pattern);
      };
      const states = (this.states[p] ??= new StateNumbers(observed, budget));
      let [bits, number]: [number[] | undefined, number] = [undefined, 0];
      if (entangled) {
        const state = stateHere();
        bits = sureBits(state, observed);
        if (!bits) number = states.numberOf(state);
      } else {
        const key = `${p} ${observed.map((line) => 2 * getBit(values, line, p) + getBit(halves, line, p))}`;
        number = this.numbers.get(key) ?? states.numberOf(stateHere());
        this.numbers.set(key, number);
      }
      for (let row = 0; row < signature.rows; row++) {
        signature.words[row * signature.stride + (p >> 5)] &= ~(1 << (p & 31));
        if (row < observed.length ? bits?.[row] : (number >> (row - observed.length)) & 1)
          signature.set(row, p);
      }
    });
  }
}
