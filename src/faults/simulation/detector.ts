import type { Budget } from '../../base/budget.js';
import { FALSE, or, orAll, TRUE, type BooleanAlgebra } from '../../encode/algebra.js';
import { anyChange } from '../models/effects.js';
import type { Fault } from '../models/fault.js';
import { observesAll, type Subject } from '../subject.js';
import { ErrorFlow } from './error-flow.js';
import { TraceSite, type Choice } from './trace-site.js';
import { Cursor, FaultFreeRun } from './trace.js';

/** The inputs that detect a fault. */
export interface Detection {
  readonly detected: number;
  /**
   * Inputs left open, because the fault puts a control between 0 and 1 and four values cannot tell
   * what reaches the observed lines. FALSE unless the circuit has V gates and hidden outputs.
   */
  readonly unsure: number;
}

/** The outputs of a faulty circuit. Entries of unobserved lines mean nothing, and so do all where `unsure`. */
export interface Outputs {
  readonly values: readonly number[];
  readonly halves: readonly number[];
  readonly unsure: number;
}

/** Where inverting a line shows at the outputs. It is the same before each step from `from` to `to`. */
interface Observability {
  readonly from: number;
  readonly to: number;
  readonly edge: number;
}

/**
 * The fault simulator, for any Boolean algebra: rows of bits give simulation, a BDD kernel gives
 * exact detecting sets, and a graph gives SAT problems. Faults are cheapest in the order of their gates.
 */
export class Detector {
  readonly trace: FaultFreeRun;
  private readonly site: TraceSite;
  private readonly flow: ErrorFlow;
  private readonly end: Cursor;
  private readonly observabilities = new Map<number, Observability>();

  /** @param inputs The function on each line that the tests drive. */
  constructor(
    private readonly algebra: BooleanAlgebra,
    private readonly subject: Subject,
    inputs: (line: number) => number,
    budget: Budget,
  ) {
    const start = subject.held.map((value, line) => value ?? inputs(line));
    this.trace = new FaultFreeRun(algebra, subject.steps, start, budget);
    this.site = new TraceSite(algebra, subject, this.trace);
    this.flow = new ErrorFlow(algebra, subject, this.trace, budget);
    this.end = new Cursor(this.trace);
  }

  /** With a `choice`, the fault is a class, and the result is a function of the choice as well. */
  detect(fault: Fault, choice?: Choice): Detection {
    const { algebra, subject, flow } = this;
    const { level, condition, changes, blurred } = this.site.effectOf(fault, choice);
    const excited = algebra.and(condition, anyChange(algebra, changes));
    // The gates after a fault are a bijection, so a wrong state stays wrong.
    if (observesAll(subject)) return { detected: or(algebra, excited, blurred), unsure: FALSE };
    if (excited === FALSE) return { detected: FALSE, unsure: blurred };
    if (changes.length === 1 && !subject.fourValued) {
      return { detected: algebra.and(excited, this.observability(level, changes[0].line)), unsure: FALSE };
    }
    flow.run(level, condition, changes);
    const unsure = or(algebra, blurred, flow.entangled);
    return { detected: algebra.and(this.visibleError(), unsure ^ 1), unsure };
  }

  /** The outputs with a fault, or with none. With `before`, the state that this later gate receives. */
  outputs(fault?: Fault, choice?: Choice, before = this.subject.circuit.gates.length): Outputs {
    const { algebra, flow } = this;
    const until = this.subject.firstStep[before];
    const { values, halves } = this.end.seek(until);
    if (!fault) return { values: [...values], halves: [...halves], unsure: FALSE };
    const { level, condition, changes, blurred } = this.site.effectOf(fault, choice);
    flow.run(level, condition, changes, until);
    return {
      values: Array.from(values, (value, line) => algebra.xor(value, flow.values[line])),
      halves: Array.from(halves, (half, line) => algebra.xor(half, flow.halves[line])),
      unsure: or(algebra, blurred, flow.entangled),
    };
  }

  /** Drops every function but those of the trace. Call it when the algebra frees the others. */
  forget(): void {
    this.observabilities.clear();
  }

  private visibleError(): number {
    const { algebra, flow } = this;
    const errors = this.subject.observed.map((line) => or(algebra, flow.values[line], flow.halves[line]));
    return orAll(algebra, errors);
  }

  private observability(level: number, line: number): number {
    const { controls, controlStart, count } = this.subject.steps;
    const from = this.subject.firstStep[level];
    const known = this.observabilities.get(line);
    if (known && known.from <= from && from <= known.to) return known.edge;
    let to = from;
    for (let c = controlStart[from]; to < count; c++) {
      while (to < count && c >= controlStart[to + 1]) to++;
      if (controls[c] >> 1 === line) break;
    }
    this.flow.run(level, TRUE, [{ line, value: TRUE, half: FALSE }]);
    const edge = this.visibleError();
    this.observabilities.set(line, { from, to, edge });
    return edge;
  }
}
