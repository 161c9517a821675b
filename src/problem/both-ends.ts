// A wrong angle in a Fourier transform spreads the output over too many basis states to list. But the circuit is
// small in the middle, both on its way from the input and on its way back from the output that it should give.
import { invertSteps, sliceSteps } from '../circuit/steps.js';
import { caredOutputs, sightsOf } from './comparison.js';
import { ONE, startState, ZERO, type Problem, type Side } from './problem.js';

/** A run is turned round where one of its entangled groups passes this many amplitudes. */
export const AMPLITUDES_AT_TURN = 16;

/** Whether the problem sees the state of all of a side's lines on an input. */
export function seesWholeState(problem: Problem, side: Side, input: Uint8Array): boolean {
  return (
    side.steps.lines === problem.outputCount &&
    sightsOf(problem).every((sight) => sight === 'state') &&
    caredOutputs(problem, input).every(Boolean)
  );
}

/**
 * Whether a side takes `input` to `outputs`, as a problem without inputs: its steps before `step` against the inverse
 * of the others. The two states are as far apart as the outputs are. Every line must be an output.
 */
export function meetingAt(
  side: Side,
  step: number,
  input: Uint8Array,
  outputs: ArrayLike<number>,
): Problem & { readonly b: Side } {
  const { steps } = side;
  const lines = Int32Array.from(side.inputs.keys());
  const end = new Uint8Array(steps.lines);
  side.outputs.forEach((line, k) => (end[line] = outputs[k]));
  const held = (values: Uint8Array): Int32Array => Int32Array.from(values, (value) => (value ? ONE : ZERO));
  return {
    inputCount: 0,
    outputCount: steps.lines,
    a: { steps: sliceSteps(steps, 0, step), inputs: held(startState(side, input)), outputs: lines },
    b: { steps: invertSteps(sliceSteps(steps, step, steps.count)), inputs: held(end), outputs: lines },
    care: [],
    comparison: 'function',
  };
}
