import { dirname, isAbsolute, join } from 'node:path';
import type { Design } from '../../circuit/specification.js';
import { decodeText } from '../../formats/encoding.js';
import { parseDesign } from '../../formats/format-table.js';
import { readBytes } from '../files.js';
import { sha256 } from './outcome.js';

/** Reads a design, and notes in `files` the hash of the very bytes of it and of all that it includes. */
export function readHashed(
  path: string,
  files: Map<string, string>,
  warn: (message: string) => void,
): Promise<Design> {
  const read = (file: string): string => {
    const bytes = readBytes(file);
    files.set(file, sha256(bytes));
    return decodeText(bytes, file).text;
  };
  return parseDesign(read(path), {
    file: path,
    warn,
    include: (name, from = '.') => {
      const file = isAbsolute(name) ? name : join(dirname(from), name);
      return { file, text: read(file) };
    },
  });
}
