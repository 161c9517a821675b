// Circuits that permute the basis states, with phases: the Boolean engines compare the permutations, then the phases.
import { BudgetExceeded } from '../../base/budget.js';
import { logicOf } from '../../circuit/steps.js';
import { TOLERANCE } from '../../numbers/tolerances.js';
import { countsPhase, hasExactAngles, sidesOf } from '../../problem/comparison.js';
import type { Problem, Side } from '../../problem/problem.js';
import { unknown, type Decision, type Engine, type EngineContext, type Outcome } from '../outcome.js';
import { isMonomial } from '../reductions/path-sum/elementary.js';
import { asToffolis } from '../reductions/path-sum/lifting.js';
import { permutationOf } from '../reductions/phases/phase-difference.js';
import { lifted, withSides, type Reduction } from '../reductions/reduction.js';
import { withRoundedAngles } from '../reductions/rounding.js';
import { comparePhases } from './phases.js';

/** The outputs get this long before the phases have their turn. A wrong phase is often seen long before a proof ends. */
const SECONDS_BEFORE_PHASES = 1.5;

/**
 * The same question about Toffoli and diagonal gates; undefined if a side is no permutation, or does not show it.
 * V gates are lifted only if there is nothing else to lift.
 */
export function asPermutations(
  problem: Problem,
  { budget, shared }: Pick<EngineContext, 'budget' | 'shared'>,
): Reduction | undefined {
  const logics = sidesOf(problem).map(({ steps }) => logicOf(steps));
  const hardest = logics.includes('quantum') ? 'quantum' : 'four-valued';
  const sides: Side[] = [];
  let error = 0;
  for (const [k, side] of sidesOf(problem).entries()) {
    if (logics[k] !== hardest || isMonomial(side.steps)) {
      sides.push(side);
      continue;
    }
    const rounded = shared.get(withRoundedAngles, budget);
    const toffolis = rounded && asToffolis(sidesOf(rounded.problem)[k], countsPhase(problem), budget);
    if (!toffolis) return undefined;
    sides.push(toffolis);
    error = rounded.error;
  }
  return withSides(problem, sides[0], sides[1] ?? problem.b, error);
}

/** @param exact Whether all angles are exact, and none was changed. */
async function compare(
  { problem, error }: Reduction,
  exact: boolean,
  context: EngineContext,
): Promise<Outcome | Decision> {
  const { budget, solve } = context;
  const [a, b = problem.b] = sidesOf(problem).map((side) => permutationOf(side, budget));
  const permutations = withSides({ ...problem, comparison: 'function' }, a, b);
  const compareOutputs = async (part = budget): Promise<Decision> =>
    lifted(permutations, await solve(permutations.problem, 'four-valued', part));
  // What V gates do to the phase is known only once their outputs are.
  const hasV = sidesOf(problem).some(({ steps }) => logicOf(steps) === 'four-valued');
  const timeout = countsPhase(problem) && !hasV ? SECONDS_BEFORE_PHASES : Infinity;
  const early = await budget.attemptAsync({ timeout }, compareOutputs);
  if (early instanceof BudgetExceeded && timeout === Infinity) throw early;
  const isLate = early instanceof BudgetExceeded || (early.verdict === 'unknown' && timeout < Infinity);
  if (!isLate && early.verdict !== 'equivalent') return early;
  if (countsPhase(problem)) {
    const phases = await comparePhases(problem, exact ? undefined : error, context);
    if (phases.verdict !== 'equivalent') return { ...phases, engine: 'phases' };
  }
  const outputs = isLate ? await compareOutputs() : early;
  if (outputs.verdict !== 'equivalent') return outputs;
  return error > TOLERANCE ? unknown('too much was rounded') : { ...outputs, exact };
}

/** Turns compiled gates back into Toffoli and diagonal gates, and hands those to the engines without amplitudes. */
export const byPathSumLifting: Engine = async (problem, context) => {
  const reduction = asPermutations(problem, context);
  if (!reduction) return unknown('a side is not seen to be a permutation');
  context.log('both sides are permutations');
  const outcome = await compare(reduction, reduction.error === 0 && hasExactAngles(problem), context);
  return outcome.verdict === 'unknown' ? unknown(outcome.reason) : lifted(reduction, outcome);
};
