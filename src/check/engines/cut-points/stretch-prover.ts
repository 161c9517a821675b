import { BddKernel } from '../../../bdd/kernel.js';
import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { NOT } from '../../../numbers/unitary.js';
import { BudgetExceeded, type Budget } from '../../../base/budget.js';
import { Random } from '../../../base/random.js';
import { FALSE } from '../../../encode/algebra.js';
import { SymbolicState } from '../../../encode/symbolic-state.js';
import { sameStep } from '../../../problem/alignment.js';
import type { Problem, Side } from '../../../problem/problem.js';
import type { Outcome } from '../../outcome.js';
import { replay } from '../simulation/four-valued.js';
import type { Cut } from './cut.js';
import { membersOf } from './grouping.js';

/** A longer stretch, or one with larger BDDs, is a problem of its own for the other engines. */
const MAX_BDD_STEPS = 60;
const MAX_BDD_BYTES = 4 << 20;

/** Values of some lines, before a stretch of the first circuit, on which its two halves disagree. */
export interface Disagreement {
  readonly stretch: number;
  readonly lines: readonly number[];
  readonly values: Uint8Array;
}

/**
 * Proves stretches one after the other, each as an equation of matrices on its own lines. Between two
 * stretches the circuits are in the same state, except for a NOT on the lines marked in `negated`.
 */
export class StretchProver {
  readonly negated: Uint8Array;
  readonly disagreements: Disagreement[] = [];
  private readonly kernel: BddKernel;
  private readonly states: readonly SymbolicState[];
  /** The lines of the current stretch, and each line's place among them or -1. */
  private lines: number[] = [];
  private readonly places: Int32Array;
  private readonly typicalState: Uint8Array;

  constructor(
    private readonly a: Steps,
    private readonly b: Steps,
    private readonly cut: Cut,
    private readonly budget: Budget,
  ) {
    const random = new Random();
    this.negated = new Uint8Array(a.lines);
    this.places = new Int32Array(a.lines).fill(-1);
    this.typicalState = this.negated.map(() => random.below(2));
    this.kernel = new BddKernel(a.lines, { budget: budget.part({ maxMemory: MAX_BDD_BYTES }) });
    this.states = [a, b].map(() => new SymbolicState(this.kernel, new Int32Array(a.lines)));
  }

  /** Proves a short stretch or notes a disagreement. False if it needs {@link proveLong}. */
  proveShort(stretch: number): boolean {
    const { a, b, cut } = this;
    const [i, j] = [cut.a.start[stretch], cut.b.start[stretch]];
    const [lengthA, lengthB] = [cut.a.start[stretch + 1] - i, cut.b.start[stretch + 1] - j];
    const single = lengthA === 1 && lengthB === 1;
    if (single && sameStep(a, cut.a.items[i], b, cut.b.items[j], this.negated)) return true;
    this.collectLines(stretch);
    if (lengthA + lengthB > MAX_BDD_STEPS) return false;
    try {
      this.proveWithBdds(stretch);
      return true;
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      this.budget.poll();
      this.kernel.collect([]);
      return false;
    }
  }

  /** Gives the stretch that {@link proveShort} just declined to `solve`. False if that cannot tell. */
  async proveLong(stretch: number, solve: (problem: Problem) => Promise<Outcome>): Promise<boolean> {
    const { lines, negated } = this;
    const before = lines.filter((line) => negated[line]);
    const a = this.sideOf(this.a, membersOf(this.cut.a, stretch), [], []);
    const withNegated = (after: number[]): Problem => {
      const b = this.sideOf(this.b, membersOf(this.cut.b, stretch), before, after);
      return { inputCount: lines.length, outputCount: lines.length, a, b, care: [], comparison: 'function' };
    };
    const outputs = replay(withNegated([]), this.typicalState.subarray(0, lines.length));
    if (!outputs) return false;
    lines.forEach((line, place) => (negated[line] = outputs[place].differs ? 1 : 0));
    const outcome = await solve(withNegated(lines.filter((line) => negated[line])));
    if (outcome.verdict !== 'not-equivalent') return outcome.verdict === 'equivalent';
    if (outcome.witness.kind !== 'input') return false;
    this.disagreements.push({ stretch, lines, values: outcome.witness.input });
    return true;
  }

  private collectLines(stretch: number): void {
    for (const line of this.lines) this.places[line] = -1;
    this.lines = [];
    for (let side = 0; side < 2; side++) {
      const { target, controlStart, controls } = side === 0 ? this.a : this.b;
      const { start, items } = side === 0 ? this.cut.a : this.cut.b;
      for (let i = start[stretch]; i < start[stretch + 1]; i++) {
        const step = items[i];
        this.include(target[step]);
        for (let c = controlStart[step]; c < controlStart[step + 1]; c++) this.include(controls[c] >> 1);
      }
    }
  }

  private include(line: number): void {
    if (this.places[line] < 0) this.places[line] = this.lines.push(line) - 1;
  }

  private proveWithBdds(stretch: number): void {
    const { kernel, lines, negated, cut } = this;
    const [first, second] = this.states;
    kernel.collectIfDue(() => []);
    first.entangled = second.entangled = FALSE;
    for (let place = 0; place < lines.length; place++) {
      const line = lines[place];
      first.values[line] = kernel.variable(place);
      second.values[line] = first.values[line] ^ negated[line];
      first.halves[line] = second.halves[line] = FALSE;
    }
    for (let i = cut.a.start[stretch]; i < cut.a.start[stretch + 1]; i++) first.apply(this.a, cut.a.items[i]);
    for (let i = cut.b.start[stretch]; i < cut.b.start[stretch + 1]; i++)
      second.apply(this.b, cut.b.items[i]);

    let wrong = first.entangled || second.entangled;
    const polarities = lines.map((line) => {
      const difference = kernel.xor(first.values[line], second.values[line]);
      const polarity = kernel.evaluate(difference, this.typicalState) ? 1 : 0;
      wrong ||= difference ^ polarity || kernel.xor(first.halves[line], second.halves[line]);
      return polarity;
    });
    lines.forEach((line, place) => (negated[line] = polarities[place]));
    const values = kernel.satisfy(wrong);
    if (values) this.disagreements.push({ stretch, lines, values: values.slice(0, lines.length) });
  }

  /** Some steps on the current stretch's lines alone, between NOTs on the lines `before` and `after`. */
  private sideOf(steps: Steps, members: Int32Array, before: number[], after: number[]): Side {
    const builder = new StepsBuilder(members.length);
    for (const line of before) builder.add(this.places[line], NOT, 0);
    for (const step of members) builder.copy(steps, step, false, this.places);
    for (const line of after) builder.add(this.places[line], NOT, 0);
    const inOrder = Int32Array.from(this.lines.keys());
    return { steps: builder.build(this.lines.length), inputs: inOrder, outputs: inOrder };
  }
}
