import type { Budget } from '../base/budget.js';
import type { NetlistDesign } from '../circuit/boolean-function.js';
import type { Cube, Specification } from '../circuit/specification.js';
import { checkTableSize } from '../formats/function-writers.js';
import { rowInput } from '../formats/spec-reader.js';
import { BLOCK_PATTERNS } from '../simulate/block.js';
import { responderOf } from '../simulate/responses.js';

/** A netlist's truth table, with a row for each input. */
export function tableOfNetlist(design: NetlistDesign, budget: Budget): Specification {
  const { inputs, outputs, comments } = design;
  checkTableSize(inputs.length, inputs.length + outputs.length);
  const respond = responderOf(design, budget, 0);
  const cubes: Cube[] = [];
  for (const rows = 2 ** inputs.length; cubes.length < rows;) {
    const length = Math.min(BLOCK_PATTERNS, rows - cubes.length);
    const patterns = Array.from({ length }, (_, offset) => rowInput(cubes.length + offset, inputs.length));
    const responses = respond(patterns.map((pattern) => Uint8Array.from(pattern, Number)));
    cubes.push(...responses.map(({ output }, k) => ({ input: patterns[k], output })));
  }
  return { inputs, outputs, cubes, unlisted: 'zero', comments };
}
