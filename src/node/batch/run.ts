import { InputError } from '../../base/input-error.js';
import { saveMadeFiles } from './made-files.js';
import type { ManifestRow } from './manifest.js';
import { judge, type RowResult } from './outcome.js';
import { runRows, type PoolSettings } from './pool.js';
import type { ResultsFile } from './results-file.js';
import { reuser } from './reuse.js';

export interface BatchSettings extends PoolSettings {
  readonly revdd: string;
  /** That of every row; undefined for `check`. */
  readonly job?: string;
  readonly file?: ResultsFile;
  /** Ignore what the file holds. */
  readonly fresh?: boolean;
  /** Whether a table is to show the options of hints. */
  readonly needsHintOptions?: boolean;
  /** In a shard, tells the rows of the other shards, whose results stay in the file. */
  readonly isForeign?: (index: number) => boolean;
  readonly onResult: (result: RowResult, reused: boolean) => void;
}

/** The first release kept a hint only as a sentence. */
function hasHintOptions({ hints = [], hintOptions }: RowResult): boolean {
  return hints.length === 0 || hintOptions !== undefined;
}

/** Gives each row a result, from the results file where one still holds, and keeps that file up to date. */
export async function runBatch(rows: readonly ManifestRow[], settings: BatchSettings): Promise<void> {
  const { root, revdd, file, fresh, isForeign, onResult } = settings;
  const earlier = file && !fresh ? file.read() : [];
  const other = earlier.find(({ job }) => job !== settings.job);
  if (other) {
    const cause = `these are results of ${other.job ?? 'check'}; choose another file, or give --fresh to replace them`;
    throw new InputError(cause, { file: file?.path });
  }
  const reuse = reuser(settings.needsHintOptions ? earlier.filter(hasHintOptions) : earlier, root, revdd);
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

  await runRows(due, settings, (row, outcome) => {
    const result = judge(row, saveMadeFiles(outcome, root), revdd);
    results.push(result);
    file?.add(result);
    onResult(result, false);
  });
  // A shard leaves the order as it is: others may have added to the file.
  if (isForeign) file?.restore();
  else if (due.length > 0) file?.replace(inOrder(results));
}
