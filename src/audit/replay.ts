// The audit of counterexamples. It shares no simulator and no gate matrix with the engines that find them.
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { caredOutputs, countsPhase } from '../problem/comparison.js';
import { isSide, type Problem } from '../problem/problem.js';
import type { InputWitness, Replay } from './finding.js';
import { replayFourValued } from './four-valued.js';

function countsSuperposition(problem: Problem, input: Uint8Array, other: Uint8Array): boolean {
  return (
    countsPhase(problem) &&
    isSide(problem.b) &&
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
  const { replayWithAmplitudes } = await import('./amplitudes.js');
  try {
    return replayWithAmplitudes(problem, witness, budget);
  } catch (error) {
    if (error instanceof BudgetExceeded) return 'too-large';
    throw error;
  }
}
