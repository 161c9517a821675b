import { closeSync, openSync } from 'node:fs';
import { utf16Order } from '../formats/encoding.js';
import type { Poll } from '../formats/parse-options.js';
import { fileError } from './file-error.js';
import { displayName, openStandardInput, readChunk } from './read-bytes.js';

const PIECE_BYTES = 1 << 16;

function* decoded(descriptor: number, path: string, poll: Poll): Generator<string> {
  const buffer = new Uint8Array(PIECE_BYTES);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let afterReturn = false;
  try {
    for (let count; (count = readChunk(descriptor, buffer, 0, poll)) > 0;) {
      const bytes = buffer.subarray(0, count);
      decoder ??= new TextDecoder(utf16Order(bytes) ?? 'utf-8');
      const text = decoder.decode(bytes, { stream: true });
      yield (afterReturn ? text.replace(/^\n/, '') : text).replace(/\r\n?/g, '\n');
      afterReturn = text.endsWith('\r');
    }
  } catch (error) {
    throw fileError(error, displayName(path), 'read');
  }
}

/** Gives `use` the text of a file of any size, or of standard input for `-`, in pieces whose line ends are `\n`. */
export async function withTextPieces<T>(
  path: string,
  poll: Poll,
  use: (pieces: Iterable<string>) => Promise<T>,
): Promise<T> {
  let descriptor: number;
  try {
    descriptor = path === '-' ? openStandardInput(poll) : openSync(path, 'r');
  } catch (error) {
    throw fileError(error, displayName(path), 'read');
  }
  try {
    return await use(decoded(descriptor, path, poll));
  } finally {
    if (path !== '-') closeSync(descriptor);
  }
}
