import { checkOn } from '../../check/check.js';
import { InputError } from '../../circuit/input-error.js';
import { isCircuit } from '../../circuit/specification.js';
import { BudgetExceeded } from '../../dd/budget.js';
import { workerThreads } from '../threads.js';
import type { Pair } from './manifest.js';
import type { Outcome } from './outcome.js';
import { readHashed } from './pair-reader.js';
import { localPath } from './paths.js';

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
  const read = (path: string): ReturnType<typeof readHashed> =>
    readHashed(localPath(path, '.'), files, (message) => warnings.push(message));
  try {
    const [a, b] = [await read(pair.a), await read(pair.b)];
    const spec = pair.spec === null ? undefined : await read(pair.spec);
    if (spec && isCircuit(spec))
      throw new InputError('this is a circuit, but a PLA or a SPEC file is needed here', {
        file: pair.spec ?? '',
      });
    onRead({ files: Object.fromEntries(files), warnings });
    const result = await checkOn(workerThreads(1), a, b, {
      ...pair.options,
      spec,
      names: [pair.a, pair.b],
      timeout: (pair.options.timeout ?? Infinity) - (performance.now() - start) / 1000,
      memoryInUse: process.memoryUsage.rss,
    });
    return { ...result, warnings };
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'error', reason: error.message, warnings };
    if (error instanceof BudgetExceeded) return { verdict: 'unknown', reason: error.message, warnings };
    const cause = error instanceof Error ? error.stack : String(error);
    return { verdict: 'crashed', reason: `internal error, please report it: ${cause}`, warnings };
  }
}
