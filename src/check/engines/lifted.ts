// Circuits that permute the basis states, with phases: the Boolean engines compare the permutations, then the phases.
import { BudgetExceeded } from '../../base/budget.js';
import { logicOf } from '../../circuit/steps.js';
import { TOLERANCE } from '../../numbers/tolerances.js';
import { countsPhase, hasExactAngles, sidesOf } from '../../problem/comparison.js';
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import { unknown, type Decision, type Engine, type EngineContext, type Outcome } from '../outcome.js';
import { asAdders } from '../reductions/fourier/arithmetic.js';
import { isMonomial } from '../reductions/path-sum/elementary.js';
import { asToffolis } from '../reductions/path-sum/lifting.js';
import { permutationOf } from '../reductions/phases/phase-difference.js';
import { lifted, withSides, type Reduction } from '../reductions/reduction.js';
import { withRoundedAngles } from '../reductions/rounding.js';
import { comparePhases } from './phases.js';

/** The outputs get this long before the phases have their turn. A wrong phase is often seen long before a proof ends. */
const SECONDS_BEFORE_PHASES = 1.5;

/** Compiled Toffoli gates rarely turn by less than this share of π, and a Fourier transform of 8 lines does. */
const FINE_ANGLE = 1 / 64;

const hasFineAngles = ({ steps }: Side): boolean =>
  steps.unitaries.some(({ lambda }) => Math.abs(lambda) < FINE_ANGLE && Math.abs(lambda) > TOLERANCE);

/**
 * The same question about Toffoli and diagonal gates; undefined if a side is no permutation, or does not show it.
 * V gates are lifted only if there is nothing else to lift.
 * @param slack How far each side's angles may be changed in all, in radians.
 */
export function asPermutations(
  problem: Problem,
  { budget, shared }: EngineContext,
  slack = hasExactAngles(problem) ? 0 : TOLERANCE / 4,
): Reduction | undefined {
  const logics = sidesOf(problem).map(({ steps }) => logicOf(steps));
  const hardest = logics.includes('quantum') ? 'quantum' : 'four-valued';
  let [roundingError, error] = [0, 0];
  const toffolis = (k: number): Side | undefined => {
    const rounded = shared.get(withRoundedAngles, budget);
    const side = rounded && asToffolis(sidesOf(rounded.problem)[k], countsPhase(problem), budget);
    if (side) roundingError = rounded.error;
    return side;
  };
  const adders = (side: Side): Side | undefined => {
    const found = asAdders(side, problem.inputCount, slack, budget);
    error += found?.error ?? 0;
    return found?.side;
  };
  const plain = (side: Side, k: number): Side | undefined => {
    if (logics[k] !== hardest || isMonomial(side.steps)) return side;
    return hasFineAngles(side) ? (adders(side) ?? toffolis(k)) : (toffolis(k) ?? adders(side));
  };
  const a = plain(problem.a, 0);
  const b = a && (isSide(problem.b) ? plain(problem.b, 1) : problem.b);
  return b && withSides(problem, a, b, roundingError + error);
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

/**
 * For a direct problem: proves the sides within its tolerance if they are equal once their Fourier transforms have
 * their finest rotations back, which compilers drop. It never refutes.
 */
export const byRestoringRotations: Engine = async (problem, context) => {
  const { tolerance = 0 } = problem;
  const reduction = asPermutations(problem, context, tolerance);
  // Comparing phases may round once more.
  const distanceBound = (reduction?.error ?? Infinity) + TOLERANCE;
  if (!reduction || distanceBound > tolerance) return unknown('no permutation is seen to be that near');
  const outcome = await compare({ ...reduction, error: 0 }, false, context);
  return outcome.verdict === 'equivalent'
    ? { ...outcome, distanceBound }
    : unknown('the permutations are not equal');
};
