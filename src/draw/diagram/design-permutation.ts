import type { AnyDesign } from '../../circuit/boolean-function.js';
import { rowInput } from '../../formats/spec-reader.js';
import { InputError } from '../../base/input-error.js';
import { isCircuit } from '../../circuit/specification.js';
import { truthTableOf } from '../../convert/truth-table.js';
import type { Budget } from '../../base/budget.js';
import { MAX_POINTS } from '../../pidd/kernel.js';
import { responderOf } from '../../simulate/responses.js';

const MOST_LINES = Math.log2(MAX_POINTS);
const ADVICE = 'revdd synth builds a circuit for it';

/**
 * The image of each pattern over all lines, read as a binary number with the first line most significant.
 * @throws InputError if the design is no permutation, or is too wide to list.
 */
export function permutationOf(design: AnyDesign, budget: Budget): Int32Array {
  const width = (isCircuit(design) ? design.lines : design.inputs).length;
  if (!isCircuit(design) && design.outputs.length !== width) {
    const counts = `${width} and ${design.outputs.length}`;
    throw new InputError(`a reversible function has as many inputs as outputs, not ${counts}; ${ADVICE}`);
  }
  if (width > MOST_LINES) {
    throw new InputError(`a permutation is listed for up to ${MOST_LINES} lines, and there are ${width}`);
  }
  const table = isCircuit(design)
    ? truthTableOf({ lines: design.lines.map(({ name }) => ({ name })), gates: design.gates }, true, budget)
    : design;
  const patterns = Array.from({ length: 2 ** width }, (_, point) => rowInput(point, width));
  const respond = responderOf(table, budget, 0);
  const responses = respond(patterns.map((pattern) => Uint8Array.from(pattern, Number)));
  const sources = new Map<string, string>();
  return Int32Array.from(responses, ({ output }, point) => {
    const [input, earlier] = [patterns[point], sources.get(output)];
    if (output.includes('-')) throw new InputError(`input ${input} has a don't-care output; ${ADVICE}`);
    if (earlier) throw new InputError(`inputs ${earlier} and ${input} both give ${output}; ${ADVICE}`);
    sources.set(output, input);
    return parseInt(output, 2);
  });
}
