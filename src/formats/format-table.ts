import { InputError } from '../circuit/input-error.js';
import { isCircuit, type Design } from '../circuit/specification.js';
import type { ParseOptions } from './parse-options.js';
import { parsePla } from './pla-reader.js';
import { parseReal } from './real-reader.js';
import { parseSpec } from './spec-reader.js';

/** The file formats that revdd reads. */
export type Format = 'real' | 'pla' | 'spec';

type Reader = (text: string, options: ParseOptions) => Design | Promise<Design>;

const READERS: Readonly<Record<Format, Reader>> = { real: parseReal, pla: parsePla, spec: parseSpec };

export function formatOfName(file = ''): Format | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(READERS, extension) ? (extension as Format) : undefined;
}

export function detectFormat(text: string, file?: string): Format {
  const named = formatOfName(file);
  if (named) return named;
  if (/^[ \t]*\.i[ \t]+\d/im.test(text)) return 'pla';
  return /^[ \t]*\.begin\s+[01-]+\s/im.test(text) ? 'spec' : 'real';
}

export async function parseDesign(
  text: string,
  options: ParseOptions & { format?: Format } = {},
): Promise<Design> {
  return READERS[options.format ?? detectFormat(text, options.file)](text, options);
}

export async function formatDesign(design: Design, format: Format): Promise<string> {
  if (!isCircuit(design) || format !== 'real') throw new InputError(`cannot write this as ${format}`);
  return (await import('./real-writer.js')).formatReal(design);
}
