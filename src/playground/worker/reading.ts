// From bytes to an editor's text, and from that text to a design.
import { BudgetExceeded } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { formatAiger } from '../../formats/aiger-writer.js';
import { decodeText } from '../../formats/encoding.js';
import { detectAnyFormat, formatOfName, parseDesign, type InputFormat } from '../../formats/format-table.js';
import {
  isBinaryAiger,
  isNetlistFormat,
  parseNetlist,
  parseNetlistAs,
  type NetlistFormat,
} from '../../formats/netlist-formats.js';
import type { ParseOptions } from '../../formats/parse-options.js';
import { Failure, type Remark } from '../messages.js';
import { stemOf, type Slot, type TextFile } from '../workspace.js';

export interface DesignFile extends TextFile {
  readonly design: AnyDesign;
  readonly format: InputFormat | NetlistFormat;
}

/** Binary AIGER becomes its text form, which an editor can hold. */
export async function openFile(name: string, bytes: Uint8Array): Promise<TextFile> {
  if (!isBinaryAiger(bytes)) return { name, ...decodeText(bytes, name) };
  const { netlist } = await parseNetlist(bytes, { file: name });
  return { name: `${stemOf(name)}.aag`, text: new TextDecoder().decode(formatAiger(netlist, 'aag')) };
}

/** @param slot The editor whose lines the error's place counts. */
export function remarkOf(error: unknown, slot?: Slot): Remark {
  if (error instanceof Failure) return error.remark;
  if (error instanceof InputError) {
    const { line, column } = error.location;
    return { severity: 'error', reason: error.reason, message: error.message, slot, line, column };
  }
  const message =
    error instanceof BudgetExceeded ? error.message : `internal error, please report it: ${String(error)}`;
  return { severity: 'error', reason: message, message };
}

function include(): never {
  throw new InputError('the playground reads no second file, so paste its text in');
}

/** A name without an extension gets that of the format. */
export async function readDesign(
  file: TextFile,
  slot: Slot,
  options: Pick<ParseOptions, 'warn' | 'poll' | 'parameters'>,
): Promise<DesignFile> {
  try {
    const format = detectAnyFormat(file.text, file.name);
    if (format === 'verilog') {
      const cause =
        'Verilog needs Yosys, which the playground lacks: revdd convert makes BLIF or AIGER of it';
      throw new InputError(cause, { file: file.name });
    }
    const name = formatOfName(file.name) ? file.name : `${file.name}.${format === 'syrec' ? 'src' : format}`;
    const settings = { ...options, file: name, include };
    const design = isNetlistFormat(format)
      ? await parseNetlistAs(file.text, format, settings)
      : await parseDesign(file.text, { ...settings, format });
    return { ...file, name, design, format };
  } catch (error) {
    throw new Failure(remarkOf(error, slot));
  }
}
