import Complex from 'complex.js';
import { expect } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { InputError } from '../../src/base/input-error.js';
import { evaluateCover, type Specification } from '../../src/circuit/specification.js';
import { parseDesign, type InputFormat } from '../../src/formats/format-table.js';
import { runDense } from '../support/oracle.js';

type Files = Record<string, string>;

/** Reads `text` as the file `main`, which may include `files`. */
export async function read<Kind = Circuit>(format: InputFormat, text: string, files: Files = {}) {
  const warnings: string[] = [];
  const include = (file: string) => {
    const all: Files = { main: text, ...files };
    if (!Object.hasOwn(all, file)) throw new InputError('no such file');
    return { file, text: all[file] };
  };
  const design = await parseDesign(text, { format, file: 'main', include, warn: (m) => warnings.push(m) });
  return { design: design as Kind, warnings };
}

/** The error that a malformed text gives. */
export async function refusal(format: InputFormat, text: string, files?: Files): Promise<InputError> {
  const error = await read(format, text, files).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error as InputError;
}

/** Expects a refusal that gives the cause, and the number and the text of the line marked `»`. */
export async function expectRefusal(format: InputFormat, marked: string, cause: string) {
  const lines = marked.replace('»', '').split('\n');
  const index = marked.split('\n').findIndex((line) => line.includes('»'));
  const { reason, location } = await refusal(format, lines.join('\n'));
  expect(reason).toContain(cause);
  expect(location).toEqual({ file: 'main', line: index + 1, text: lines[index].trim() });
}

export function withoutSourceLines(circuit: Circuit): Circuit {
  return { ...circuit, gates: circuit.gates.map((gate) => ({ ...gate, sourceLine: undefined })) };
}

/** A circuit's matrix, column after column. Bit i of an index is line i. */
export function unitaryOf(circuit: Circuit): Complex[] {
  return Array.from({ length: 1 << circuit.lines.length }, (_, start) => runDense(circuit, start)).flat();
}

/** The largest difference between the entries of two matrices, once their global phases are aligned. */
export function distance(a: Complex[], b: Complex[]): number {
  if (a.length !== b.length) return Infinity;
  const overlap = a.reduce((sum, entry, i) => sum.add(entry.mul(b[i].conjugate())), Complex.ZERO);
  const phase = new Complex({ abs: 1, arg: overlap.arg() });
  return Math.max(...a.map((entry, i) => entry.sub(b[i].mul(phase)).abs()));
}

/** A function's outputs on every input, the first input being the most significant. */
export function rowsOf(spec: Specification): string[] {
  const { length } = spec.inputs;
  return Array.from({ length: 2 ** length }, (_, row) =>
    evaluateCover(
      spec,
      spec.outputs.length,
      spec.inputs.map((_, i) => (row >> (length - 1 - i)) & 1),
    ),
  );
}
