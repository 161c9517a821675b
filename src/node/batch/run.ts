import type { ManifestRow } from './manifest.js';
import { judge, type RowResult } from './outcome.js';
import { checkRows, type PoolSettings } from './pool.js';
import type { ResultsFile } from './results-file.js';
import { reuser } from './reuse.js';

export interface BatchSettings extends PoolSettings {
  readonly revdd: string;
  readonly file?: ResultsFile;
  /** Ignore what the file holds. */
  readonly fresh?: boolean;
  /** In a shard, tells the rows of the other shards, whose results stay in the file. */
  readonly isForeign?: (index: number) => boolean;
  readonly onResult: (result: RowResult, reused: boolean) => void;
}

/** Gives each row a result, from the results file where one still holds, and keeps that file up to date. */
export async function runBatch(rows: readonly ManifestRow[], settings: BatchSettings): Promise<void> {
  const { root, revdd, file, fresh, isForeign, onResult } = settings;
  const earlier = file && !fresh ? file.read() : [];
  const reuse = reuser(earlier, root, revdd);
  const results: RowResult[] = [];
  const due: ManifestRow[] = [];
  for (const row of rows) {
    const outcome = reuse(row);
    if (outcome) results.push(judge(row, outcome, revdd));
    else due.push(row);
  }
  const inOrder = (list: readonly RowResult[]): RowResult[] => list.toSorted((x, y) => x.index - y.index);
  file?.replace(inOrder([...results, ...earlier.filter(({ index }) => isForeign?.(index))]), isForeign);
  for (const result of results) onResult(result, true);

  await checkRows(due, settings, (row, outcome) => {
    const result = judge(row, outcome, revdd);
    results.push(result);
    file?.add(result);
    onResult(result, false);
  });
  // A shard leaves the order as it is: others may have added to the file.
  if (isForeign) file?.restore();
  else if (due.length > 0) file?.replace(inOrder(results));
}
