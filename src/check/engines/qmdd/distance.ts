import { invertSteps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { stepsToQmdd } from '../../../encode/qmdd.js';
import type { Problem } from '../../../problem/problem.js';
import { normBound } from '../../../qmdd/entries.js';
import { QmddKernel } from '../../../qmdd/kernel.js';
import { allowedInputs } from './verdicts.js';
import { layOut, type CircuitLayout } from './layout.js';
import { roundingMargin } from '../states/observation.js';

/** Phases tried around the circle, and again around the best of each round. */
const PHASES = 8;
const ROUNDS = 12;

/**
 * An upper bound on the trace distance of two circuits' outputs, over all input states: one on the norm of
 * B⁻¹A − e^(iφ), for the best φ found. Every line of the problem is an output.
 */
export function distanceBound(problem: Problem, budget: Budget): number {
  const { a, b, constants, levels } = layOut(problem) as CircuitLayout;
  const kernel = new QmddKernel({ exact: false, budget });
  const allowed = allowedInputs(kernel, constants);
  const forth = kernel.multiply(stepsToQmdd(kernel, a), allowed);
  const miter = kernel.multiply(stepsToQmdd(kernel, invertSteps(b)), forth);
  const boundAt = (phase: number): number => {
    const factor = kernel.weights.of({ re: Math.cos(phase), im: Math.sin(phase) });
    return normBound(kernel, kernel.subtract(miter, kernel.scale(allowed, factor)));
  };
  let best = { phase: 0, bound: Infinity };
  for (let round = 0, step = Math.PI / PHASES; round < ROUNDS; round++, step /= PHASES / 2) {
    const centre = best.phase;
    for (let i = -PHASES; i <= PHASES; i++) {
      const bound = boundAt(centre + i * step);
      if (bound < best.bound) best = { phase: centre + i * step, bound };
    }
  }
  // The margin is on a column, and the norm is at most the root of the sum of their squares.
  return best.bound + roundingMargin(problem) * 2 ** (levels / 2);
}
