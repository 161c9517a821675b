// A job's files are written by the command, not by its worker, which may be killed at any moment.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { fileError } from '../file-error.js';
import { writeAtomically } from '../files.js';
import { sha256, type Outcome } from './outcome.js';

function save(path: string, bytes: Uint8Array, inputs: readonly string[]): void {
  const found = statSync(path, { throwIfNoEntry: false });
  const isIt = (input: string): boolean => {
    const other = statSync(input, { throwIfNoEntry: false });
    return other?.ino === found?.ino && other?.dev === found?.dev;
  };
  // Modules and includes are known only now.
  if (found && inputs.some(isIt))
    throw new InputError('--out-dir would overwrite this input', { file: path });
  writeAtomically(path, bytes);
}

/** Writes what a row has made. A file that cannot be written makes it an error. */
export function saveMadeFiles({ made, ...outcome }: Outcome, root: string): Outcome {
  const inputs = Object.keys(outcome.files).map((path) => resolve(root, path));
  const written: [string, string][] = [];
  for (const [path, base64] of made ?? []) {
    const bytes = Buffer.from(base64, 'base64');
    try {
      save(resolve(root, path), bytes, inputs);
    } catch (error) {
      return { ...outcome, verdict: 'error', reason: (fileError(error, path, 'write') as Error).message };
    }
    written.push([path, sha256(bytes)]);
  }
  return made ? { ...outcome, written: Object.fromEntries(written) } : outcome;
}
