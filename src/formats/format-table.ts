import { isNetlistFormat, netlistFormatOfContent, type NetlistFormat } from './netlist-formats.js';
import type { Circuit } from '../circuit/circuit.js';
import { markConsistent } from '../circuit/cube-conflict.js';
import { requireUnitary } from '../circuit/dynamic.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Design, type Specification } from '../circuit/specification.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { normalizeText } from './encoding.js';
import { lossesOf } from './losses.js';
import type { ParseOptions, Poll } from './parse-options.js';
import { parsePla } from './pla-reader.js';
import { parseReal } from './real-reader.js';
import { parseSpec } from './spec-reader.js';

/** The formats that revdd reads. `qasm` is OpenQASM 2 or 3. */
export type InputFormat = 'real' | 'tfc' | 'qc' | 'qasm' | 'syrec' | 'pla' | 'spec';

/** The formats that revdd writes and reads back. `qasm` is OpenQASM 3. */
export type TextFormat = 'real' | 'tfc' | 'qc' | 'qasm' | 'qasm2' | 'pla' | 'spec';

/** Options of {@link parseDesign}. */
export interface ParseDesignOptions extends ParseOptions {
  /** By default it comes from the extension of `file`, and else from the text. */
  readonly format?: InputFormat;
}

type Reader = (text: string, options: ParseOptions) => Design | Promise<Design>;
type Writer<Kind> = (design: Kind, poll?: Poll, warn?: ParseOptions['warn']) => Promise<string>;

// All but RevLib's readers are loaded on demand, which keeps a command's start-up short.
const READERS: Readonly<Record<InputFormat, Reader>> = {
  real: parseReal,
  tfc: async (text, options) => (await import('./maslov-reader.js')).parseTfc(text, options),
  qc: async (text, options) => (await import('./maslov-reader.js')).parseQc(text, options),
  qasm: async (text, options) => (await import('./qasm/reader.js')).parseQasm(text, options),
  syrec: async (text, options) => (await import('./syrec/reader.js')).parseSyrec(text, options),
  pla: parsePla,
  spec: parseSpec,
};

const CIRCUIT_WRITERS = new Map<string, Writer<Circuit>>([
  ['real', async (circuit, poll) => (await import('./real-writer.js')).formatReal(circuit, poll)],
  ['tfc', async (circuit, poll) => (await import('./maslov-writer.js')).formatTfc(circuit, poll)],
  ['qc', async (circuit, poll) => (await import('./maslov-writer.js')).formatQc(circuit, poll)],
  [
    'qasm',
    async (circuit, poll, warn) => (await import('./qasm/writer.js')).formatQasm(circuit, 3, poll, warn),
  ],
  [
    'qasm2',
    async (circuit, poll, warn) => (await import('./qasm/writer.js')).formatQasm(circuit, 2, poll, warn),
  ],
]);

const FUNCTION_WRITERS = new Map<string, Writer<Specification>>([
  ['pla', async (spec, poll) => (await import('./function-writers.js')).formatPla(spec, poll)],
  ['spec', async (spec, poll) => (await import('./function-writers.js')).formatSpec(spec, poll)],
]);

export const INPUT_FORMATS = Object.keys(READERS) as InputFormat[];
export const TEXT_FORMATS = [...CIRCUIT_WRITERS.keys(), ...FUNCTION_WRITERS.keys()] as TextFormat[];

const EXTENSIONS = new Map([
  ['src', 'syrec'],
  ['qasm3', 'qasm'],
  ['v', 'verilog'],
  ['sv', 'verilog'],
]);

/** What a file's extension says of its format, whether or not revdd has such a format. */
export function formatOfName(file = ''): string {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '';
  return EXTENSIONS.get(extension) ?? extension;
}

/** How much of a file is searched for signs of its format. A header may hold a million names. */
const HEAD_LENGTH = 1 << 25;

