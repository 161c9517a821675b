import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCode, fileError, whenReady } from './file-error.js';

const DESCRIPTORS = new Map([
  ['-', 1],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
]);

/** Whether writing to `path` writes to standard output, which then cannot take a report too. */
export function isStandardOutput(path: string): boolean {
  return DESCRIPTORS.get(path) === 1;
}

function writeStream(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  try {
    for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    // A reader such as `head` may close the pipe early.
    if (errorCode(error) !== 'EPIPE') throw error;
  }
}

/** Where a chain of symbolic links ends, whether or not a file is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

let beforeReplacing: (() => void) | undefined;

/** Calls `guard` before each temporary file is made, so that a command can keep a signal from leaving it behind. */
export function guardWrites(guard: () => void): void {
  beforeReplacing = guard;
}

function replaceFile(path: string, data: string | Uint8Array, mode: number | undefined): void {
  // A rename needs no right to the file itself, and would replace a write-protected one.
  if (mode !== undefined) accessSync(path, constants.W_OK);
  const temporary = join(dirname(path), `.revdd-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  beforeReplacing?.();
  const descriptor = openSync(temporary, 'wx', mode);
  try {
    try {
      if (mode !== undefined) fchmodSync(descriptor, mode & 0o7777);
      writeFileSync(descriptor, data);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

let diverted: ((path: string, data: string | Uint8Array) => void) | undefined;

/** Hands every later write to `receiver` instead. It replaces the last one. */
export function divertWrites(receiver: NonNullable<typeof diverted>): void {
  diverted = receiver;
}

/** Writes a whole file or leaves the old one as it was. `-` is standard output. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  if (diverted) return diverted(path, data);
  try {
    const descriptor = DESCRIPTORS.get(path);
    if (descriptor !== undefined) return writeStream(descriptor, data);
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) writeFileSync(path, data);
    else replaceFile(followLinks(path), data, existing?.mode);
  } catch (error) {
    throw fileError(error, path === '-' ? '<stdout>' : path, 'write');
  }
}
