import {
  isNetlistDesign,
  type AnyDesign,
  type FunctionDesign,
  type NetlistDesign,
} from '../circuit/boolean-function.js';
import {
  isBinaryAiger,
  isNetlistFormat,
  parseNetlistAs,
  type NetlistFormat,
  type Yosys,
} from '../formats/netlist-formats.js';
import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Design, type Specification } from '../circuit/specification.js';
import { decodeText, type DecodedText } from '../formats/encoding.js';
import {
  detectAnyFormat,
  formatDesign,
  formatOfName,
  netlistRefused,
  parseDesign,
  TEXT_FORMATS,
  type InputFormat,
} from '../formats/format-table.js';
import type { IncludedFile, NetlistOptions, ParseOptions, Poll } from '../formats/parse-options.js';
import { writeAtomically } from './atomic-write.js';
import { displayName, readBytes } from './read-bytes.js';

export { isStandardOutput, writeAtomically } from './atomic-write.js';
export { displayName, readBytes, watchReads } from './read-bytes.js';

/** Takes a warning about a file that is read all the same. */
export type Warn = (message: string) => void;

/** A design with the text that it was read from. `encodeText(text, style)` saves that text the same way. */
export interface DesignFile extends DecodedText {
  readonly design: Design;
  readonly format: InputFormat;
  readonly path: string;
}

export interface CircuitFile extends DesignFile {
  readonly design: Circuit;
}

let poll: Poll | undefined;
let includeGuard: ((path: string) => void) | undefined;

/**
 * Makes every later reading of a design call `limit` now and then, so that a command's limits hold there
 * too. Writing is not limited: a job that runs out of time may still have its best result to save.
 */
export function limitFileWork(limit: Poll): void {
  poll = limit;
}

/** Shows `guard` every module and included file from now on, before it is read. */
export function guardIncludes(guard: (path: string) => void): void {
  includeGuard = guard;
}

function readDecoded(path: string): DecodedText {
  return decodeText(readBytes(path, poll), displayName(path), poll);
}

/** A file's text in any encoding, with `\n` for every line end. `-` is standard input. */
export function readText(path: string): string {
  return readDecoded(path).text;
}

/** Finds included files beside the file that names them, and calls each by the first path that led to it. */
export function includer(): ParseOptions['include'] {
  const seen = new Map<string, IncludedFile>();
  return (name, from = '.') => {
    const beside = isAbsolute(name) ? name : join(dirname(from), name);
    const file = beside === '-' ? './-' : beside;
    includeGuard?.(file);
    const text = readText(file);
    const identity = realpathSync(file);
    const included = seen.get(identity) ?? { file, text };
    seen.set(identity, included);
    return included;
  };
}

/** A file that is read and recognised, and not yet parsed. */
type Source =
  | (DecodedText & { readonly format: InputFormat })
  | { readonly format: NetlistFormat; readonly content: string | Uint8Array };

/** Unless given, the format comes from the extension, then the content. */
function readSource(path: string, given?: InputFormat | NetlistFormat): Source {
  const file = displayName(path);
  const bytes = readBytes(path, poll);
  if (isBinaryAiger(bytes)) return { format: 'aig', content: bytes };
  const decoded = decodeText(bytes, file, poll);
  const format = given ?? detectAnyFormat(decoded.text, file);
  return isNetlistFormat(format) ? { format, content: decoded.text } : { ...decoded, format };
}

function parseOptionsFor(path: string, warn?: Warn): ParseOptions {
  return { file: displayName(path), warn, include: includer(), poll };
}

/** Reads a circuit or a specification. */
export async function readDesignFile(path: string, warn?: Warn): Promise<DesignFile> {
  const source = readSource(path);
  if ('content' in source) throw netlistRefused(displayName(path));
  const design = await parseDesign(source.text, { ...parseOptionsFor(path, warn), format: source.format });
  return { ...source, path, design };
}

/** Reads a circuit, a specification or a netlist. */
export async function readAnyFile(
  path: string,
  warn?: Warn,
  {
    top,
    from,
    parameters,
  }: Pick<NetlistOptions, 'top' | 'parameters'> & { readonly from?: InputFormat | NetlistFormat } = {},
): Promise<{ readonly design: AnyDesign; readonly format: InputFormat | NetlistFormat }> {
  const source = readSource(path, from);
  const options = parseOptionsFor(path, warn);
  const yosys: Yosys = async (...job) =>
    (await import('./yosys.js')).yosysFor(displayName(path), poll)(...job);
  const design =
    'content' in source
      ? await parseNetlistAs(source.content, source.format, { ...options, top }, yosys)
      : await parseDesign(source.text, { ...options, parameters, format: source.format });
  return { design, format: source.format };
}

/** @param top The module or model of a netlist. */
export async function readAnyDesign(
  path: string,
  warn?: Warn,
  top?: string,
  parameters?: boolean,
): Promise<AnyDesign> {
  return (await readAnyFile(path, warn, { top, parameters })).design;
}

/**
 * Reads a combinational netlist from an AIGER, BLIF or Verilog file. Verilog needs Yosys: on the PATH, or as the
 * package `@yowasp/yosys`.
 * @param top The module or model. By default the one module that no other uses, or the first model.
 */
export async function readNetlist(path: string, warn?: Warn, top?: string): Promise<NetlistDesign> {
  const design = await readAnyDesign(path, warn, top);
  if (isNetlistDesign(design)) return design;
  throw new InputError('this is not an AIGER, BLIF or Verilog file', { file: displayName(path) });
}

/** Reads a specification or a netlist. */
export async function readFunction(path: string, warn?: Warn, top?: string): Promise<FunctionDesign> {
  const design = await readAnyDesign(path, warn, top);
  if (!isCircuit(design)) return design;
  throw new InputError('this is a circuit, but a PLA or a SPEC file is needed here, or a netlist', {
    file: displayName(path),
  });
}

/** Reads a circuit or a specification from a file of any format. {@link readNetlist} reads the others. */
export async function readDesign(path: string, warn?: Warn): Promise<Design> {
  return (await readDesignFile(path, warn)).design;
}

/** {@link readDesignFile} where a function is refused. */
export async function readCircuitFile(path: string, warn?: Warn): Promise<CircuitFile> {
  const { design, ...file } = await readDesignFile(path, warn);
  if (isCircuit(design)) return { ...file, design };
  const cause = 'this is a function, but a circuit is needed here (revdd synth builds one)';
  throw new InputError(cause, { file: displayName(path) });
}

/** Reads a circuit from a file of any format. */
export async function readCircuit(path: string, warn?: Warn): Promise<Circuit> {
  return (await readCircuitFile(path, warn)).design;
}

/** Reads a PLA or a SPEC file. */
export async function readSpecification(path: string, warn?: Warn): Promise<Specification> {
  const design = await readDesign(path, warn);
  if (!isCircuit(design)) return design;
  throw new InputError('this is a circuit, but a PLA or a SPEC file is needed here', {
    file: displayName(path),
  });
}

/** Writes a design in the format that the extension names; without one, as `.real` or as a PLA. */
export async function writeDesign(
  path: string,
  design: Design,
  warn?: (message: string) => void,
): Promise<void> {
  const named = formatOfName(path);
  if (/^(syrec|blif|aig|aag|verilog)$/.test(named)) {
    throw new InputError(`the extension must be one of ${TEXT_FORMATS.join(', ')}`, { file: path });
  }
  const format = TEXT_FORMATS.find((known) => known === named) ?? (isCircuit(design) ? 'real' : 'pla');
  writeAtomically(path, await formatDesign(design, format, undefined, warn));
}
