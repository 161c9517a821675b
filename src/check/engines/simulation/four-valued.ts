// The engines' plain simulator, for one input at a time.
import { evaluateFunction } from '../../../circuit/boolean-function.js';
import { V_DAGGER } from '../../../numbers/unitary.js';
import { isSide, startState, type Problem, type Side } from '../../../problem/problem.js';
import { differsOn, NEEDS_AMPLITUDES, type Outcome } from '../../outcome.js';
import { caredOutputs } from '../../../problem/comparison.js';

/** The states V^k·|0⟩. */
const STATE_NAMES = ['0', 'V0', '1', 'V1'];

/** Each compared output's state; undefined if the run leaves four-valued logic. */
function runSide(side: Side, input: Uint8Array): string[] | undefined {
  const { count, operation, target, controlStart, controls } = side.steps;
  const state = startState(side, input).map((value) => 2 * value);
  for (let step = 0; step < count; step++) {
    if (operation[step] > V_DAGGER) return undefined;
    let fires = true;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      const value = state[controls[c] >> 1];
      if (value & 1) return undefined;
      if (value >> 1 === (controls[c] & 1)) fires = false;
    }
    if (fires) state[target[step]] = (state[target[step]] + operation[step]) & 3;
  }
  return Array.from(side.outputs, (line) => STATE_NAMES[state[line]]);
}

/** One compared output on one input. A specification's don't-care is `-`. */
export interface ReplayedOutput {
  readonly a: string;
  readonly b: string;
  readonly differs: boolean;
}

/** Both sides' outputs on one input; undefined if that needs amplitudes. */
export function replay(problem: Problem, input: Uint8Array): ReplayedOutput[] | undefined {
  const a = runSide(problem.a, input);
  const b = isSide(problem.b)
    ? runSide(problem.b, input)
    : evaluateFunction(problem.b, problem.outputCount, input);
  if (!a || !b) return undefined;
  return caredOutputs(problem, input).map((cared, k) => ({
    a: a[k],
    b: b[k],
    differs: cared && a[k] !== b[k],
  }));
}

/** The outcome for an input on which a four-valued engine saw a difference or a halfway control. */
export function outcomeOn(problem: Problem, input: Uint8Array): Outcome {
  return replay(problem, input) ? differsOn(input) : NEEDS_AMPLITUDES;
}
