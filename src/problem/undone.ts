import { AND, type Netlist } from '../circuit/netlist.js';
import { StepsBuilder } from '../circuit/steps.js';
import { NOT, unitary } from '../numbers/unitary.js';
import { withConstantOutputs, withOutputs } from './columns.js';
import { sightsOf } from './comparison.js';
import { ZERO, type Problem, type Side } from './problem.js';

const Z = unitary(0, 0, 1);

/**
 * A circuit with hidden lines against an expectation, as two circuits, which is what engines for channels take.
 * The first keeps a copy of its input, and from that undoes the expected outputs and sign. It then does nothing,
 * as the second, just if the hidden lines have learnt nothing of the input. The outputs must be known to be right
 * on basis inputs. Witnesses hold for both problems.
 */
export function withExpectationUndone(problem: Problem): Problem {
  const { inputCount, outputCount, a } = problem;
  const { size, kind, left, right, outputs, phase = 0 } = problem.b as Netlist;
  const lineOf = (node: number): number => a.steps.lines + node;
  const builder = new StepsBuilder(a.steps.count);
  const flip = (target: number, ...edges: number[]): void => {
    for (const edge of edges) builder.addControl((lineOf(edge >> 1) << 1) | (edge & 1));
    builder.add(target, NOT, -1);
  };
  const compute = (node: number): void => {
    if (kind[node] === AND) flip(lineOf(node), left[node], right[node]);
    else for (const edge of [left[node], right[node]]) flip(lineOf(node), edge);
  };
  a.inputs.forEach((input, line) => {
    if (input < 0) return;
    builder.addControl(line << 1);
    builder.add(lineOf(input + 1), NOT, -1);
  });
  for (let step = 0; step < a.steps.count; step++) builder.copy(a.steps, step);
  for (let node = inputCount + 1; node < size; node++) compute(node);
  const sights = sightsOf(problem);
  a.outputs.forEach((line, k) => sights[k] === 'state' && flip(line, outputs[k]));
  builder.add(lineOf(phase >> 1), Z, -1);
  for (let node = size - 1; node > inputCount; node--) compute(node);

  const inputs = Int32Array.from({ length: inputCount }, (_, input) => input);
  const undone: Side = {
    steps: builder.build(lineOf(size)),
    inputs: Int32Array.from([...a.inputs, ...new Array<number>(size).fill(ZERO)]),
    outputs: inputs.map((input) => lineOf(input + 1)),
  };
  const idle: Side = { steps: new StepsBuilder().build(inputCount), inputs, outputs: inputs };
  const columns = new Array<number>(inputCount).fill(outputCount);
  const care = problem.care.map((body) => withOutputs(withConstantOutputs(body, '0', problem), columns));
  return { inputCount, outputCount: inputCount, a: undone, b: idle, care, comparison: 'state' };
}
