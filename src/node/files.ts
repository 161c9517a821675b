import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Design, type Specification } from '../circuit/specification.js';
import { decodeText, type DecodedText } from '../formats/encoding.js';
import {
  detectFormat,
  formatDesign,
  formatOfName,
  parseDesign,
  type InputFormat,
  TEXT_FORMATS,
} from '../formats/format-table.js';
import type { IncludedFile, ParseOptions, Poll } from '../formats/parse-options.js';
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

/** Reads a circuit or a function. Unless given, the format comes from the extension, then the content. */
export async function readDesignFile(path: string, warn?: Warn, given?: InputFormat): Promise<DesignFile> {
  const file = displayName(path);
  const { text, style } = readDecoded(path);
  const format = given ?? detectFormat(text, file);
  return {
    path,
    text,
    style,
    format,
    design: await parseDesign(text, { file, format, warn, include: includer(), poll }),
  };
}

/** Reads a circuit or a function from a file of any format. */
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
  if (/^(syrec|blif|aig|aag)$/.test(named)) {
    throw new InputError(`the extension must be one of ${TEXT_FORMATS.join(', ')}`, { file: path });
  }
  const format = TEXT_FORMATS.find((known) => known === named) ?? (isCircuit(design) ? 'real' : 'pla');
  writeAtomically(path, await formatDesign(design, format, undefined, warn));
}
