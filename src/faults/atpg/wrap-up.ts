import type { JobOptions } from '../../base/job.js';
import { Budget, BudgetExceeded, type Resource } from '../../base/budget.js';
import { grade, type Grading } from '../coverage.js';
import type { FaultList } from '../models/fault-list.js';
import type { Subject } from '../subject.js';

/** The simulation of the final set may pass the time limit by this many seconds. */
const GRADING_GRACE = 0.7;

/** What ran out, for a search that answers with its best so far. Throws other errors, and a cancellation. */
export function resourceOf(error: unknown): Resource {
  if (!(error instanceof BudgetExceeded) || error.resource === 'cancelled') throw error;
  return error.resource;
}

/** Simulates the set that a search ended with, even if its budget has run out. */
export function gradeFinalSet(
  subject: Subject,
  list: FaultList,
  tests: readonly string[],
  budget: Budget,
  { signal, onProgress }: JobOptions,
): Grading {
  onProgress?.({ stage: 'simulating the test set' });
  return grade(subject, list, tests, new Budget({ signal, timeout: budget.secondsLeft + GRADING_GRACE }));
}
