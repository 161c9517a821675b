import type { Budget } from '../../../base/budget.js';
import type { Unitary } from '../../../numbers/unitary.js';
import type { Side } from '../../../problem/problem.js';
import { withoutCnotRuns } from '../swaps.js';
import { addSteps, onDemand, SumTooLarge } from './elementary.js';
import { PathSum, type PlainPhases } from './path-sum.js';

/** Doubles add angles of a few turns without rounding if they are multiples of 2^-40. */
function addsExactly({ theta, phi, lambda, gamma }: Unitary): boolean {
  return [theta, phi, lambda, gamma].every(
    (angle) => Math.abs(angle) < 256 && Number.isInteger(angle * 2 ** 40),
  );
}

/**
 * A compiled circuit turned back into Toffoli gates, exactly; undefined if it is no permutation, or does not
 * show it. With `keepsPhase` there are diagonal gates too, where a phase is left over.
 */
export function asToffolis(routed: Side, keepsPhase: boolean, budget: Budget): Side | undefined {
  if (!routed.steps.unitaries.every(addsExactly)) return undefined;
  const { steps, inputs, outputs } = withoutCnotRuns(routed);
  const ordered = onDemand(steps, budget);
  const lift = (plainPhases: PlainPhases): Side | undefined => {
    let sum: PathSum | undefined;
    try {
      addSteps((sum = new PathSum(steps.lines, plainPhases, budget)), ordered, budget);
    } catch (error) {
      if (!(error instanceof SumTooLarge)) throw error;
      return sum?.hasCarriedPhases ? lift('split off') : undefined;
    }
    const permutation = sum.finish();
    if (!permutation) return undefined;
    return { steps: sum.toffolis.build(), inputs, outputs: outputs.map((line) => permutation[line]) };
  };
  return lift(keepsPhase ? 'carry' : 'drop');
}
