// What must be proved of the formulas before a problem means anything: that they have values, and allow some input.
import type { InputError } from '../base/input-error.js';
import type { BooleanFunction } from '../circuit/boolean-function.js';
import type { Netlist } from '../circuit/netlist.js';
import { StepsBuilder } from '../circuit/steps.js';
import { withConstantOutputs, withOutputs } from './columns.js';
import { ZERO, type Problem } from './problem.js';

export interface Premise {
  /** Its witnesses are the inputs on which a condition holds. */
  readonly search: Problem;
  /** What is wrong if this input is found, or if there is none. */
  readonly objection: (input: Uint8Array | undefined) => InputError | undefined;
}

/** A problem whose sides differ just where the one output of `condition` is true, and `within` cares for the input. */
export function searchFor(condition: Netlist, within?: Problem): Problem {
  const { inputCount } = condition;
  const inputs = Int32Array.from({ length: inputCount + 1 }, (_, line) => (line < inputCount ? line : ZERO));
  const a = { steps: new StepsBuilder().build(inputs.length), inputs, outputs: Int32Array.of(inputCount) };
  const care: BooleanFunction[] =
    within?.care.map((body) => withOutputs(withConstantOutputs(body, '0', within), [within.outputCount])) ??
    [];
  return { inputCount, outputCount: 1, a, b: condition, care, comparison: 'function' };
}
