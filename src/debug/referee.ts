import { decide, type Outcome } from '../check/decide.js';
import { logicOf, type Steps } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { comparedAs, sidesOf } from '../problem/comparison.js';
import { onAllLines } from '../problem/direct.js';
import type { Problem, Side } from '../problem/problem.js';

const isBoolean = ({ steps }: Side): boolean => logicOf(steps) === 'boolean';

/** Whether an edit can change the comparison, by leaving the garbage clean or not. */
export function dependsOnCleanliness({ guardsGarbage, ancillas }: Problem): boolean {
  return guardsGarbage === true && ancillas !== undefined;
}

/** Gives `check`'s verdict on edited circuits, with the help of the first one that was right. */
export class Referee {
  /** Whether some circuit was accepted without its state being compared. */
  acceptedWithoutState = false;
  /** It shares its gates with all other candidates, so it is easier to compare with than the golden side. */
  private proved: Side | undefined;

  constructor(private readonly problem: Problem) {}

  async verdictOn(steps: Steps, budget: Budget): Promise<Outcome> {
    const a = this.sideOf(steps);
    const outcome = (await this.byProved(a, budget)) ?? (await this.byGolden(a, budget));
    if (outcome.verdict === 'equivalent' && outcome.exact) this.proved ??= a;
    return outcome;
  }

  private sideOf(steps: Steps): Side {
    const { a } = this.problem;
    return { ...a, steps: { ...steps, lines: a.steps.lines } };
  }

  private async byGolden(a: Side, budget: Budget): Promise<Outcome> {
    const outcome = await decide({ ...this.problem, a }, { budget });
    this.acceptedWithoutState ||= outcome.verdict === 'equivalent' && outcome.comparison !== 'state';
    return outcome;
  }

  private async byProved(a: Side, budget: Budget): Promise<Outcome | undefined> {
    const { problem, proved } = this;
    if (!proved) return undefined;
    const pair = { ...problem, a, b: proved, ancillas: undefined };
    // Boolean circuits have no phase and no small distance, so their function is all there is.
    if (problem.comparison === 'function' && [a, proved, ...sidesOf(problem).slice(1)].every(isBoolean)) {
      const outcome = await decide(comparedAs(pair, 'function'), { budget });
      this.acceptedWithoutState ||= outcome.verdict === 'equivalent';
      return outcome;
    }
    if (!problem.tolerance && !dependsOnCleanliness(problem)) return decide(pair, { budget });
    // Agreement is not transitive here. Only a circuit that does just the same is as right.
    const same = await decide(onAllLines(pair), { budget });
    return same.verdict === 'equivalent' ? same : undefined;
  }
}