/** The first that matches decides. */
const SIGNATURES: readonly (readonly [InputFormat, RegExp])[] = [
  ['spec', /^[ \t]*\.begin\b.*\n(?:[ \t]*(?:#.*)?\n){0,99}[ \t]*[01-][01 -]*(?:#.*)?$/im],
  ['real', /^[ \t]*\.(?:numvars|variables)\s/im],
  ['tfc', /^[ \t]*\.v[ \t][^#\n]*,/im],
  ['qc', /^[ \t]*\.v\s/im],
  ['pla', /^[ \t]*\.i[ \t]+\d/im],
  ['qasm', /^[ \t]*(?:openqasm\s|qreg\s|qubit\b|include[ \t]*")/im],
  ['syrec', /^[ \t]*module\s+\w+\s*\(/im],
];

function formatOfContent(text: string): InputFormat | NetlistFormat | undefined {
  const normalized = normalizeText(text.slice(0, HEAD_LENGTH));
  const format = SIGNATURES.find(([, pattern]) => pattern.test(normalized))?.[0];
  return format && format !== 'syrec' ? format : (netlistFormatOfContent(normalized) ?? format);
}

/** By the extension, and else by the content. */
export function detectAnyFormat(text: string, file?: string): InputFormat | NetlistFormat {
  const named = formatOfName(file).replace(/^qasm2$/, 'qasm');
  // A netlist's extension yields to content that is plainly something else.
  const isAsNamed =
    named === 'verilog'
      ? /\bmodule\b/.test(text)
      : named === 'blif' && netlistFormatOfContent(text) === named;
  const format =
    INPUT_FORMATS.find((known) => known === named) ?? (isAsNamed ? undefined : formatOfContent(text));
  if (format) return format;
  if (!/\S/.test(text)) throw new InputError('the file is empty', { file });
  if (isNetlistFormat(named)) return named;
  throw new InputError(
    'this is not a .real, TFC, QC, OpenQASM, SyReC, PLA, SPEC, AIGER, BLIF or Verilog file',
    { file },
  );
}

export function netlistRefused(file?: string): InputError {
  return new InputError(
    'this is a netlist, which cannot be used here (revdd synth builds a circuit from one)',
    { file },
  );
}

export function detectFormat(text: string, file?: string): InputFormat {
  const format = detectAnyFormat(text, file);
  if (isNetlistFormat(format)) throw netlistRefused(file);
  return format;
}

/**
 * Reads a circuit or a function from the text of a file.
 * @throws {@link InputError} with the line and the cause, if the text is malformed or over a limit.
 */
export async function parseDesign(text: string, options: ParseDesignOptions = {}): Promise<Design> {
  const format = options.format ?? detectFormat(text, options.file);
  if (!INPUT_FORMATS.includes(format)) throw new InputError(`revdd reads no format called '${format}'`);
  try {
    const design = await READERS[format](text, options);
    if (!isCircuit(design)) markConsistent(design);
    return design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const likely = formatOfContent(text) ?? format;
    if (likely === format) throw error;
    throw new InputError(`${error.reason} (read as ${format}, but it looks like ${likely})`, error.location);
  }
}

/**
 * Writes a circuit in a circuit format, or a function as a PLA or a SPEC file.
 * @param poll Is called now and then, and may throw to stop the work.
 * @param warn Is told what the format cannot hold, such as measurements.
 * @throws {@link InputError} if the format cannot express the design.
 */
export async function formatDesign(
  design: Design,
  format: TextFormat,
  poll?: Poll,
  warn?: (message: string) => void,
): Promise<string> {
  requireWellFormed({ design }, { dynamic: true });
  if (!format.startsWith('qasm')) requireUnitary(design, `the format '${format}'`);
  if (!TEXT_FORMATS.includes(format)) throw new InputError(`revdd writes no format called '${format}'`);
  const text = isCircuit(design)
    ? await CIRCUIT_WRITERS.get(format)?.(design, poll, warn)
    : await FUNCTION_WRITERS.get(format)?.(design, poll);
  if (text && isCircuit(design)) for (const loss of lossesOf(design, format)) warn?.(loss);
  if (text) return text;
  throw new InputError(
    isCircuit(design)
      ? `'${format}' holds a function, not a circuit (revdd convert writes a circuit's truth table)`
      : `'${format}' holds a circuit, not a function (revdd synth builds one)`,
  );
}
