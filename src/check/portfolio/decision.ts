import type { Progress } from '../../base/job.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import type { Problem } from '../../problem/problem.js';
import type { Engine, Outcome } from '../outcome.js';
import { NEEDS_AMPLITUDES } from '../engines/simulation/four-valued.js';

/** An outcome, and the engine that reached it. */
export type Decision = Outcome & { readonly engine: string };

/** The budget of a decision, and where it tells what it does. */
export interface Reporter {
  readonly budget: Budget;
  readonly log?: (message: string) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export function needsAmplitudes(outcome: Outcome): boolean {
  return outcome.verdict === 'unknown' && outcome.reason === NEEDS_AMPLITUDES;
}

/** Whether the other four-valued engines need not be tried. */
export function settles(outcome: Outcome): boolean {
  return outcome.verdict !== 'unknown' || needsAmplitudes(outcome);
}

/** Runs an engine with its name on its messages, its progress and its outcome. */
export async function labelled(
  name: string,
  engine: Engine,
  problem: Problem,
  reporter: Reporter,
): Promise<Decision> {
  const start = performance.now();
  const log = (message: string): void => reporter.log?.(`${name}: ${message}`);
  const logEnd = (what: string): void => log(`${what} (${(performance.now() - start).toFixed(0)} ms)`);
  const progress = (fraction?: number): void => reporter.onProgress?.({ stage: name, fraction });
  try {
    progress();
    await reporter.budget.breathe();
    const outcome = await engine(problem, { budget: reporter.budget, log, progress });
    logEnd(outcome.verdict === 'unknown' ? outcome.reason : outcome.verdict);
    return { ...outcome, engine: name };
  } catch (error) {
    const refused =
      error instanceof RangeError && /allocat|memory|Invalid (typed )?array length/i.test(error.message);
    const failure = refused ? new BudgetExceeded('memory') : error;
    if (failure instanceof BudgetExceeded) logEnd(failure.message);
    throw failure;
  }
}
