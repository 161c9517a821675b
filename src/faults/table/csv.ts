import { InputError } from '../../base/input-error.js';
import { range } from '../../base/range.js';
import { faultName } from '../models/fault-names.js';
import { inputNumber } from '../some-inputs.js';
import type { Subject } from '../subject.js';
import type { TableContents } from './contents.js';

/** Spreadsheets take 16,384 columns and about a million rows. */
const MAX_INPUTS = 13;
const MAX_ROWS = 1_000_000;
const MAX_CELLS = 20_000_000;

/** A name starts with its model, so no spreadsheet reads it as a formula. */
const quoted = (name: string): string => (/^[\w:-]+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`);

/** A row for each fault and a column for each input, with 1 where it detects the fault. */
export function formatCsv({ list, rows }: TableContents, subject: Subject): string {
  const { faults, classes } = list;
  const inputs = subject.inputs.length;
  if (
    classes.length > 0 ||
    inputs > MAX_INPUTS ||
    faults.length > Math.min(MAX_ROWS, MAX_CELLS / 2 ** inputs)
  ) {
    const size =
      classes.length > 0 ? 'faults that are held by class' : `${faults.length} rows of 2^${inputs} inputs`;
    throw new InputError(`a table with ${size} is too large for CSV; save it under another extension`);
  }
  const patterns = range(2 ** inputs).map((column) => inputNumber(subject, column));
  const columns = patterns.map((pattern) => rows.store.holding(pattern));
  // The prefix keeps a spreadsheet from reading a pattern as a number and dropping its leading zeros.
  const lines = [['fault', ...patterns.map((pattern) => `in_${pattern}`)].join()];
  faults.forEach((fault, i) => {
    const set = rows.setOf[i];
    const cells = columns.map((holds) => Number(set >= 0 && holds(set)));
    lines.push(`${quoted(faultName(subject.circuit, fault))},${cells.join()}`);
  });
  return `${lines.join('\n')}\n`;
}
