// The executor for work that cannot pause: it gets ever longer turns, and starts afresh in each.
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { UNDECIDED, unknown, type Decision } from '../outcome.js';

/** The earlier turns waste 1/(GROWTH − 1) of the last. */
const GROWTH = 4;
/** No turn takes more of the time that is left, so that the next has a chance. */
const MOST_OF_WHAT_IS_LEFT = 0.6;

/** A way to an answer. It throws `BudgetExceeded` if it needs a longer turn, and may end without a word. */
export type Way = (budget: Budget) => Promise<Decision | undefined>;

/** The first decision that is final; else the last, once every way has ended. */
export async function restartInTurn(
  ways: readonly Way[],
  budget: Budget,
  firstSeconds: number,
  isFinal: (decision: Decision) => boolean,
): Promise<Decision> {
  const open = new Set(ways);
  let last = UNDECIDED;
  for (let seconds = firstSeconds; open.size > 0; seconds *= GROWTH) {
    for (const way of open) {
      const timeout = open.size > 1 ? Math.min(seconds, MOST_OF_WHAT_IS_LEFT * budget.secondsLeft) : Infinity;
      const found = await budget.attemptAsync({ timeout }, way);
      if (found instanceof BudgetExceeded) {
        if (found.resource === 'time') continue;
        last = { ...last, ...unknown(found.message, found.resource) };
      } else if (found && isFinal(found)) return found;
      else last = found ?? last;
      open.delete(way);
    }
  }
  return last;
}
