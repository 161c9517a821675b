import { InputError } from '../base/input-error.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is over the limit on its size',
  ELOOP: 'the symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A failed system call as a fault in the user's input. Any other error is returned as it is. */
export function fileError(error: unknown, file: string, action: 'read' | 'write'): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const cause = CAUSES[code] ?? (error as Error).message;
  if (action === 'read') return new InputError(cause, { file });
  return new InputError(`cannot write: ${code === 'ENOENT' ? 'no such folder' : cause}`, { file });
}

/** Repeats a call on a non-blocking pipe or terminal, with ever longer pauses, each after a call of `poll`. */
export function whenReady(transfer: () => number, poll?: () => void): number {
  for (let milliseconds = 0.05; ; milliseconds = Math.min(2 * milliseconds, 20)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      poll?.();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    }
  }
}
