import { evaluateFunction } from '../../../circuit/boolean-function.js';
import { sliceSteps } from '../../../circuit/steps.js';
import type { ComplexParts } from '../../../numbers/field.js';
import { FLOATING } from '../../../numbers/floating.js';
import {
  compareStates,
  differ,
  phaseBetween,
  type Comparison,
  type View,
} from '../../../simulate/compare-states.js';
import { StateVector } from '../../../simulate/state-vector.js';
import { isSide, startState, type Problem, type Side } from '../../../problem/problem.js';
import { driftOver } from '../../../numbers/tolerances.js';
import { caredOutputs, countsPhase, expectedSign, sidesOf } from '../../../problem/comparison.js';
import type { Pause } from '../../outcome.js';

/** How a problem's inputs are simulated. Entries differ if they are further apart than `margin`. */
export type Trial = Parameters<typeof compareStates>[1];

/** What one input shows. `phase` is there if relative phase counts on it and the outputs agree. */
export interface Observation {
  readonly outputs: Comparison;
  readonly phase?: [ComplexParts, ComplexParts];
}

/** More than rounding can move an amplitude over both circuits, so a larger difference is a real one. */
export function roundingMargin(problem: Problem): number {
  const touches = sidesOf(problem).reduce((sum, { steps }) => sum + steps.count + steps.controls.length, 0);
  return driftOver(touches);
}

/** Steps between two pauses of a simulation, until a step visits more amplitudes than this. */
const STEPS_PER_PAUSE = 16;
const SMALL_STATE = 32;
/** What an amplitude and a pause cost. */
const WORK_PER_AMPLITUDE = 2;
const WORK_PER_PAUSE = 64;

/** Runs both sides on one input. */
export function* observing(problem: Problem, input: Uint8Array, trial: Trial): Generator<Pause, Observation> {
  const { a, b, outputCount } = problem;
  const cared = caredOutputs(problem, input).flatMap((isCared, k) => (isCared ? [k] : []));
  if (cared.length === 0) return { outputs: 'same' };
  const total = a.steps.count + (isSide(b) ? b.steps.count : 0);

  function* run(side: Side, done: number): Generator<Pause, View<ComplexParts> | undefined> {
    const state = new StateVector(FLOATING, startState(side, input));
    for (let step = 0, stride = STEPS_PER_PAUSE; step < side.steps.count;) {
      const [before, end] = [state.work, Math.min(step + stride, side.steps.count)];
      if (!state.run(sliceSteps(side.steps, step, end), trial.budget, trial.maxAmplitudes)) return undefined;
      const work = state.work - before;
      if (work > SMALL_STATE * stride) stride = 1;
      step = end;
      yield { work: WORK_PER_AMPLITUDE * work + WORK_PER_PAUSE, share: (done + step) / total };
    }
    return { state, lines: cared.map((k) => side.outputs[k]) };
  }
  const listed = (values: string): View<ComplexParts> => ({
    state: new StateVector(
      FLOATING,
      Array.from(values, (value) => (value === '1' ? 1 : 0)),
    ),
    lines: cared,
  });

  const first = yield* run(a, 0);
  const second =
    first && (isSide(b) ? yield* run(b, a.steps.count) : listed(evaluateFunction(b, outputCount, input)));
  if (!first || !second) return { outputs: 'too-large' };
  const outputs = compareStates([first, second], trial);
  if (outputs !== 'same' || !countsPhase(problem) || cared.length < outputCount) return { outputs };
  const phase = phaseBetween([first, second]);
  if (phase && expectedSign(problem, input) < 0) phase[1] = FLOATING.negate(phase[1]);
  return { outputs, phase };
}

export function phasesDiffer({ phase: x }: Observation, { phase: y }: Observation, margin: number): boolean {
  return !!x && !!y && differ(FLOATING, FLOATING.multiply(x[0], y[1]), FLOATING.multiply(x[1], y[0]), margin);
}
