import { statSync } from 'node:fs';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { hidesGarbage, type FaultOptions, type TestMode } from '../faults/subject.js';
import { loadFaultTable, type FaultTable } from '../faults/table/fault-table.js';
import { looksLikeTable } from '../faults/table/table-file.js';
import { displayName, readBytes, readCircuit } from '../node/files.js';
import { redeclared } from '../problem/redeclared.js';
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

export function isTable(path: string): boolean {
  if (/\.rft$/i.test(path)) return true;
  try {
    // A pipe can be read only once, so it is not looked into.
    return statSync(path).isFile() && looksLikeTable(readBytes(path));
  } catch {
    return false;
  }
}

/** Reads the first operand, a circuit or a saved table, and the table that `--table` names. */
export async function readSubject({
  args: [path],
  options,
  warn,
  job,
}: Invocation<TableFlags>): Promise<Omit<Operand, 'settings'> & { readonly mode: TestMode }> {
  const load = (file: string): FaultTable =>
    loadFaultTable(readBytes(file), { ...job(), file: displayName(file) });
  const saved = isTable(path) ? load(path) : undefined;
  if (saved && options.table)
    throw new InputError('this is a fault table already, so --table is not needed', { file: path });
  const circuit = redeclared(saved?.circuit ?? (await readCircuit(path, warn)), options);
  const table = options.table === undefined ? saved : load(options.table);
  const mode = {
    freeConstants: options.freeConstants ?? table?.freeConstants,
    hideGarbage: hidesGarbage(options) ?? table?.hideGarbage,
  };
  return { circuit, table, mode };
}

/** {@link readSubject}, with the models to work on. */
export async function readOperand(run: Invocation<TableFlags>): Promise<Operand> {
  const { circuit, table, mode } = await readSubject(run);
  const settings = { models: table && !run.options.model ? table.models : modelsOf(run.options), ...mode };
  table?.checkMadeFor(circuit, settings);
  return { circuit, table, settings };
}
