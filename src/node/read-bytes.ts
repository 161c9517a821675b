import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../circuit/input-error.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import { errorCode, fileError, whenReady } from './file-error.js';

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 1 << 16;
let standardInputIsUsed = false;
let watcher: ReadWatcher | undefined;

type ReadWatcher = (path: string, bytes: Uint8Array) => void;

/** Shows `listener` every file that is read from now on, modules and includes too. It replaces the last one. */
export function watchReads(listener: ReadWatcher): void {
  watcher = listener;
}

/** What messages call the file at `path`. */
export function displayName(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

function readChunk(descriptor: number, buffer: Uint8Array, offset: number): number {
  try {
    return whenReady(() => readSync(descriptor, buffer, offset, buffer.length - offset, null));
  } catch (error) {
    // This is how Windows ends a pipe.
    if (errorCode(error) === 'EOF') return 0;
    throw error;
  }
}

/** A pipe or a device tells no size beforehand, so the limit is also checked while reading. */
function readToEnd(descriptor: number, file: string): Uint8Array {
  const { size } = fstatSync(descriptor);
  if (size > LIMITS.fileBytes) throw new InputError(overLimit('fileBytes'), { file });
  let buffer = new Uint8Array(size + CHUNK_BYTES);
  let length = 0;
  for (let count; (count = readChunk(descriptor, buffer, length)) > 0;) {
    length += count;
    if (length > LIMITS.fileBytes) throw new InputError(overLimit('fileBytes'), { file });
    if (length < buffer.length) continue;
    const larger = new Uint8Array(2 * length);
    larger.set(buffer);
    buffer = larger;
  }
  return buffer.subarray(0, length);
}

/** The bytes of a file, or of standard input for `-`. */
export function readBytes(path: string): Uint8Array {
  const file = displayName(path);
  let descriptor = STANDARD_INPUT;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    else if (standardInputIsUsed) throw new InputError("only one file can be '-', the standard input");
    else standardInputIsUsed = true;
    const bytes = readToEnd(descriptor, file);
    watcher?.(path, bytes);
    return bytes;
  } catch (error) {
    throw fileError(error, file, 'read');
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}
