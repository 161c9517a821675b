import { Budget, BudgetExceeded, type Limits } from '../../base/budget.js';

/** A job that used up its time still gets its page, with this long for simulation. */
const GRACE_SECONDS = 0.7;
const MOST_SECONDS = 10;

/** The time for a page's own simulations, given what the job has left. Without it, the page leaves them out. */
export function reportBudget({ timeout = Infinity }: Limits): Budget {
  return new Budget({ timeout: Math.min(MOST_SECONDS, timeout + GRACE_SECONDS) });
}

/** The result of `work`, or undefined if the budget ends first. */
export function ifInTime<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
