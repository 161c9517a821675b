// Decides a simplified problem with deferred measurements, where that can be done without channels.
import { replayWitness } from '../../audit/replay.js';
import type { Budget } from '../../base/budget.js';
import { logicOf } from '../../circuit/steps.js';
import { caredOutputs, countsPhase, sidesOf, sightsOf } from '../../problem/comparison.js';
import { isSide, type GateRange, type Problem, type Witness } from '../../problem/problem.js';
import type { Decision } from '../outcome.js';
import type { DecideOptions } from '../portfolio/attempt.js';
import { solve } from '../portfolio/policy.js';
import { cleanClaim } from './clean-claim.js';
import { differenceInBranches } from './sampling.js';

/**
 * Where the claim fails on an input, either the outputs differ there, or a hidden wire tells that input from the
 * anchor. The claim may also fail for no fault of the sides, so a replay has to show which it is.
 */
async function witnessFrom(
  found: Witness,
  anchor: Uint8Array,
  problem: Problem,
  budget: Budget,
): Promise<Witness | undefined> {
  if (found.kind === 'stretch') return undefined;
  const isPair =
    found.kind === 'input' && countsPhase(problem) && found.input.some((bit, k) => bit !== anchor[k]);
  const witness = isPair ? ({ kind: 'phase', input: anchor, other: found.input } as const) : found;
  const replayed = await replayWitness(problem, witness, budget);
  return typeof replayed === 'string' ? undefined : replayed.witness;
}

/** A side that gives something of its input away is not one that keeps all of it. */
function leakWitness(problem: Problem): Witness | undefined {
  const { a, b, comparison, outputCount } = problem;
  const leaks = problem.deferred?.leaks ?? [];
  if (!isSide(b) || comparison !== 'state' || sightsOf(problem).some((sight) => sight !== 'state'))
    return undefined;
  const whole = ({ steps }: typeof a): GateRange => ({ from: 0, to: (steps.gate.at(-1) ?? -1) + 1 });
  if (leaks[0] && b.steps.lines === outputCount) return { kind: 'stretch', a: leaks[0], b: whole(b) };
  return leaks[1] && a.steps.lines === outputCount
    ? { kind: 'stretch', a: whole(a), b: leaks[1] }
    : undefined;
}

function refutation(problem: Problem, { budget, engine = 'auto' }: DecideOptions): Decision | undefined {
  if (!isSide(problem.b) || problem.care.length > 0 || engine !== 'auto') return undefined;
  const witness = differenceInBranches(problem, budget) ?? leakWitness(problem);
  return witness && { verdict: 'not-equivalent', exact: false, witness, engine: 'branches' };
}

/** Undefined if neither single branches nor the claim that hidden wires end clean settle it. */
export async function decideDeferred(
  problem: Problem,
  options: DecideOptions,
  anchor: Uint8Array = new Uint8Array(problem.inputCount),
): Promise<Decision | undefined> {
  const claim = cleanClaim(problem, anchor, options.budget);
  // The Boolean engines refute as quickly as they prove.
  const isBoolean = sidesOf(claim).every(({ steps }) => logicOf(steps) === 'boolean');
  const early = isBoolean ? undefined : refutation(problem, options);
  if (early) return early;
  const decision = await solve(claim, 'all', options);
  if (decision.verdict !== 'not-equivalent') return decision.verdict === 'equivalent' ? decision : undefined;
  const witness = await witnessFrom(decision.witness, anchor, problem, options.budget);
  if (witness) return { ...decision, witness };
  const isCared = (input: Uint8Array): boolean => caredOutputs(problem, input).every(Boolean);
  // On an input that does not count, the hidden wires may end in any way.
  if (decision.witness.kind !== 'stretch' && !isCared(anchor) && isCared(decision.witness.input))
    return decideDeferred(problem, options, decision.witness.input);
  return isBoolean ? refutation(problem, options) : undefined;
}
