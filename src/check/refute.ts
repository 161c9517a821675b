import type { Budget } from '../base/budget.js';
import { isDirect } from '../problem/comparison.js';
import { onBasisInputs } from '../problem/direct.js';
import type { Problem } from '../problem/problem.js';
import { sampleInputs, tryInputs } from './engines/states/random-stimuli.js';

/** Whether state vectors tell the sides apart on one of so many inputs. False proves nothing. */
export function refute(problem: Problem, inputs: number, budget: Budget): boolean {
  const sampled = isDirect(problem) ? problem : onBasisInputs(problem);
  return tryInputs(sampled, sampleInputs(sampled, inputs), budget) !== undefined;
}
