import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { Task } from './manifest.js';

/** A manifest's path as this system spells it. One written on Windows has backslashes. */
export function localPath(path: string, root: string): string {
  if (path === '-') return './-';
  return path.includes('\\') && !existsSync(resolve(root, path)) ? path.replaceAll('\\', '/') : path;
}

function withAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withAncestors(dirname(folder))];
}

/**
 * The folder that a manifest's relative paths start from: of its own, those above it and the working
 * directory, the first that holds any of its files. It is one for all rows, so that a file that is
 * missing is reported, and not replaced by a namesake from elsewhere.
 */
export function findRoot(manifest: string, pairs: readonly Task[]): string {
  const paths = pairs.flatMap(({ a, b }) => [a, b]).filter((path) => path !== '' && !isAbsolute(path));
  const folders = [...withAncestors(resolve(dirname(manifest))), process.cwd()];
  const holdsAny = (root: string): boolean =>
    paths.some((path) => existsSync(resolve(root, localPath(path, root))));
  return folders.find(holdsAny) ?? folders[0];
}
