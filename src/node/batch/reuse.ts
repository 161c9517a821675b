import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { holdsToday } from './earlier-meaning.js';
import type { Pair } from './manifest.js';
import { sha256, type RowResult } from './outcome.js';

function keyOf({ a, b, spec, options }: Pair): string {
  return JSON.stringify([a, b, spec, options], Object.keys(options).sort());
}

function hashOf(path: string): string | undefined {
  try {
    // Reading a pipe would block, or take the text away from the worker.
    return statSync(path).isFile() ? sha256(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives the search for an earlier result that still holds for a pair: one from this release, with the same
 * paths and options, all of whose files have the same bytes. Errors and crashes are always tried again.
 */
export function reuser(
  earlier: readonly RowResult[],
  root: string,
  revdd: string,
): (pair: Pair) => RowResult | undefined {
  const byKey = new Map<string, RowResult[]>();
  for (const result of earlier) {
    if (result.revdd !== revdd || result.verdict === 'error' || result.verdict === 'crashed') continue;
    const key = keyOf(result);
    byKey.set(key, [result, ...(byKey.get(key) ?? [])]);
  }
  const hashes = new Map<string, string | undefined>();
  const isUnchanged = ([path, hash]: [string, string]): boolean => {
    if (!hashes.has(path)) hashes.set(path, hashOf(resolve(root, path)));
    return hashes.get(path) === hash;
  };
  return (pair) =>
    byKey.get(keyOf(pair))?.find((result) => {
      const entries = Object.entries(result.files);
      return entries.length > 0 && entries.every(isUnchanged) && holdsToday(result, root);
    });
}
