import { InputError } from '../base/input-error.js';
import { isNetlist } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { control, toffoli, type Control, type Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import { standardLines, TooLarge, type Target } from './target.js';

/**
 * The cover as it is written: a line for each product, and an OR of those for each output. It grows only
 * as the file does, so it also builds the functions that have no small BDD or ESOP.
 */
export function sopCircuit(target: Target, budget: Budget): Circuit {
  const { inputs, outputs, body } = target;
  if (isNetlist(body))
    throw new InputError("the method 'sop' needs a cover; 'xag' builds a netlist as it is written");
  const products = body.cubes.filter(({ output }) => output.includes('1'));
  const firstOutput = inputs.length + products.length;
  if (firstOutput + outputs.length > LIMITS.lines) throw new TooLarge(`the circuit is ${overLimit('lines')}`);
  const noneHolds = outputs.map((): Control[] => []);
  const gates = products.map(({ input, output }, index): Gate => {
    budget.poll();
    const line = inputs.length + index;
    noneHolds.forEach((controls, k) => output[k] === '1' && controls.push(control(line, false)));
    return toffoli(
      [...input].flatMap((mark, i) => (mark === '-' ? [] : control(i, mark === '1'))),
      line,
    );
  });
  noneHolds.forEach((controls, k) => {
    if (controls.length > 0) gates.push(toffoli(controls, firstOutput + k), toffoli([], firstOutput + k));
  });
  return { lines: standardLines(target, firstOutput + outputs.length), gates };
}
