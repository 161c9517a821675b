import { evaluateCover } from '../../../circuit/specification.js';
import { sliceSteps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import type { Field } from '../../../numbers/field.js';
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
import { caredOutputs, countsPhase, sidesOf } from '../../../problem/comparison.js';
import { finish, type Pause } from '../../outcome.js';

/** How a problem's inputs are simulated. */
export interface Trial<T> {
  readonly field: Field<T>;
  /** Floating-point entries differ if they are further apart than this. */
  readonly margin: number;
  readonly maxAmplitudes: number;
  readonly budget: Budget;
}

/** What one input shows. `phase` is there if relative phase counts on it and the outputs agree. */
export interface Observation<T> {
  readonly outputs: Comparison;
  readonly phase?: [T, T];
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
export function observe<T>(problem: Problem, input: Uint8Array, trial: Trial<T>): Observation<T> {
  return finish(observing(problem, input, trial));
}

/** {@link observe}, with pauses. */
export function* observing<T>(
  problem: Problem,
  input: Uint8Array,
  trial: Trial<T>,
): Generator<Pause, Observation<T>> {
  const { a, b, outputCount } = problem;
  const cared = caredOutputs(problem, input).flatMap((isCared, k) => (isCared ? [k] : []));
  if (cared.length === 0) return { outputs: 'same' };
  const total = a.steps.count + (isSide(b) ? b.steps.count : 0);

  function* run(side: Side, done: number): Generator<Pause, View<T> | undefined> {
    const state = new StateVector(trial.field, startState(side, input));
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
  const listed = (values: string): View<T> => ({
    state: new StateVector(
      trial.field,
      Array.from(values, (value) => (value === '1' ? 1 : 0)),
    ),
    lines: cared,
  });

  const first = yield* run(a, 0);
  const second =
    first && (isSide(b) ? yield* run(b, a.steps.count) : listed(evaluateCover(b, outputCount, input)));
  if (!first || !second) return { outputs: 'too-large' };
  const outputs = compareStates([first, second], trial);
  if (outputs !== 'same' || !countsPhase(problem) || cared.length < outputCount) return { outputs };
  return { outputs, phase: phaseBetween([first, second]) };
}

export function phasesDiffer<T>(x: Observation<T>, y: Observation<T>, { field, margin }: Trial<T>): boolean {
  if (!x.phase || !y.phase) return false;
  return differ(
    field,
    field.multiply(x.phase[0], y.phase[1]),
    field.multiply(x.phase[1], y.phase[0]),
    margin,
  );
}
