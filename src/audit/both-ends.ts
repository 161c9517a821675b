// Replay of a side whose output is too entangled to list, where the other's is a basis state.
import type { Budget } from '../base/budget.js';
import { evaluateFunction } from '../circuit/boolean-function.js';
import { sliceSteps } from '../circuit/steps.js';
import { FLOATING } from '../numbers/floating.js';
import { AMPLITUDES_AT_TURN, meetingAt, seesWholeState } from '../problem/both-ends.js';
import { sidesOf } from '../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../problem/problem.js';
import { replayWithAmplitudes } from './amplitudes.js';
import type { Finding } from './finding.js';
import { State, TooLarge } from './state.js';

const MAX_AMPLITUDES = 1 << 12;

/** A side's outputs, with `?` for one that is not 0 or 1; or the step at which its state stops being small. */
function runWhileSmall(side: Side, input: Uint8Array, budget: Budget): string | number {
  const arithmetic = { field: FLOATING, margin: 0, maxAmplitudes: AMPLITUDES_AT_TURN, budget };
  const state = new State(arithmetic, startState(side, input));
  let step = 0;
  try {
    for (; step < side.steps.count; step++) state.run(sliceSteps(side.steps, step, step + 1));
  } catch (error) {
    if (error instanceof TooLarge) return step;
    throw error;
  }
  return Array.from(side.outputs, (line) => (state.blockOf[line] ? '?' : state.values[line])).join('');
}

/** Undefined if this way shows no difference. */
export function replayFromBothEnds(problem: Problem, input: Uint8Array, budget: Budget): Finding | undefined {
  const sides = sidesOf(problem);
  const runs = sides.map((side) => runWhileSmall(side, input, budget));
  if (!isSide(problem.b)) runs.push(evaluateFunction(problem.b, problem.outputCount, input));
  const stuck = runs.findIndex((run) => typeof run === 'number');
  const [step, bits] = [runs[stuck], runs[1 - stuck]];
  if (typeof step !== 'number' || typeof bits !== 'string' || /[^01]/.test(bits)) return undefined;
  if (!seesWholeState(problem, sides[stuck], input)) return undefined;
  const meeting = meetingAt(sides[stuck], step, input, Array.from(bits, Number));
  const found = replayWithAmplitudes(
    meeting,
    { kind: 'input', input: new Uint8Array() },
    budget,
    MAX_AMPLITUDES,
  );
  if (typeof found === 'string') return undefined;
  return { ...found, witness: { kind: 'input', input }, outputs: [] };
}
