import { checkOn } from '../../check/check.js';
import { readAnyDesign, readFunction } from '../files.js';
import { workerThreads } from '../threads.js';
import { localPath } from './paths.js';
import { EXPECTATION } from '../../problem/golden.js';
import { readFormulas } from '../formulas.js';
import type { RowRunner } from './row-thread.js';

export const checkPair: RowRunner = async (pair, warn, secondsLeft) => {
  const { top } = pair.options;
  const a = await readAnyDesign(localPath(pair.a, '.'), warn, top, true);
  const b = pair.b === '' ? undefined : await readAnyDesign(localPath(pair.b, '.'), warn, top, true);
  const formulas = readFormulas(pair.options, (path) => localPath(path, '.'));
  const spec = pair.spec === null ? undefined : await readFunction(localPath(pair.spec, '.'), warn, top);
  return checkOn(workerThreads(1), a, b, {
    ...pair.options,
    ...formulas,
    spec,
    names: [pair.a, pair.b || EXPECTATION],
    timeout: secondsLeft(),
    memoryInUse: process.memoryUsage.rss,
  });
};
