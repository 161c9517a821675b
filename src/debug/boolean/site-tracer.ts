import { ROW_WORDS } from '../../simulate/block.js';
import type { Simulator } from '../../simulate/simulator.js';
import type { Case } from '../case.js';
import { gateAfter, gateAt, isGap, type Site } from '../site.js';
import { load, type Batch } from './batch.js';
import { markRightLanes, type FiringOutcomes } from './tracer.js';
import { fire } from '../../simulate/lanes.js';

/**
 * Traces single edits on one batch. With garbage thousands of sites pass the sieve, in the order of the
 * circuit, so the state before a site and the outcome of an idle gate there serve the next site too.
 */
export class SiteTracer {
  private readonly state: Int32Array;
  /** The batch's state before `gate`. */
  private readonly before: Int32Array;
  private gate = 0;
  private batch: Batch | undefined;
  /** The inputs that come out right without a gate, or with all of them, by {@link removedAt}. */
  private readonly idle = new Map<number, Int32Array>();
  private readonly right = new Int32Array(2 * ROW_WORDS);

  constructor(
    private readonly subject: Case,
    private readonly simulator: Simulator,
  ) {
    this.state = simulator.block.subarray(0, subject.steps.lines * ROW_WORDS);
    this.before = new Int32Array(this.state.length);
  }

  /** Valid until the next call. */
  trace({ position, shape }: Site, batch: Batch): FiringOutcomes {
    const { right, before } = this;
    this.moveTo(gateAt(position), batch);
    const idle = this.idle.get(removedAt(position));
    if (idle) right.set(idle);
    else {
      this.finish({ position, shape: undefined }, batch, 0);
      this.idle.set(removedAt(position), right.slice(0, ROW_WORDS));
    }
    this.finish({ position, shape }, batch, 1);
    return { words: batch.words, right, seen: [before, before] };
  }

  private moveTo(gate: number, batch: Batch): void {
    const { firstStep, problem } = this.subject;
    if (batch !== this.batch || gate < this.gate) {
      load(this.before, problem.a, batch.inputs);
      this.idle.clear();
      this.batch = batch;
      this.gate = 0;
    }
    if (gate === this.gate) return;
    this.state.set(this.before);
    this.simulator.run(firstStep[this.gate], firstStep[gate]);
    this.before.set(this.state);
    this.gate = gate;
  }

  private finish({ position, shape }: Site, batch: Batch, pattern: number): void {
    const { state, subject } = this;
    state.set(this.before);
    for (let word = 0; shape && word < batch.words; word++) fire(shape, -1, state, word, ROW_WORDS);
    this.simulator.run(subject.firstStep[gateAfter(position)]);
    markRightLanes(state, subject.problem.a, batch, this.right, pattern);
  }
}

/** The gate that an edit takes out; −1 for an insert. */
function removedAt(position: number): number {
  return isGap(position) ? -1 : gateAt(position);
}
