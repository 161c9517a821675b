import type { Line } from '../circuit/circuit.js';
import { garbageLabel } from '../circuit/garbage-labels.js';
import { InputError } from '../base/input-error.js';
import type { Specification } from '../circuit/specification.js';
import { inertComments, maskComments } from './interface-comments.js';
import { LIMITS, overLimit } from './limits.js';
import { quoteWord } from './line-scanner.js';
import type { Poll } from './parse-options.js';
import { headerLines } from './revlib-header.js';
import { TextBuilder } from './text-builder.js';

/** A function as an Espresso PLA, of the simplest type that says all of it. */
export function formatPla(spec: Specification, poll?: Poll): string {
  const { inputs, outputs, cubes } = spec;
  const hasDashes = cubes.some(({ output }) => output.includes('-'));
  const type = spec.unlisted === 'zero' ? 'fd' : hasDashes ? 'fdr' : 'fr';
  const labels = (columns: readonly { label: string }[]): string =>
    columns.map(({ label }) => ` ${quoteWord(label)}`).join('');
  const text = new TextBuilder(poll);
  text.addComments([...inertComments(spec.comments), ...maskComments(spec)]);
  text.addAll([
    `.i ${inputs.length}`,
    `.o ${outputs.length}`,
    `.ilb${labels(inputs)}`,
    `.ob${labels(outputs)}`,
  ]);
  if (type !== 'fd') text.add(`.type ${type}`);
  text.add(`.p ${cubes.length}`);
  for (const { input, output } of cubes)
    text.add(`${input} ${type === 'fd' ? output.replaceAll('~', '0') : output}`);
  text.add('.e');
  return text.finish();
}

/** In rising order of precedence. */
const VALUES = '~01-';

/** Refuses a truth table that is too large to write or to read back. */
export function checkTableSize(inputs: number, columns: number): void {
  const limit =
    2 ** inputs > LIMITS.rows ? 'rows' : 2 ** inputs * (columns + 2) > LIMITS.fileBytes && 'fileBytes';
  if (limit) throw new InputError(`a truth table of ${inputs} inputs is ${overLimit(limit)}`);
}

/** Each row's outputs as indexes into `VALUES`. The first input is the most significant bit of the row. */
function tabulate({ inputs, outputs: { length: width }, cubes }: Specification, poll?: Poll): Uint8Array {
  const table = new Uint8Array(2 ** inputs.length * width);
  let visits = 0;
  for (const { input, output } of cubes) {
    const ones = parseInt(`0${input.replaceAll('-', '0')}`, 2);
    const free = parseInt(`0${input.replaceAll('1', '0').replaceAll('-', '1')}`, 2);
    const values = Array.from(output, (character) => VALUES.indexOf(character));
    // Counts down through the subsets of the free bits.
    for (let bits = free, more = true; more; more = bits !== 0, bits = (bits - 1) & free) {
      if (++visits % 65536 === 0) poll?.();
      const at = (ones | bits) * width;
      for (let k = 0; k < width; k++) table[at + k] = Math.max(table[at + k], values[k]);
    }
  }
  return table;
}

/** A function as a RevLib SPEC file. Constant inputs or garbage outputs are added to make their numbers equal. */
export function formatSpec(spec: Specification, poll?: Poll): string {
  const { inputs, outputs } = spec;
  const width = Math.max(inputs.length, outputs.length);
  checkTableSize(width, width);
  const unused = {
    label: garbageLabel(outputs.map(({ label, garbage }) => (garbage ? undefined : label))),
    garbage: true,
  };
  const lines = Array.from({ length: width }, (_, i): Line => {
    const { label: input, constant } = inputs[i] ?? { label: '0', constant: 0 };
    const { label: output, garbage } = outputs[i] ?? unused;
    return { name: `x${i}`, input, output, constant, garbage };
  });
  const text = new TextBuilder(poll);
  text.addComments(spec.comments);
  text.addAll(['.version 2.0', ...headerLines({ lines }), '.begin']);
  const table = tabulate(spec, poll);
  const characters = VALUES.replace('~', spec.unlisted === 'zero' ? '0' : '-');
  for (let row = 0; row < 2 ** inputs.length; row++) {
    let values = '';
    for (let k = 0; k < outputs.length; k++) values += characters[table[row * outputs.length + k]];
    text.add(values.padEnd(width, '-'));
    for (let added = 1; added < 2 ** (width - inputs.length); added++) text.add('-'.repeat(width));
  }
  text.add('.end');
  return text.finish();
}
