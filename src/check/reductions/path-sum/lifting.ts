import { logicOf, type Steps } from '../../../circuit/steps.js';
import { NOT, type Unitary } from '../../../numbers/unitary.js';
import type { Budget } from '../../../base/budget.js';
import { isSide, type Problem, type Side } from '../../../problem/problem.js';
import { PathSum, SumTooLarge } from './path-sum.js';
import { hasExactAngles, sidesOf, countsPhase } from '../../../problem/comparison.js';
import { inOrderOf, WHEN_NEEDED } from '../reorder.js';
import { withoutCnotRuns } from '../swaps.js';
import { withSides, type Reduction } from '../reduction.js';

/** Doubles add angles of a few turns without rounding if they are multiples of 2^-40. */
function addsExactly({ theta, phi, lambda, gamma }: Unitary): boolean {
  return [theta, phi, lambda, gamma].every(
    (angle) => Math.abs(angle) < 256 && Number.isInteger(angle * 2 ** 40),
  );
}

/** A unitary is e^(i(γ − θ/2)) · P(φ + π/2) · H · P(θ) · H · P(λ − π/2), and common ones are less. */
function addUnitary(
  sum: PathSum,
  { theta, phi, lambda, gamma }: Unitary,
  controls: number[],
  target: number,
): void {
  const onOne = [...controls, target << 1];
  if (controls.length === 0 && Math.abs(theta % 1) === 0.5) {
    const isBackwards = ((theta % 2) + 2) % 2 > 1;
    sum.turn(onOne, isBackwards ? lambda : lambda + 1);
    sum.hadamard(target);
    sum.turn(onOne, isBackwards ? phi + 1 : phi);
    sum.rename(target);
    return;
  }
  sum.turn(controls, gamma - theta / 2);
  if (theta % 2 === 0) return sum.turn(onOne, phi + lambda);
  sum.turn(onOne, lambda - 0.5);
  if (theta % 1 === 0) sum.not(controls, target);
  else {
    sum.hadamard(target);
    sum.turn(onOne, theta);
    sum.hadamard(target);
  }
  sum.turn(onOne, phi + 0.5);
}

/**
 * The steps in an order that finishes one compiled gate before it starts the next: each waits until a
 * Hadamard gate needs it. Compilers write gates layer by layer, which interleaves them all.
 */
function onDemand(steps: Steps, budget: Budget): Steps {
  const branches = steps.unitaries.map(({ theta }) => theta % 1 !== 0);
  return inOrderOf(
    steps,
    steps.operation.map((operation, step) => (branches[operation] ? step : WHEN_NEEDED)),
    budget,
  );
}

function sumOf(steps: Steps, keepsPhase: boolean, budget: Budget): PathSum {
  const sum = new PathSum(steps.lines, keepsPhase, budget);
  for (let step = 0; step < steps.count; step++) {
    if ((step & 255) === 0) budget.poll();
    const controls = [...steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1])];
    sum.gate = steps.gate[step];
    if (steps.operation[step] === NOT) sum.not(controls, steps.target[step]);
    else addUnitary(sum, steps.unitaries[steps.operation[step]], controls, steps.target[step]);
  }
  return sum;
}

function asToffolis(routed: Side, keepsPhase: boolean, budget: Budget): Side | undefined {
  const { steps, inputs, outputs } = withoutCnotRuns(routed);
  if (!steps.unitaries.every(addsExactly)) return undefined;
  try {
    const sum = sumOf(onDemand(steps, budget), keepsPhase, budget);
    const permutation = sum.finish();
    return (
      permutation && {
        steps: sum.toffolis.build(),
        inputs,
        outputs: outputs.map((line) => permutation[line]),
      }
    );
  } catch (error) {
    if (error instanceof SumTooLarge) return undefined;
    throw error;
  }
}

/**
 * The same question with compiled circuits turned back into Toffoli gates, exactly; undefined
 * if a side is no permutation, or does not show it. V gates are lifted only if there is nothing else to lift.
 */
export function asToffoliCircuits(problem: Problem, budget: Budget): Reduction | undefined {
  const logics = sidesOf(problem).map(({ steps }) => logicOf(steps));
  const hardest = logics.includes('quantum') ? 'quantum' : 'four-valued';
  if (!logics.includes(hardest) || !hasExactAngles(problem)) return undefined;
  const plain = (side: Side): Side | undefined =>
    logicOf(side.steps) === hardest ? asToffolis(side, countsPhase(problem), budget) : side;
  const a = plain(problem.a);
  const b = a && (isSide(problem.b) ? plain(problem.b) : problem.b);
  return b && withSides(problem, a, b);
}
