import type { Command } from 'commander';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { faultPlace, parseFault } from '../faults/models/fault-names.js';
import type { FaultModel } from '../faults/models/fault.js';
import { MODEL_NAMES, modelsNamed } from '../faults/models/model-table.js';
import type { TestMode } from '../faults/subject.js';
import { displayName } from '../node/files.js';
import { grouped } from '../base/wording.js';
import { addProblemOptions } from './problem-options.js';
import { columns } from './text.js';

/** The options that the fault commands share. */
export interface FaultFlags extends TestMode {
  readonly model?: readonly string[];
}

/** Text lists stop here; `--json` has the rest. */
const MAX_LISTED = 20;

/** A parser for an option that may be repeated. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addFaultOptions(command: Command): Command {
  return addProblemOptions(command, 'constants', 'garbage')
    .option('-m, --model <models>', `fault models, separated by commas: ${MODEL_NAMES.join(', ')}`, repeated)
    .option('--free-constants', 'drive the constant lines too')
    .option('--hide-garbage', 'leave the garbage outputs unobserved, as --garbage does too');
}

export function modelsOf({ model }: FaultFlags): FaultModel[] {
  if (!model) throw new InputError(`--model is needed: one or more of ${MODEL_NAMES.join(', ')}`);
  return modelsNamed(model.flatMap((names) => names.split(/[,\s]+/)).filter((name) => name !== ''));
}

export function modeText({ freeConstants, hideGarbage }: TestMode): string {
  return `constants ${freeConstants ? 'driven' : 'held'}, garbage ${hideGarbage ? 'hidden' : 'observed'}`;
}

/** The first items, indented, and how many of `total` that leaves out. */
export function firstFew<T>(
  items: readonly T[],
  total: number | bigint,
  show: (items: readonly T[]) => readonly string[],
  limit = MAX_LISTED,
): string[] {
  const lines = show(items.slice(0, limit)).map((line) => `  ${line}`);
  const more = BigInt(total) - BigInt(lines.length);
  return more > 0n ? [...lines, `  and ${grouped(more)} more`] : lines;
}

/** A heading, and the first of `total` faults with their places. Nothing if there are none. */
export function faultLines(
  heading: string,
  circuit: Circuit,
  names: readonly string[],
  total: bigint,
): string[] {
  const show = (shown: readonly string[]): string[] =>
    columns(shown.map((name) => [name, faultPlace(circuit, parseFault(circuit, name))]));
  return total > 0n ? [heading, ...firstFew(names, total, show)] : [];
}

/** Runs a job on a circuit, and names its file in an error that points at one of its lines. */
export async function inFile<T>(path: string, job: () => T | Promise<T>): Promise<T> {
  try {
    return await job();
  } catch (error) {
    if (!(error instanceof InputError) || error.location.file || error.location.line === undefined)
      throw error;
    throw new InputError(error.reason, { ...error.location, file: displayName(path) });
  }
}
