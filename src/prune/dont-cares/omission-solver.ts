import type { Gate } from '../../circuit/gate.js';
import { lower, type Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { andAll, orAll } from '../../encode/algebra.js';
import { SatSession } from '../../encode/sat-session.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import type { CreateSolver } from '../../solvers/sat.js';
import type { Draft } from '../draft.js';
import { showingCube, without } from '../omission.js';
import type { Care, CareFunctions } from './care.js';

/** The graph keeps the faulty copies of earlier questions; it is rebuilt after this many new nodes. */
const MAX_STALE_NODES = 1 << 20;
/** A solver assigns all its variables in each model, so one that lives long gets slow. */
const QUESTIONS_PER_SOLVER = 8;

/** An input on which the condition holds, or that there is none, or that the solver gave up. */
export type Answer = Uint8Array | 'never' | 'undecided';

/** The circuit as far as the sweep has come, in a graph. */
interface Prefix extends CareFunctions {
  readonly state: SymbolicState;
  readonly session: SatSession;
  position: number;
  rebuildAt: number;
}

/** Decides omissions in a classical circuit by SAT, during one sweep from the first gate to the last. */
export class OmissionSolver {
  private prefix: Prefix | undefined;
  /** The lines after the last gate, and the draft's count of steps when they were built. */
  private outputs: { values: Int32Array; steps: number } | undefined;

  /** @param steps The circuit at the start of the sweep. */
  constructor(
    private readonly draft: Draft,
    private readonly steps: Steps,
    private readonly care: Care,
    private readonly sat: { create: CreateSolver; budget: Budget; maxConflicts: number },
  ) {}

  /** An input that matters and reaches the cube on which a part of the gate at `position` counts. */
  reach(position: number, gate: Gate, part: number): Answer {
    const prefix = this.advanceTo(position);
    return this.satisfy(prefix, [prefix.any, this.inCube(prefix, gate, part)]);
  }

  /** An input on which an output that matters changes without that part. */
  expose(position: number, gate: Gate, part: number, nextStep: number): Answer {
    const prefix = this.advanceTo(position);
    const { xag } = prefix;
    let difference: number;
    if (this.care.seesEveryChange) {
      const [good, bad] = [gate, without(gate, part)].map((g) => this.finish(prefix, g, this.steps.count));
      difference = xag.and(
        prefix.any,
        orAll(
          xag,
          gate.targets.map((line) => xag.xor(good[line], bad[line])),
        ),
      );
    } else {
      if (this.outputs?.steps !== this.draft.steps) {
        this.outputs = { values: this.finish(prefix, gate, nextStep), steps: this.draft.steps };
      }
      const [good, bad] = [this.outputs.values, this.finish(prefix, without(gate, part), nextStep)];
      const changes = this.care.outputs.map((line, k) =>
        xag.and(prefix.outputs[k], xag.xor(good[line], bad[line])),
      );
      difference = orAll(xag, changes);
    }
    return this.satisfy(prefix, [this.inCube(prefix, gate, part), difference]);
  }

  dispose(): void {
    this.prefix?.session.dispose();
  }

  private advanceTo(position: number): Prefix {
    if (!this.prefix || this.prefix.xag.size > this.prefix.rebuildAt) {
      this.dispose();
      this.outputs = undefined;
      const functions = this.care.encode();
      const start: number[] = this.care.circuit.lines.map(({ constant = 0 }) => constant);
      this.care.inputs.forEach((line, input) => (start[line] = functions.xag.variable(input)));
      const rebuildAt = functions.xag.size + 4 * this.steps.controls.length + MAX_STALE_NODES;
      const session = new SatSession(
        functions.xag,
        () => this.sat.create(this.sat.budget, { manySmallCalls: true }),
        ({ calls }) => calls === QUESTIONS_PER_SOLVER,
      );
      this.prefix = {
        ...functions,
        state: new SymbolicState(functions.xag, start),
        session,
        position: 0,
        rebuildAt,
      };
    }
    this.run(this.prefix.state, this.draft.between(this.prefix.position, position));
    this.prefix.position = position;
    return this.prefix;
  }

  private run(state: SymbolicState, gates: readonly Gate[]): void {
    state.run(lower({ lines: this.care.circuit.lines, gates }));
  }

  private inCube({ xag, state }: Prefix, gate: Gate, part: number): number {
    const literals = showingCube(gate, part).map(
      ({ line, positive }) => state.values[line] ^ (positive ? 0 : 1),
    );
    return andAll(xag, literals);
  }

  /** The lines after `gate` and the steps from `nextStep` on. */
  private finish({ xag, state: before }: Prefix, gate: Gate | undefined, nextStep: number): Int32Array {
    const state = new SymbolicState(xag, before.values);
    if (gate) this.run(state, [gate]);
    for (let step = nextStep; step < this.steps.count; step++) state.apply(this.steps, step);
    return state.values;
  }

  private satisfy({ session }: Prefix, conditions: readonly number[]): Answer {
    session.restartIfStale();
    const satisfiable = session.solve(conditions, this.sat.maxConflicts);
    return satisfiable ? session.model() : satisfiable === false ? 'never' : 'undecided';
  }
}
