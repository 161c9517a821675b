// The audit of counterexamples. It shares no simulator and no gate matrix with the engines that find them.
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { caredOutputs, countsPhase, hasExactAngles, sidesOf, statesPhases } from '../problem/comparison.js';
import type { Problem } from '../problem/problem.js';
import type { InputWitness, Replay } from './finding.js';
import { replayFourValued } from './four-valued.js';

/** Arbitrary angles tend to entangle all lines. On more than these, plain arrays are much quicker at that. */
const MOST_NARROW_LINES = 6;
/** On up to so many lines, a step on plain arrays takes less than the bookkeeping of blocks, which long circuits feel. */
const MOST_SMALL_LINES = 10;
const MANY_STEPS = 400;
/** Wider circuits can have states that amplitudes take seconds to give up on. */
const MOST_DENSE_LINES = 20;
/** Where rotations are known to cancel, the round trip comes first on more lines than this. */
const MOST_QUICK_LINES = 12;
/** States up to this size are replayed in about the time of a round trip, and tell more. */
const FEW_AMPLITUDES = 1 << 10;
/** A verdict that is already proved waits no longer than this for a second opinion. */
const SECONDS_TO_CONFIRM = 3;

function unlessExceeded<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

function suitsPlainArrays(problem: Problem): boolean {
  const { lines } = problem.a.steps;
  const isLong = sidesOf(problem).some(({ steps }) => steps.count > MANY_STEPS);
  return (lines > MOST_NARROW_LINES && !hasExactAngles(problem)) || (lines <= MOST_SMALL_LINES && isLong);
}

function countsSuperposition(problem: Problem, input: Uint8Array, other: Uint8Array): boolean {
  return (
    countsPhase(problem) &&
    statesPhases(problem) &&
    input.some((value, k) => value !== other[k]) &&
    [input, other].every((each) => caredOutputs(problem, each).every(Boolean))
  );
}

/** Runs both sides on a witness, and tells whether they differ as the problem compares them. */
export async function replayWitness(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
): Promise<Replay> {
  if (witness.kind === 'phase' && !countsSuperposition(problem, witness.input, witness.other))
    return 'refuted';
  const plain = witness.kind === 'input' ? replayFourValued(problem, witness.input) : undefined;
  if (plain) return plain;
  if (suitsPlainArrays(problem)) {
    const { replayDensely } = await import('./dense.js');
    const dense = unlessExceeded(() => replayDensely(problem, witness, budget));
    if (dense) return dense;
  }
  const { replayWithAmplitudes } = await import('./amplitudes.js');
  const withStates = (most?: number): Replay =>
    unlessExceeded(() => replayWithAmplitudes(problem, witness, budget, most)) ?? 'too-large';
  const isWide = problem.a.steps.lines > (witness.residue ? MOST_QUICK_LINES : MOST_DENSE_LINES);
  const first = withStates(isWide ? FEW_AMPLITUDES : undefined);
  if (first !== 'too-large') return first;
  const { replayAsProducts } = await import('./products.js');
  const products = unlessExceeded(() => replayAsProducts(problem, witness, budget));
  if (products) return products;
  const { replayFromBothEnds } = await import('./both-ends.js');
  const met = unlessExceeded(
    () => witness.kind === 'input' && replayFromBothEnds(problem, witness.input, budget),
  );
  if (met) return met;
  const { replayRoundTrip } = await import('./round-trip.js');
  const found = unlessExceeded(() => replayRoundTrip(problem, witness, budget));
  if (found && found.lowerBound > (problem.tolerance ?? 0)) return found;
  const last = isWide ? withStates() : first;
  return last === 'too-large' ? (found ?? last) : last;
}

/** Whether the audit too finds that two circuits differ, where it has no state to run. False proves nothing. */
export async function confirmsDifference(problem: Problem, budget: Budget): Promise<boolean> {
  const { roundTripDiffers } = await import('./round-trip.js');
  return (
    unlessExceeded(() => roundTripDiffers(problem, budget.part({ timeout: SECONDS_TO_CONFIRM }))) ?? false
  );
}
