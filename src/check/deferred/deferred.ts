// Ways to decide a simplified problem with deferred measurements, before channels are tried.
import { replayWitness } from '../../audit/replay.js';
import type { Budget } from '../../base/budget.js';
import { logicOf } from '../../circuit/steps.js';
import { countsPhase, sidesOf, sightsOf } from '../../problem/comparison.js';
import { isSide, type GateRange, type Problem, type Witness } from '../../problem/problem.js';
import type { Decision } from '../outcome.js';
import type { DecideOptions } from '../portfolio/attempt.js';
import { solve } from '../portfolio/policy.js';
import type { Way } from '../portfolio/restart.js';
import { cleanClaim } from './clean-claim.js';
import { differenceInBranches } from './sampling.js';

export { simplified } from './simplify.js';

/**
 * Where the claim fails on an input, either the outputs differ there, or a hidden wire tells that input from the
 * all-zero one. The claim may also fail for no fault of the sides, so a replay has to show which it is.
 */
async function witnessFrom(found: Witness, problem: Problem, budget: Budget): Promise<Witness | undefined> {
  if (found.kind === 'stretch') return undefined;
  const zeros = new Uint8Array(problem.inputCount);
  const isPair = found.kind === 'input' && countsPhase(problem) && found.input.includes(1);
  const witness = isPair ? ({ kind: 'phase', input: zeros, other: found.input } as const) : found;
  const replayed = await replayWitness(problem, witness, budget);
  return typeof replayed === 'string' ? undefined : replayed.witness;
}

/** A side that gives something of its input away is not one that keeps all of it. */
function leakWitness(problem: Problem, leaks: readonly (GateRange | undefined)[]): Witness | undefined {
  const { a, b, comparison, outputCount } = problem;
  if (!isSide(b) || comparison !== 'state' || sightsOf(problem).some((sight) => sight !== 'state')) return undefined;
  const whole = ({ steps }: typeof a): GateRange => ({ from: 0, to: (steps.gate.at(-1) ?? -1) + 1 });
  if (leaks[0] && b.steps.lines === outputCount) return { kind: 'stretch', a: leaks[0], b: whole(b) };
  return leaks[1] && a.steps.lines === outputCount ? { kind: 'stretch', a: whole(a), b: leaks[1] } : undefined;
}

/** @param leaks Those of the simplification. */
export function waysForDeferred(problem: Problem, leaks: readonly (GateRange | undefined)[], options: DecideOptions): Way[] {
  const byClaim: Way = async (budget) => {
    const claim = cleanClaim(problem, budget);
    const isBoolean = sidesOf(claim).every(({ steps }) => logicOf(steps) === 'boolean');
    const refuted = isBoolean ? undefined : byBranches(budget);
    if (refuted) return refuted;
    const decision = await solve(claim, 'all', { ...options, budget });
    if (decision.verdict !== 'not-equivalent') return decision.verdict === 'equivalent' ? decision : undefined;
    const witness = await witnessFrom(decision.witness, problem, budget);
    return witness ? { ...decision, witness } : isBoolean ? byBranches(budget) : undefined;
  };
  const byBranches = (budget: Budget): Decision | undefined => {
    if (!isSide(problem.b) || problem.care.length > 0 || (options.engine ?? 'auto') !== 'auto') return undefined;
    const witness = differenceInBranches(problem, budget) ?? leakWitness(problem, leaks);
    return witness && { verdict: 'not-equivalent', exact: false, witness, engine: 'branches' };
  };
  return [byClaim];
}
