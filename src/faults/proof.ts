import type { AnyDesign } from '../circuit/boolean-function.js';
import { check, type CheckResult } from '../check/check.js';
import type { CheckOptions } from '../check/options.js';
import { BudgetExceeded, signalWhen, type Budget } from '../base/budget.js';

/**
 * `check` as one step of a job.
 * @throws BudgetExceeded in place of the verdict `unknown`.
 */
export async function checkWithin(
  budget: Budget,
  a: AnyDesign,
  b: AnyDesign,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const signal = signalWhen(() => budget.exhausted !== undefined);
  const limits = { timeout: budget.secondsLeft, maxMemory: budget.maxMemory, signal };
  const result = await check(a, b, { ...options, ...limits, hints: false });
  if (result.verdict === 'unknown') throw new BudgetExceeded(budget.exhausted ?? 'memory');
  return result;
}
