import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import { readDesign, readSpecification } from '../../src/node/files.js';
import { describeShared, SHARED } from '../support/shared.js';

/** Its line 749 is `t2 c d a`, a gate with the wrong number of operands. */
const MALFORMED = 'corpus/real-dialects/qcec-erroneous/hwb8_114.real';

function rowsOf(table: string) {
  const text = readFileSync(join(SHARED, 'cases', `${table}-pairs.tsv`), 'utf8');
  const [head, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split('\t'));
  if (rows.length === 0) throw new Error(`${table}-pairs.tsv has no rows`);
  return rows.map((row) => Object.fromEntries(head.map((column, i) => [column, row[i]])));
}

describeShared('pairs with known verdicts', () => {
  it.each(['dont-care', 'published', 'wide'].flatMap(rowsOf).filter(({ b }) => b !== MALFORMED))(
    '$a, $b, $spec',
    async (row) => {
      const [a, b] = await Promise.all([row.a, row.b].map((path) => readDesign(join(SHARED, path))));
      const spec = row.spec ? await readSpecification(join(SHARED, row.spec)) : undefined;
      expect(await check(a, b, { spec, hints: false })).toMatchObject({ verdict: row.verdict, exact: true });
    },
  );
});
