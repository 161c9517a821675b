import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { resized } from '../base/allocate.js';
import { InputError } from '../base/input-error.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import type { Poll } from '../formats/parse-options.js';
import { errorCode, fileError, whenReady } from './file-error.js';

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 1 << 16;
const BYTES_BETWEEN_POLLS = 1 << 24;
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

export function readChunk(descriptor: number, buffer: Uint8Array, offset: number, poll?: Poll): number {
  const length = Math.min(buffer.length - offset, BYTES_BETWEEN_POLLS);
  try {
    return whenReady(() => readSync(descriptor, buffer, offset, length, null), poll);
  } catch (error) {
    // This is how Windows ends a pipe.
    if (errorCode(error) === 'EOF') return 0;
    throw error;
  }
}

/** A pipe or a device tells no size beforehand, so the limit is also checked while reading. */
function readToEnd(descriptor: number, file: string, poll?: Poll): Uint8Array {
  const { size } = fstatSync(descriptor);
  if (size > LIMITS.fileBytes) throw new InputError(overLimit('fileBytes'), { file });
  let buffer = new Uint8Array(size + CHUNK_BYTES);
  let length = 0;
  for (let count; (count = readChunk(descriptor, buffer, length, poll)) > 0;) {
    if (length > 0) poll?.();
    length += count;
    if (length > LIMITS.fileBytes) throw new InputError(overLimit('fileBytes'), { file });
    if (length < buffer.length) continue;
    buffer = resized(buffer, new Uint8Array(2 * length));
  }
  return buffer.subarray(0, length);
}

/** Its descriptor, for the one file that may be `-`. */
export function openStandardInput(poll?: Poll): number {
  if (standardInputIsUsed) throw new InputError("only one file can be '-', the standard input");
  standardInputIsUsed = true;
  // Node makes a pipe non-blocking when it first sets up this stream, so a silent one cannot outlast `poll`.
  if (poll) void process.stdin;
  return STANDARD_INPUT;
}

/** The bytes of a file, or of standard input for `-`. */
export function readBytes(path: string, poll?: Poll): Uint8Array {
  const file = displayName(path);
  let descriptor = STANDARD_INPUT;
  try {
    descriptor = path === '-' ? openStandardInput(poll) : openSync(path, 'r');
    const bytes = readToEnd(descriptor, file, poll);
    watcher?.(path, bytes);
    return bytes;
  } catch (error) {
    throw fileError(error, file, 'read');
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}
