// Refutes a circuit that should give a basis state by running it from both ends. See problem/both-ends.ts.
import type { Budget } from '../../../base/budget.js';
import { evaluateFunction } from '../../../circuit/boolean-function.js';
import { sliceSteps } from '../../../circuit/steps.js';
import { EXACT } from '../../../numbers/cyclotomic.js';
import { WeightOverflow, type Field } from '../../../numbers/field.js';
import { FLOATING } from '../../../numbers/floating.js';
import { AMPLITUDES_AT_TURN, meetingAt, seesWholeState } from '../../../problem/both-ends.js';
import { hasExactAngles, sidesOf } from '../../../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../../../problem/problem.js';
import { compareStates, type Comparison, type View } from '../../../simulate/compare-states.js';
import { StateVector } from '../../../simulate/state-vector.js';
import { unknown, type Engine } from '../../outcome.js';
import { roundingMargin } from './observation.js';
import { sampleInputs } from './random-stimuli.js';

const INPUTS = 32;
const MAX_AMPLITUDES = 1 << 8;

/** A side's outputs if they are 0 or 1, or else the step up to which its state is small. */
function reach(side: Side, input: Uint8Array, budget: Budget): { outputs?: number[]; step?: number } {
  const state = new StateVector(FLOATING, startState(side, input));
  for (let step = 0; step < side.steps.count; step++)
    if (!state.run(sliceSteps(side.steps, step, step + 1), budget, AMPLITUDES_AT_TURN)) return { step };
  if (side.outputs.some((line) => state.factorOf[line])) return { step: side.steps.count };
  return { outputs: Array.from(side.outputs, (line) => state.values[line]) };
}

function compareIn<T>(field: Field<T>, meeting: Problem, margin: number, budget: Budget): Comparison {
  const views: View<T>[] = [];
  for (const side of sidesOf(meeting)) {
    const state = new StateVector(field, startState(side, []));
    if (!state.run(side.steps, budget, MAX_AMPLITUDES)) return 'too-large';
    views.push({ state, lines: [...side.outputs] });
  }
  return compareStates([views[0], views[1]], { margin, maxAmplitudes: MAX_AMPLITUDES, budget });
}

/** In floating point, and again exactly if that shows nothing: the finest angles of 32 bits are below its margin. */
function compareAt(meeting: Problem, problem: Problem, budget: Budget): Comparison {
  const seen = compareIn(FLOATING, meeting, roundingMargin(problem), budget);
  if (seen !== 'same' || !hasExactAngles(problem)) return seen;
  try {
    return compareIn(EXACT, meeting, 0, budget);
  } catch (error) {
    if (error instanceof WeightOverflow) return 'too-large';
    throw error;
  }
}

export const fromBothEnds: Engine = (problem, { budget }) => {
  const { b, outputCount } = problem;
  const sides = sidesOf(problem);
  for (const input of sampleInputs(problem, INPUTS)) {
    const runs = sides.map((side) => reach(side, input, budget));
    if (!isSide(b)) runs.push({ outputs: Array.from(evaluateFunction(b, outputCount, input), Number) });
    const outputs = runs.find((run) => run.outputs)?.outputs;
    if (!outputs) break;
    const stuck = runs.findIndex(({ step }) => step !== undefined);
    if (stuck < 0 || !seesWholeState(problem, sides[stuck], input)) continue;
    const seen = compareAt(meetingAt(sides[stuck], runs[stuck].step ?? 0, input, outputs), problem, budget);
    if (seen === 'too-large') break;
    if (seen === 'different')
      return { verdict: 'not-equivalent', exact: hasExactAngles(problem), witness: { kind: 'input', input } };
  }
  return unknown('no run from both ends shows a difference');
};
