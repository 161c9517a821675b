// The rows of a manifest for a job other than `check`. Each option of the job is a column.
import { InvalidArgumentError, type Command, type Option } from 'commander';
import {
  readManifestTable,
  type ManifestCells,
  type ManifestSource,
} from '../../node/batch/manifest-table.js';
import type { ManifestRow, PairOptions } from '../../node/batch/manifest.js';
import type { Setting } from '../../node/batch/option-words.js';
import { rowOptions } from './job-command.js';

/** A row with its own options alone. */
export interface JobRow extends ManifestRow {
  /** The flags whose cell says no. */
  readonly denied?: readonly string[];
}

export function takesTwoFiles({ registeredArguments }: Command): boolean {
  return registeredArguments.length > 1;
}

/** A wrong value stops the run before it starts, as it does on the command line. */
function checked(cells: ManifestCells, option: Option | undefined, [name, value]: Setting): Setting {
  if (value === undefined) return [name];
  if (option?.argChoices) return [name, cells.oneOf(name, option.argChoices, value)];
  // pandas writes 4.0 in a column with empty cells.
  const isWhole = option?.parseArg && /^\d+([.,]0+|(\.\d+)?e\+\d+)$/i.test(value);
  const plain = isWhole ? String(Number(value.replace(',', '.'))) : value;
  try {
    option?.parseArg?.(plain, undefined);
  } catch (error) {
    if (error instanceof InvalidArgumentError) cells.fail(`${name}: '${value}' is invalid. ${error.message}`);
    throw error;
  }
  return [name, plain];
}

/** Rows without a name get an empty one. */
export function parseJobManifest(
  text: string,
  job: Command,
  limits: PairOptions,
  source: ManifestSource,
): JobRow[] {
  const options = new Map(rowOptions(job).map((option) => [option.name(), option]));
  const layout = {
    columns: takesTwoFiles(job) ? ['b'] : [],
    options: new Map([...options].map(([name, { required }]) => [name, required])),
    partners: [],
  };
  return readManifestTable(text, layout, source, (cells, index) => ({
    index,
    line: cells.line,
    name: cells.text('name') ?? '',
    job: job.name(),
    a: cells.a,
    b: cells.text('b') ?? '',
    spec: null,
    expected: 'done',
    options: { ...limits, timeout: cells.timeout() ?? limits.timeout },
    flags: cells.settings.map((setting) => checked(cells, options.get(setting[0]), setting)),
    denied: cells.denied,
  }));
}
