import { checkOn } from '../../check/check.js';
import { InputError } from '../../base/input-error.js';
import { BudgetExceeded } from '../../base/budget.js';
import { readAnyDesign, readFunction, watchReads } from '../files.js';
import { workerThreads } from '../threads.js';
import type { Pair } from './manifest.js';
import { sha256, type Outcome } from './outcome.js';
import { localPath } from './paths.js';
import { EXPECTATION } from '../../problem/golden.js';
import { readFormulas } from '../formulas.js';

/** What is known of a pair once its files are read. */
export type Reading = Pick<Outcome, 'files' | 'warnings'>;

/** Checks a pair on this thread, with its paths taken from the working directory. Never throws. */
export async function checkPair(
  pair: Pair,
  onRead: (reading: Reading) => void,
): Promise<Omit<Outcome, 'seconds' | 'files'>> {
  const start = performance.now();
  const warnings: string[] = [];
  const files = new Map<string, string>();
  const warn = (message: string): void => void warnings.push(message);
  // The hashes are of the very bytes that are checked, and cover included files.
  watchReads((path, bytes) => files.set(path, sha256(bytes)));
  try {
    const a = await readAnyDesign(localPath(pair.a, '.'), warn, pair.options.top, true);
    const b =
      pair.b === '' ? undefined : await readAnyDesign(localPath(pair.b, '.'), warn, pair.options.top, true);
    const formulas = readFormulas(pair.options, (path) => localPath(path, '.'));
    const spec =
      pair.spec === null ? undefined : await readFunction(localPath(pair.spec, '.'), warn, pair.options.top);
    onRead({ files: Object.fromEntries(files), warnings });
    const result = await checkOn(workerThreads(1), a, b, {
      ...pair.options,
      ...formulas,
      spec,
      names: [pair.a, pair.b || EXPECTATION],
      timeout: (pair.options.timeout ?? Infinity) - (performance.now() - start) / 1000,
      memoryInUse: process.memoryUsage.rss,
    });
    return { ...result, warnings };
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'error', reason: error.message, warnings };
    if (error instanceof BudgetExceeded)
      return { verdict: 'unknown', cause: error.resource, reason: error.message, warnings };
    const cause = error instanceof Error ? error.stack : String(error);
    return { verdict: 'crashed', reason: `internal error, please report it: ${cause}`, warnings };
  }
}
