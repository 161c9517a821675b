import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

export const releaseFolder = (name: string) => join(import.meta.dirname, 'releases', name);

/** Of the names and the bytes of all files in a folder. */
export function checksum(folder: string) {
  const hash = createHash('sha256');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) =>
    name.replaceAll(sep, '/'),
  );
  for (const name of names.sort()) {
    if (statSync(join(folder, name)).isFile())
      hash.update(`${name}\0`).update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex');
}
