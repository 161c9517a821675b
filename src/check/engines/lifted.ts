import { unknown, type Engine } from '../outcome.js';
import { asToffoliCircuits } from '../reductions/path-sum/lifting.js';
import { lifted } from '../reductions/reduction.js';
import { withRoundedAngles } from '../reductions/rounding.js';

/** Turns compiled gates back into Toffoli gates, and hands those to the engines without amplitudes. */
export const byPathSumLifting: Engine = async (_, { budget, log, shared, solve }) => {
  const rounded = shared.get(withRoundedAngles, budget);
  const toffolis = rounded && asToffoliCircuits(rounded.problem, budget);
  if (!toffolis) return unknown('a side is not seen to be a permutation');
  log('the compiled gates are Toffoli gates again');
  const decision = await solve(toffolis.problem, 'four-valued');
  return decision.verdict === 'unknown'
    ? unknown(decision.reason)
    : lifted(rounded, lifted(toffolis, decision));
};
