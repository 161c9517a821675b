import { withInputs, withOutputs } from '../problem/columns.js';
import { bodyOf, type BooleanFunction, type FunctionDesign } from '../circuit/boolean-function.js';
import { garbageLabel } from '../circuit/garbage-labels.js';
import type { Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { uniqueNamer } from '../base/unique-names.js';

/** The function to build: from a specification's free inputs to its kept outputs. */
export interface Target {
  readonly body: BooleanFunction;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** A method cannot build a function of this size. Another one may. */
export class TooLarge extends InputError {}

export function targetOf(design: FunctionDesign): Target {
  const { inputs, outputs } = design;
  const free = [...inputs.keys()].filter((column) => inputs[column].constant === undefined);
  const kept = [...outputs.keys()].filter((column) => !outputs[column].garbage);
  if (kept.length === 0) throw new InputError('the function has no output that is not garbage');
  const held = inputs.map(({ constant }) => constant);
  return {
    inputs: free.map((column) => inputs[column].label),
    outputs: kept.map((column) => outputs[column].label),
    body: withInputs(withOutputs(bodyOf(design), kept), free, held),
  };
}

/** Lines that have the inputs first, then constants 0; and the garbage first, then the outputs. */
export function standardLines({ inputs, outputs }: Target, width: number): Line[] {
  const garbage = width - outputs.length;
  const label = garbageLabel(outputs);
  return named(
    Array.from({ length: width }, (_, line) => ({
      ...(line < inputs.length ? { input: inputs[line] } : { input: '0', constant: 0 }),
      ...(line < garbage ? { output: label, garbage: true } : { output: outputs[line - garbage] }),
    })),
  );
}

/** The lines of a SPEC file that lays out its own embedding with constants or garbage. */
export function declaredLines({ inputs, outputs }: FunctionDesign): Line[] | undefined {
  const declares =
    inputs.some(({ constant }) => constant !== undefined) || outputs.some(({ garbage }) => garbage);
  if (!declares || inputs.length !== outputs.length) return undefined;
  return named(
    inputs.map(({ label, constant }, line) => ({
      input: label,
      output: outputs[line].label,
      ...(constant !== undefined && { constant }),
      ...(outputs[line].garbage && { garbage: true }),
    })),
  );
}

/** A line is named after its input, else after its output, where every format can take that name. */
function named(lines: readonly Omit<Line, 'name'>[]): Line[] {
  const unique = uniqueNamer();
  return lines.map((line, index) => {
    const label = line.constant === undefined ? line.input : line.garbage ? undefined : line.output;
    return { name: unique(label !== undefined && /^[a-z_]\w*$/i.test(label) ? label : `w${index}`), ...line };
  });
}
