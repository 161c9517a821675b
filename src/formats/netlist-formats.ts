import { InputError } from '../base/input-error.js';
import { designOfNetlist, type NetlistDesign } from '../circuit/boolean-function.js';
import type { Netlist } from '../circuit/netlist.js';
import { decodeText, normalizeText } from './encoding.js';
import type { Yosys } from './netlist/verilog-reader.js';
import type { NetlistOptions } from './parse-options.js';

export type { Yosys, YosysRun } from './netlist/verilog-reader.js';

/** The formats of netlists. `aig` is binary AIGER, and `aag` its text form. */
export type NetlistFormat = 'aig' | 'aag' | 'blif' | 'verilog';

export const NETLIST_FORMATS: readonly NetlistFormat[] = ['aig', 'aag', 'blif', 'verilog'];

export function isNetlistFormat(format: string): format is NetlistFormat {
  return NETLIST_FORMATS.some((known) => known === format);
}

export function isBinaryAiger(bytes: Uint8Array): boolean {
  return /^aig \d/.test(String.fromCharCode(...bytes.subarray(0, 5)));
}

/** The first that matches decides. A SyReC module starts like one of Verilog, but has no `endmodule`. */
const SIGNATURES: readonly (readonly [NetlistFormat, RegExp])[] = [
  ['aag', /^\s*aag\s+\d/i],
  ['aig', /^aig \d/],
  ['blif', /^[ \t]*\.(?:model|names|subckt)\s/im],
  ['verilog', /^(?:(?!\/\/)[^\n])*\bendmodule\b/m],
];

/** @param text With `\n` for every line end. */
export function netlistFormatOfContent(text: string): NetlistFormat | undefined {
  return SIGNATURES.find(
    ([format, pattern]) => (format !== 'verilog' || text.includes('endmodule')) && pattern.test(text),
  )?.[0];
}

/** @param content Binary AIGER, or text with `\n` for every line end. */
async function read(
  content: string | Uint8Array,
  format: NetlistFormat,
  options: NetlistOptions,
  yosys?: Yosys,
): Promise<Netlist> {
  if (typeof content !== 'string' || format === 'aig' || format === 'aag') {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    if (typeof content === 'string' && isBinaryAiger(bytes))
      throw new InputError('binary AIGER must be given as bytes, and not as text', { file: options.file });
    return (await import('./netlist/aiger-reader.js')).parseAiger(bytes, options);
  }
  if (format === 'blif') return (await import('./netlist/blif-reader.js')).parseBlif(content, options);
  if (yosys) return (await import('./netlist/verilog-reader.js')).parseVerilog(content, options, yosys);
  throw new InputError('Verilog needs Yosys, so only readNetlist takes it', { file: options.file });
}

/** A netlist whose format is known. */
export async function parseNetlistAs(
  content: string | Uint8Array,
  format: NetlistFormat,
  options: NetlistOptions,
  yosys?: Yosys,
): Promise<NetlistDesign> {
  return designOfNetlist(await read(content, format, options, yosys));
}

/**
 * Reads a combinational netlist from an AIGER or a BLIF file. Binary AIGER must come as bytes.
 * @throws {@link InputError} with the place and the cause, if it is malformed, sequential or over a limit.
 */
export async function parseNetlist(
  data: string | Uint8Array,
  options: NetlistOptions = {},
): Promise<NetlistDesign> {
  const { file, poll } = options;
  if (typeof data !== 'string' && isBinaryAiger(data)) return parseNetlistAs(data, 'aig', options);
  const text = typeof data === 'string' ? normalizeText(data, poll) : decodeText(data, file, poll).text;
  const format = netlistFormatOfContent(text);
  if (format) return parseNetlistAs(text, format, options);
  throw new InputError('this is not an AIGER or a BLIF file', { file });
}
