// Results without a `comparison` were decided when any garbage hid phase, measurements did not count and the
// readers of quantum programs skipped some statements. The release number does not tell them from today's.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isClassical } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { decodeText } from '../../formats/encoding.js';
import { parseReal } from '../../formats/real-reader.js';
import type { RowResult } from './outcome.js';

function isBooleanCircuit(path: string): boolean {
  try {
    return isClassical(parseReal(decodeText(readFileSync(path)).text));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Whether a stored verdict means what it would today. An earlier one surely does only for Boolean circuits and tables. */
export function holdsToday(result: RowResult, root: string): boolean {
  if (result.job || 'comparison' in result || result.verdict === 'unknown') return true;
  return Object.keys(result.files).every(
    (path) => /\.(pla|spec)$/i.test(path) || (/\.real$/i.test(path) && isBooleanCircuit(resolve(root, path))),
  );
}
