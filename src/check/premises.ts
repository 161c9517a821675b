import type { Premise } from '../problem/premises.js';
import type { Outcome } from './outcome.js';
import type { DecideOptions } from './portfolio/attempt.js';
import { solve } from './portfolio/policy.js';

/**
 * Proves that the formulas have values and allow some input. Gives the reason if that stays open.
 * @throws {@link InputError} if they do not. @throws {@link BudgetExceeded}
 */
export async function provePremises(
  premises: readonly Premise[],
  options: DecideOptions,
): Promise<Extract<Outcome, { verdict: 'unknown' }> | undefined> {
  for (const { search, objection } of premises) {
    const found = await solve(search, 'four-valued', { ...options, engine: 'auto' });
    if (found.verdict === 'unknown') return found;
    const input = found.verdict === 'not-equivalent' && 'input' in found.witness ? found.witness.input : undefined;
    const error = objection(input);
    if (error) throw error;
  }
  return undefined;
}
