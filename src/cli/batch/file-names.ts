// What rows and their output files are called, and which file a circuit is held against.
import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { formatOfName, INPUT_FORMATS } from '../../formats/format-table.js';
import { isNetlistFormat } from '../../formats/netlist-formats.js';

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function isDesignName(path: string): boolean {
  const format = formatOfName(path);
  return isNetlistFormat(format) || [...INPUT_FORMATS, 'rft'].includes(format);
}

export function stemOf(path: string): string {
  return basename(path.replaceAll('\\', '/'), extname(path));
}

/** Calls a file by its stem; where another of `paths` has that too, with its extension, or else by its whole path. */
export function namerOf(paths: readonly string[]): (path: string) => string {
  const namesOf = (path: string): string[] => [stemOf(path), basename(path)];
  const counts = new Map<string, number>();
  for (const path of new Set(paths))
    for (const name of new Set(namesOf(path))) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (path) => namesOf(path).find((name) => counts.get(name) === 1) ?? path;
}

/** The names as stems of files in one folder, which differ also where letter case does not count. */
export function distinctStems(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const stem = name.replace(/[\p{Cc}/\\:*?"<>|]+/gu, '_').replace(/^[._]+(?=.)/, '');
    let free = stem;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${stem}-${copy}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** `--against`: a file for all, or a folder in which each has one with its name, or else with its stem. */
export function goldenFinder(against: string): (path: string) => string {
  if (!isFolder(against)) return () => against;
  const designs = readdirSync(against).filter(isDesignName).sort();
  return (path) => {
    const own = basename(path);
    const found = designs.includes(own) ? [own] : designs.filter((name) => stemOf(name) === stemOf(path));
    if (found.length > 1)
      throw new InputError(`it could be held against ${found.join(' or ')}; name one in a manifest`, {
        file: path,
      });
    // A file that is missing is that row's error.
    return join(against, found[0] ?? own);
  };
}
