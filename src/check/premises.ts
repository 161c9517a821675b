import { BudgetExceeded } from '../base/budget.js';
import type { Premise } from '../problem/premises.js';
import type { DecideOptions } from './portfolio/attempt.js';
import { solve } from './portfolio/policy.js';

/**
 * Proves that the formulas have values and allow some input.
 * @throws {@link InputError} if they do not.
 * @throws {@link BudgetExceeded} if that stays open.
 */
export async function provePremises(
  premises: readonly Premise[] | undefined,
  options: DecideOptions,
): Promise<void> {
  for (const { search, objection } of premises ?? []) {
    const found = await solve(search, 'four-valued', { ...options, engine: 'auto' });
    if (found.verdict === 'unknown') {
      options.budget.poll();
      // Time and cancelling have been thrown, and the engines that are left are complete.
      throw new BudgetExceeded(found.cause === 'time' ? 'time' : 'memory');
    }
    const input =
      found.verdict === 'not-equivalent' && 'input' in found.witness ? found.witness.input : undefined;
    const error = objection(input);
    if (error) throw error;
  }
}
