import type { Side } from '../../problem/problem.js';
import { lowestBit } from '../../base/bits.js';
import { invertGate } from '../../circuit/gate-table.js';
import { ROW_WORDS } from '../../simulate/block.js';
import { Simulator } from '../../simulate/simulator.js';
import type { Case } from '../case.js';
import type { Controls } from '../control-space.js';
import { gateAfter, gateAt, gateOf, type Template } from '../site.js';
import { allHold, copyRow, load, type Batch } from './batch.js';
import { fire } from '../../simulate/lanes.js';

/**
 * What a template does to a batch under each firing pattern, whose bit j says that slot j's gate fires.
 * Controls only choose a pattern for each input, so a trace judges all control sets at once.
 */
export interface FiringOutcomes {
  readonly words: number;
  /** Row p: the inputs that come out right under pattern p. */
  readonly right: Int32Array;
  /** Entry `(1 << slot) + pattern of the slots before`: the state that the slot's controls see. */
  readonly seen: readonly Int32Array[];
}

/** Runs the faulty circuit with a template in place. */
export class Tracer {
  readonly simulator: Simulator;
  private readonly state: Int32Array;
  private readonly seen: Int32Array[] = [];
  private right = new Int32Array(0);

  constructor(private readonly subject: Case) {
    this.simulator = new Simulator(subject.steps, { backward: true });
    this.state = this.simulator.block.subarray(0, subject.steps.lines * ROW_WORDS);
  }

  /** Valid until the next call. */
  trace(template: Template, batch: Batch): FiringOutcomes {
    const rightWords = ROW_WORDS << template.length;
    if (this.right.length < rightWords) {
      this.subject.budget.checkMemory(this.state.byteLength * 2 ** template.length);
      this.right = new Int32Array(rightWords);
    }
    load(this.state, this.subject.problem.a, batch.inputs);
    this.branch(template, batch, 0, 0, 0);
    return { words: batch.words, right: this.right, seen: this.seen };
  }

  /**
   * The inputs that lead to the states which `fill` writes at a slot, when the slots before it have
   * these controls. Where those states break a constant, the inputs lead elsewhere.
   */
  inputsFor(
    template: Template,
    controls: Controls,
    slot: number,
    fill: (state: Int32Array) => void,
  ): Int32Array {
    const { state, simulator } = this;
    const { firstStep, problem } = this.subject;
    fill(state);
    for (let j = slot - 1; j >= -1; j--) {
      const from = j < 0 ? 0 : gateAfter(template[j].position);
      simulator.undo(firstStep[from], firstStep[gateAt(template[j + 1].position)]);
      const shape = j < 0 ? undefined : template[j].shape;
      if (!shape) continue;
      const inverse = invertGate(gateOf(shape, []));
      for (let word = 0; word < ROW_WORDS; word++) {
        fire(inverse, allHold(controls[j], state, word), state, word, ROW_WORDS);
      }
    }
    const inputs = new Int32Array(problem.inputCount * ROW_WORDS);
    problem.a.inputs.forEach((source, line) => source >= 0 && copyRow(state, line, inputs, source));
    return inputs;
  }

  private branch(template: Template, batch: Batch, slot: number, pattern: number, fromGate: number): void {
    const { state, simulator } = this;
    const { firstStep } = this.subject;
    if (slot === template.length) {
      simulator.run(firstStep[fromGate]);
      return markRightLanes(state, this.subject.problem.a, batch, this.right, pattern);
    }
    const { position, shape } = template[slot];
    simulator.run(firstStep[fromGate], firstStep[gateAt(position)]);
    const seen = (this.seen[(1 << slot) + pattern] ??= new Int32Array(state.length));
    seen.set(state);
    this.branch(template, batch, slot + 1, pattern, gateAfter(position));
    state.set(seen);
    for (let word = 0; shape && word < batch.words; word++) fire(shape, -1, state, word, ROW_WORDS);
    this.branch(template, batch, slot + 1, pattern | (1 << slot), gateAfter(position));
  }
}

/** Writes the lanes on which a side's final state is right to a row of `right`. */
export function markRightLanes(
  state: Int32Array,
  { outputs }: Side,
  batch: Batch,
  right: Int32Array,
  row: number,
): void {
  const { expected, cared, words } = batch;
  for (let word = 0; word < words; word++) {
    let wrong = 0;
    for (let k = 0, at = word; k < outputs.length; k++, at += ROW_WORDS) {
      wrong |= (state[outputs[k] * ROW_WORDS + word] ^ expected[at]) & cared[at];
    }
    right[row * ROW_WORDS + word] = ~wrong;
  }
}

/** The first lane of each word that comes out wrong however the template's gates fire. */
export function hopelessLanes({ right, words }: FiringOutcomes, slots: number): number[] {
  const lanes: number[] = [];
  for (let word = 0; word < words; word++) {
    let hopeless = -1;
    for (let pattern = 0; pattern < 1 << slots; pattern++) hopeless &= ~right[pattern * ROW_WORDS + word];
    if (hopeless !== 0) lanes.push(32 * word + lowestBit(hopeless));
  }
  return lanes;
}
