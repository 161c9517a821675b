import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, it } from 'vitest';

/** Public circuits and pairs with known verdicts, kept outside the repository. */
export const SHARED = resolve(import.meta.dirname, '../..', process.env.REVDD_SHARED ?? '../shared');

/** A suite that reads the shared folder, and is skipped where that is absent. */
export function describeShared(name: string, suite: () => void) {
  if (existsSync(resolve(SHARED, 'corpus'))) describe(name, suite);
  else it.skip(`${name} (skipped: no corpus at ${SHARED})`);
}
