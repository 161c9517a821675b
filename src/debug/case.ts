import { decide, EQUIVALENT, type Outcome, type Verdict } from '../check/decide.js';
import { align } from '../problem/alignment.js';
import { sidesOf, sightsOf } from '../problem/comparison.js';
import { onOutputs } from '../problem/direct.js';
import type { Problem } from '../problem/problem.js';
import type { Circuit } from '../circuit/circuit.js';
import { commute } from '../circuit/commutation.js';
import type { Gate } from '../circuit/gate.js';
import { firstSteps, logicOf, lower, type Steps } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { applyFix, type FixEdit } from '../circuit/edit.js';
import type { Library } from './library.js';
import type { DebugOptions } from './options.js';
import { Referee } from './referee.js';
import { literalsOf, shapeKey } from './site.js';

/**
 * Seconds that the search goes on after its first fix, unless the caller set a time limit. More would
 * complete more lists, and keep the user from a fix that is already proved.
 */
export const PATIENCE = 30;

/** Ends a search that was asked for its first fix only. */
export class FirstFixFound extends Error {}

function keyOf(edits: readonly FixEdit[]): string {
  return edits
    .map(
      ({ op, index, gate }) =>
        `${op}${index} ${op === 'remove' ? '' : `${shapeKey(gate)} ${literalsOf(gate)} ${gate.angles}`}`,
    )
    .join(';');
}

/** A faulty circuit, what it should do, and the only place where a candidate is proved to do that. */
export class Case {
  /** What the searches aim at: the question without the outputs that it ignores. */
  readonly problem: Problem;
  readonly steps: Steps;
  /** For each gate, and for the end, its first step. */
  readonly firstStep: Int32Array;
  /** No constants, garbage or don't-cares: every state occurs everywhere, and every changed bit shows. */
  readonly total: boolean;
  /** Whether a fix may add H, phase or rotation gates. Between Boolean circuits it may not. */
  readonly addsOneQubitGates: boolean;
  exact = true;
  /** The largest distance that a proof of a fix has allowed for. */
  distanceBound: number | undefined;
  /** Whether {@link PATIENCE} has begun to run. */
  impatient = false;
  private readonly proved = new Set<string>();
  private readonly announced = new Set<string>();
  private aligned: { readonly steps: Steps | undefined } | undefined;
  readonly referee: Referee;

  constructor(
    readonly circuit: Circuit,
    private readonly question: Problem,
    readonly library: Library,
    public budget: Budget,
    private readonly options: DebugOptions,
  ) {
    const seen = sightsOf(question).flatMap((sight, k) => (sight === 'ignored' ? [] : k));
    const problem = (this.problem = onOutputs(question, seen));
    const { steps } = problem.a;
    this.referee = new Referee(question);
    this.steps = steps;
    this.addsOneQubitGates =
      library.oneQubitKinds.length > 0 && sidesOf(problem).some((side) => logicOf(side.steps) !== 'boolean');
    this.firstStep = firstSteps(steps, circuit.gates.length);
    this.total =
      problem.inputCount === steps.lines && problem.outputCount === steps.lines && problem.care.length === 0;
  }

  get gates(): readonly Gate[] {
    return this.circuit.gates;
  }

  /** The golden circuit in the faulty one's line numbers, if their lines correspond. */
  get golden(): Steps | undefined {
    return (this.aligned ??= { steps: align(this.problem)?.b.steps }).steps;
  }

  get stopsAtFirst(): boolean {
    return this.options.first === true;
  }

  get hasTimeLimit(): boolean {
    return this.options.timeout !== undefined;
  }

  get hasFix(): boolean {
    return this.proved.size > 0;
  }

  progress(stage: string, fraction?: number): void {
    this.options.onProgress?.({ stage, fraction });
  }

  isProved(edits: readonly FixEdit[]): boolean {
    return this.proved.has(keyOf(edits));
  }

  /** A smaller case with the same kinds of gates. */
  part(circuit: Circuit, problem: Problem, budget: Budget, first: boolean): Case {
    const library = this.library.on(circuit.lines.length);
    return new Case(circuit, problem, library, budget, { first, timeout: budget.secondsLeft });
  }

  decideUnedited(): Promise<Verdict> {
    return decide(this.question, { budget: this.budget });
  }

  stepsAfter(edits: readonly FixEdit[]): Steps {
    return lower(applyFix(this.circuit, { edits }));
  }

  /** Whether the edits make the circuit right. */
  async verify(edits: readonly FixEdit[]): Promise<Outcome> {
    if (this.isProved(edits) || this.slidesFromProved(edits)) {
      this.accept(edits);
      return EQUIVALENT;
    }
    const outcome = await this.referee.verdictOn(this.stepsAfter(edits), this.budget);
    if (outcome.verdict === 'unknown') this.budget.poll();
    if (outcome.verdict !== 'equivalent') return outcome;
    this.exact &&= outcome.exact;
    if (outcome.distanceBound !== undefined)
      this.distanceBound = Math.max(this.distanceBound ?? 0, outcome.distanceBound);
    this.accept(edits);
    return outcome;
  }

  /** Records a fix that was proved by other means: on every input, or symbolically. */
  accept(edits: readonly FixEdit[]): void {
    if (!this.hasFix && !this.hasTimeLimit) {
      this.budget = this.budget.part({ timeout: PATIENCE });
      this.impatient = true;
    }
    this.proved.add(keyOf(edits));
  }

  /** Tells the caller of a proved fix. @throws FirstFixFound */
  announce(edits: readonly FixEdit[]): void {
    const { onFix } = this.options;
    if (onFix && !this.announced.has(keyOf(edits))) {
      this.announced.add(keyOf(edits));
      onFix({ edits });
    }
    if (this.stopsAtFirst) throw new FirstFixFound();
  }

  /** Whether the edits are a proved fix with one new gate moved past a gate that it commutes with. */
  slidesFromProved(edits: readonly FixEdit[]): boolean {
    return edits.some((edit, i) => {
      const passed = edit.index - 1;
      const before = edits[i - 1] as FixEdit | undefined;
      const blocked = before && before.index + (before.op === 'insert' ? 0 : 1) > passed;
      if (edit.op !== 'insert' || passed < 0 || blocked) return false;
      return (
        commute(edit.gate, this.gates[passed]) && this.isProved(edits.with(i, { ...edit, index: passed }))
      );
    });
  }
}
