import { decide } from '../check/decide.js';
import { refute } from '../check/refute.js';
import { matchDesigns } from '../problem/matching.js';
import type { Problem } from '../problem/problem.js';
import { bareCircuit, isClassical } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import { signalWhen, type Budget } from '../base/budget.js';
import { equalAsDiagrams, equalOnEveryState, isEnumerable, isMissing } from './classical-proofs.js';
import { localize, touchedLines } from './stretch.js';

// What one proof may take at first. A hard candidate then waits until the easy ones are done, and
// comes back with limits that are GROWTH times as high.
const FIRST_DIAGRAM_POLLS = 128;
const FIRST_CONFLICTS = 300;
const FIRST_CHECK_SECONDS = 1;
const GROWTH = 8;
const MAX_EFFORT = GROWTH ** 4;
/** State vectors tried before a check of whole circuits, which first spends long on preparing a proof. */
const SAMPLED_INPUTS = 16;

/** Answers true only with an exact proof, and counts the questions that it had to leave open. */
export class Prover {
  /** Questions left open so far, and those of them for which higher limits may do. */
  doubts = 0;
  postponed = 0;
  private effort = 1;

  constructor(private readonly budget: Budget) {}

  /** The limit for one call of a SAT solver. */
  get maxConflicts(): number {
    return FIRST_CONFLICTS * this.effort;
  }

  /** Raises the limits, unless they are at their highest. */
  tryHarder(): boolean {
    if (this.effort === MAX_EFFORT) return false;
    this.effort *= GROWTH;
    return true;
  }

  /** Notes a question that ran into a limit. */
  postpone(): false {
    this.doubts++;
    this.postponed++;
    return false;
  }

  /**
   * Whether two stretches are the same operator up to global phase, and so can stand for each other
   * anywhere. A question that `canWait` gets no more than a small diagram until the limits are raised.
   */
  async equal(a: readonly Gate[], b: readonly Gate[], { canWait = false } = {}): Promise<boolean> {
    await this.budget.breathe();
    const lines = touchedLines([...a, ...b]);
    const width = lines.length;
    const [first, second] = [a, b].map((gates) => bareCircuit(width, localize(gates, lines)));
    if (isClassical(first) && isClassical(second)) {
      if (isEnumerable(width, a.length + b.length))
        return equalOnEveryState(first.gates, second.gates, width, this.budget);
      const equal = this.withDiagrams((budget) => equalAsDiagrams(first.gates, second.gates, width, budget));
      if (equal !== undefined) return equal;
      if (canWait && this.effort === 1) return this.postpone();
    }
    return this.check(matchDesigns(first, second, {}).problem);
  }

  /** Whether no line that classical gates target depends on `line`. */
  isIndependent(gates: readonly Gate[], line: number): boolean {
    const lines = touchedLines(gates);
    const local = localize(gates, lines);
    return (
      this.withDiagrams((budget) => isMissing(lines.indexOf(line), local, lines.length, budget)) ??
      this.postpone()
    );
  }

  /** Whether two whole quantum circuits on the same lines are equivalent. Most that come here are not. */
  async equivalent(problem: Problem): Promise<boolean> {
    return !refute(problem, SAMPLED_INPUTS, this.budget) && this.check(problem);
  }

  private async check(problem: Problem): Promise<boolean> {
    const timeout = FIRST_CHECK_SECONDS * this.effort;
    const attempt = this.budget.part({ timeout });
    const outcome = await decide(problem, { budget: attempt });
    if (outcome.verdict === 'not-equivalent') return false;
    if (outcome.verdict === 'equivalent' && outcome.exact) return true;
    this.budget.poll();
    if (attempt.exhausted) return this.postpone();
    // An answer in floating point, or one that is out of reach: more time changes neither.
    this.doubts++;
    return false;
  }

  private withDiagrams<T>(work: (budget: Budget) => T): T | undefined {
    // Counting the kernel's polls limits its work without the clock, so that every run decides alike.
    let pollsLeft = FIRST_DIAGRAM_POLLS * this.effort;
    const signal = signalWhen(() => --pollsLeft < 0);
    return this.budget.attempt({ signal }, work);
  }
}
