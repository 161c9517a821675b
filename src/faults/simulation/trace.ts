import type { Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import type { BooleanAlgebra } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';

// Step s occupies edges[5s .. 5s+4]: where it fires, and its target's two bits before and after it.
// With both, a cursor moves either way, and the state at every level costs O(steps) in all.
const FIRES = 0;
const BEFORE = 1;
const AFTER = 3;
const STRIDE = 5;

/** The fault-free run of a circuit, as functions in some algebra. */
export class FaultFreeRun {
  /** Every function that the trace holds: the roots to hand to a collector. */
  readonly edges: Int32Array;
  /** Where a control is between 0 and 1. The fault models do not apply there. */
  readonly entangled: number;

  constructor(
    algebra: BooleanAlgebra,
    readonly steps: Steps,
    readonly start: readonly number[],
    budget: Budget,
  ) {
    const edges = new Int32Array(STRIDE * steps.count + start.length);
    edges.set(start, STRIDE * steps.count);
    const state = new SymbolicState(algebra, start);
    for (let step = 0, at = 0; step < steps.count; step++, at += STRIDE) {
      if ((step & 1023) === 0) budget.poll();
      const target = steps.target[step];
      edges[at + BEFORE] = state.values[target];
      edges[at + BEFORE + 1] = state.halves[target];
      edges[at + FIRES] = state.apply(steps, step);
      edges[at + AFTER] = state.values[target];
      edges[at + AFTER + 1] = state.halves[target];
    }
    this.edges = edges;
    this.entangled = state.entangled;
  }

  fires(step: number): number {
    return this.edges[STRIDE * step + FIRES];
  }

  /** The target's value after a step. */
  valueAfter(step: number): number {
    return this.edges[STRIDE * step + AFTER];
  }

  /** Where the target is halfway before a step. */
  halfBefore(step: number): number {
    return this.edges[STRIDE * step + BEFORE + 1];
  }
}

/** The fault-free state before one step of a trace. Moving it costs the distance. */
export class Cursor {
  readonly values: Int32Array;
  readonly halves: Int32Array;
  private step = 0;

  constructor(private readonly trace: FaultFreeRun) {
    this.values = Int32Array.from(trace.start);
    this.halves = new Int32Array(trace.start.length);
  }

  seek(step: number): this {
    while (this.step < step) this.restore(this.step++, AFTER);
    while (this.step > step) this.restore(--this.step, BEFORE);
    return this;
  }

  private restore(step: number, field: number): void {
    const { edges, steps } = this.trace;
    this.values[steps.target[step]] = edges[STRIDE * step + field];
    this.halves[steps.target[step]] = edges[STRIDE * step + field + 1];
  }
}
