import { statSync } from 'node:fs';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../circuit/input-error.js';
import type { FaultOptions } from '../faults/subject.js';
import { loadFaultTable, type FaultTable } from '../faults/table/fault-table.js';
import { looksLikeTable } from '../faults/table/table-file.js';
import { displayName, readBytes, readCircuit } from '../node/files.js';
import type { Invocation } from './command.js';
import { modelsOf, type FaultFlags } from './fault-options.js';

export interface TableFlags extends FaultFlags {
  readonly table?: string;
}

/** What a command works on. A saved table supplies the models and the mode that the flags leave out. */
export interface Operand {
  readonly circuit: Circuit;
  readonly table: FaultTable | undefined;
  readonly settings: Pick<FaultOptions, 'models' | 'freeConstants' | 'hideGarbage'>;
}

function isTable(path: string): boolean {
  if (/\.rft$/i.test(path)) return true;
  try {
    // A pipe can be read only once, so it is not looked into.
    return statSync(path).isFile() && looksLikeTable(readBytes(path));
  } catch {
    return false;
  }
}

/** Reads the first operand, a circuit or a saved table, and the table that `--table` names. */
export async function readOperand({
  args: [path],
  options,
  warn,
  job,
}: Invocation<TableFlags>): Promise<Operand> {
  const load = (file: string): FaultTable =>
    loadFaultTable(readBytes(file), { ...job(), file: displayName(file) });
  const saved = isTable(path) ? load(path) : undefined;
  if (saved && options.table)
    throw new InputError('this is a fault table already, so --table is not needed', { file: path });
  const circuit = saved?.circuit ?? (await readCircuit(path, warn));
  const table = options.table === undefined ? saved : load(options.table);
  const settings = {
    models: table && !options.model ? table.models : modelsOf(options),
    freeConstants: options.freeConstants ?? table?.freeConstants,
    hideGarbage: options.hideGarbage ?? table?.hideGarbage,
  };
  table?.checkMadeFor(circuit, settings);
  return { circuit, table, settings };
}
