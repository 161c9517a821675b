// The files that hold patterns: for the simulator, as tests, and with a device's responses.
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { InputError } from '../../base/input-error.js';
import { countFaultLines } from '../../circuit/fault-lines.js';
import { Signals } from '../../circuit/signals.js';
import { checkObservations, type Observation } from '../../faults/diagnosis/observations.js';
import { checkPattern } from '../../faults/patterns.js';
import { patternWith, type Subject } from '../../faults/subject.js';
import type { ParseOptions } from '../../formats/parse-options.js';
import { isSim, parseSim, type PatternFile } from '../../formats/sim-reader.js';
import { readBitTable } from './bit-table.js';
import type { Side } from './headings.js';

/** Reads the patterns for `design` from a RevLib SIM file or from a table. */
export function parsePatterns(text: string, design: AnyDesign, options: ParseOptions = {}): PatternFile {
  if (isSim(text)) return parseSim(text, design, options);
  const signals = new Signals(design);
  const lines = signals.inputLines.map(({ name, input, constant }) => ({
    name,
    label: input,
    preset: constant?.toString(),
  }));
  const rows = readBitTable(text, [{ role: 'input', lines, layouts: signals.layouts }], options);
  if (rows.length === 0)
    throw new InputError('the file is empty, or holds no pattern', { file: options.file, line: 1 });
  for (const { bits, location } of rows) {
    signals.layout(bits[0], (cause) => {
      throw new InputError(cause, location);
    });
  }
  return { patterns: rows.map(({ bits }) => bits[0]), initial: {} };
}

function inputsOf({ circuit, held, inputs }: Subject): Side {
  const lines = circuit.lines.map(({ name, input }, line) => ({
    name,
    label: input,
    preset: held[line]?.toString(),
  }));
  return { role: 'input', lines, layouts: [[...lines.keys()], inputs] };
}

function outputsOf({ circuit, observed }: Subject): Side {
  const seen = new Set(observed);
  const lines = circuit.lines.map(({ name, output }, line) => ({
    name,
    label: output,
    preset: seen.has(line) ? undefined : '-',
  }));
  return { role: 'output', lines, layouts: [[...lines.keys()], observed] };
}

function withConstants(subject: Subject, bits: string): string {
  return bits.length === subject.inputs.length ? patternWith(subject, (input) => bits[input]) : bits;
}

/** The patterns of a tests file, over all lines. */
export function parseTests(subject: Subject, text: string, options: ParseOptions = {}): string[] {
  return readBitTable(text, [inputsOf(subject)], options).map(({ bits, location }) => {
    const pattern = withConstants(subject, bits[0]);
    checkPattern(subject, pattern, location);
    return pattern;
  });
}

/** The columns for lines that `inject` added to the circuit, by the heading that `simulate` prints. */
function injectedColumns({ circuit }: Subject, text: string): number {
  const labels = /^\W*# out: (.*)/im.exec(text)?.[1].match(/[^\s(),;"]+/g) ?? [];
  const extra = labels.length - circuit.lines.length;
  return extra > 0 && extra <= countFaultLines(labels) ? extra : 0;
}

/** The observations of a responses file. */
export function parseResponses(subject: Subject, text: string, options: ParseOptions = {}): Observation[] {
  const rows = readBitTable(text, [inputsOf(subject), outputsOf(subject)], options);
  const [width, injected] = [subject.held.length, injectedColumns(subject, text)];
  const seen = (bits: string): string => (bits.length === width + injected ? bits.slice(0, width) : bits);
  return checkObservations(
    subject,
    rows.map(({ bits: [input, output] }) => ({
      input: withConstants(subject, seen(input)),
      output: seen(output),
    })),
    rows.map(({ location }) => location),
  );
}
