import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { holdsToday } from './earlier-meaning.js';
import type { Task } from './manifest.js';
import { sha256, type RowResult } from './outcome.js';

/** Without the limits, which {@link standsUnder} weighs. */
function keyOf({ job, a, b, spec, flags, options }: Task): string {
  const question = Object.keys(options).filter((key) => key !== 'timeout' && key !== 'maxMemory');
  return JSON.stringify([job, a, b, spec, flags, options], question.sort());
}

/** A result that a limit cut short stands under the same limits only. Another does unless it would now be late. */
function standsUnder({ timeout = Infinity, maxMemory }: Task['options'], result: RowResult): boolean {
  const { timeout: earlier = Infinity, maxMemory: earlierMemory } = result.options;
  if (result.verdict === 'unknown' || result.cause) return timeout === earlier && maxMemory === earlierMemory;
  return timeout >= Math.min(earlier, result.seconds);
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
 * Gives the search for an earlier result that still holds for a task: one from this release, with the same
 * paths and options, whose files, read or written, have the same bytes. Errors and
 * crashes are always tried again.
 */
export function reuser(
  earlier: readonly RowResult[],
  root: string,
  revdd: string,
): (task: Task) => RowResult | undefined {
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
  return (task) =>
    byKey.get(keyOf(task))?.find((result) => {
      const entries = Object.entries({ ...result.files, ...result.written });
      if (!standsUnder(task.options, result)) return false;
      return entries.length > 0 && entries.every(isUnchanged) && holdsToday(result, root);
    });
}
