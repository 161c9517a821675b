import { bareCircuit } from '../../circuit/circuit.js';
import type { Control, Gate, GateKind } from '../../circuit/gate.js';
import { lower, type Steps } from '../../circuit/steps.js';
import { FALSE, TRUE, type BooleanAlgebra } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import type { Fault } from '../models/fault.js';
import { MODELS } from '../models/model-table.js';
import type { Change, Effect, Site } from '../models/site.js';
import type { Subject } from '../subject.js';
import { Cursor, type FaultFreeRun } from './trace.js';

/** For a class, the variable that says whether a line belongs to the member. */
export type Choice = (line: number) => number;

/** Every gate that the models cover is the identity when applied this often. */
const GATE_ORDER = 4;

const bodies: Partial<Record<GateKind, Steps>> = {};

/** A gate without its controls, on lines 0 and 1. */
function bodyOf({ kind, targets }: Gate): Steps {
  return (bodies[kind] ??= lower(bareCircuit(2, [{ kind, controls: [], targets: [...targets.keys()] }])));
}

/** Shows a trace to the fault models, one fault at a time. */
export class TraceSite implements Site {
  private readonly here: Cursor;
  private readonly later: Cursor;
  private fault!: Fault;
  private choice: Choice | undefined;

  constructor(
    readonly algebra: BooleanAlgebra,
    private readonly subject: Subject,
    trace: FaultFreeRun,
  ) {
    this.here = new Cursor(trace);
    this.later = new Cursor(trace);
  }

  effectOf(fault: Fault, choice?: Choice): Effect {
    this.fault = fault;
    this.choice = choice;
    this.here.seek(this.subject.firstStep[fault.gate]);
    return MODELS[fault.model].act(this, fault);
  }

  get gate(): Gate {
    return this.subject.circuit.gates[this.fault.gate];
  }

  chosen(line: number): number {
    if (this.choice) return this.choice(line);
    return this.fault.lines.includes(line) ? TRUE : FALSE;
  }

  value(line: number): number {
    return this.here.values[line];
  }

  half(line: number): number {
    return this.here.halves[line];
  }

  satisfied({ line, positive }: Control): number {
    return this.here.values[line] ^ (positive ? 0 : 1);
  }

  deviation(times: number): Change[] {
    const { kind, targets } = this.gate;
    if (kind === 'toffoli') return [{ line: targets[0], value: times % 2 ? FALSE : TRUE, half: FALSE }];
    const [good, bad] = [this.applied(1), this.applied(times % GATE_ORDER)];
    return targets.map((line, i) => ({
      line,
      value: this.algebra.xor(good.values[i], bad.values[i]),
      half: this.algebra.xor(good.halves[i], bad.halves[i]),
    }));
  }

  changesUntil(level: number): Change[] {
    const { algebra, here } = this;
    const { values, halves } = this.later.seek(this.subject.firstStep[level]);
    const changes: Change[] = [];
    for (let line = 0; line < values.length; line++) {
      if (values[line] === here.values[line] && halves[line] === here.halves[line]) continue;
      const value = algebra.xor(values[line], here.values[line]);
      changes.push({ line, value, half: algebra.xor(halves[line], here.halves[line]) });
    }
    return changes;
  }

  /** The gate's targets after applying its body some times. */
  private applied(times: number): SymbolicState {
    const { targets } = this.gate;
    const body = bodyOf(this.gate);
    const state = new SymbolicState(
      this.algebra,
      targets.map((line) => this.value(line)),
    );
    targets.forEach((line, i) => (state.halves[i] = this.half(line)));
    for (let time = 0; time < times; time++) state.run(body);
    return state;
  }
}
