// The columns of a run's table, which has a row for each of its rows.
import { isAbsolute, relative, resolve } from 'node:path';
import { settingsOf, type ManifestRow } from '../../node/batch/manifest.js';
import { formatSettings, type Setting } from '../../node/batch/option-words.js';
import { describeResult, type RowResult } from '../../node/batch/outcome.js';
import { localPath } from '../../node/batch/paths.js';
import { formulaFile } from '../../node/formulas.js';
import type { Column } from '../../node/tables/write-table.js';
import { JOBS } from './jobs.js';

export interface TableContents {
  /** Undefined for `check`. */
  readonly job?: string;
  readonly root: string;
  readonly rows: readonly ManifestRow[];
  /** By the rows' indexes. */
  readonly results: ReadonlyMap<number, RowResult>;
}

type Source = readonly [heading: string, value: (row: ManifestRow, result?: RowResult) => unknown];

const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

function cellOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return isScalar(value) ? String(value) : '';
}

/** The JSON has its large integers as strings. */
function columnOf([heading, value]: Source, { rows, results }: TableContents): Column {
  const cells = rows.map((row) => cellOf(value(row, results.get(row.index))));
  const isNumeric = heading !== 'name' && cells.every((cell) => /^(\d+(\.\d+)?(e[+-]\d+)?)?$/.test(cell));
  return { heading, isNumeric, cells };
}

function answerSources(job: string, { rows, results }: TableContents): Source[] {
  const fields = rows
    .flatMap(({ index }) => Object.entries(results.get(index)?.answer ?? {}))
    .filter(([field, value]) => isScalar(value) && field !== 'seconds')
    .map(([field]) => [field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`), field] as const);
  const step = (value: unknown, key: string): unknown =>
    (value as Record<string, unknown> | undefined)?.[key];
  return Object.entries(JOBS[job].columns ?? Object.fromEntries(fields)).map(([heading, path]) => [
    heading,
    (_, result) => path.split('.').reduce(step, result?.answer),
  ]);
}

const NAME: Source = ['name', ({ name }) => name];
const STATUS: Source = ['status', (_, result) => result?.status ?? 'unfinished'];
const SECONDS: Source = [
  'seconds',
  (_, result) => (result?.status === 'error' ? '' : result?.seconds.toFixed(2)),
];
const NOTE: Source = [
  'note',
  (_, result) => (result && result.status !== 'passed' ? describeResult(result).join('\n') : ''),
];
/** No heading here may be that of an option, since the table can be read as a manifest. */
const VERDICT: readonly Source[] = [
  ['result', (_, result) => result?.verdict],
  ['comparison', (_, result) => result?.comparison],
  ['decided by', (_, result) => (result?.verdict.endsWith('equivalent') ? result.engine : '')],
];
const PROVED_WITH: Source = [
  'proved with',
  (_, result) => formatSettings(settingsOf((result?.status === 'failed' && result.hintOptions) || {})),
];

/** For people: without paths, and without columns that say nothing. */
export function columnsToRead(contents: TableContents): Column[] {
  const { job, rows, results } = contents;
  const allPassed = rows.every(({ index }) => results.get(index)?.status === 'passed');
  const figures = job ? [...answerSources(job, contents), SECONDS] : [...VERDICT, SECONDS, PROVED_WITH];
  return [NAME, ...(allPassed ? [] : [STATUS]), ...figures]
    .map((source) => columnOf(source, contents))
    .filter(({ cells }, k) => k === 0 || cells.some(Boolean));
}

/**
 * For programs: every column. Those of `check` make a manifest.
 * @param folder Where the table goes, and so where its paths start.
 */
export function columnsToProcess(contents: TableContents, folder: string): Column[] {
  const { job, root } = contents;
  const moved = (path: string): string =>
    path === '' || isAbsolute(path) ? path : relative(folder, resolve(root, localPath(path, root)));
  const optionsOf = ({ spec, options }: ManifestRow): Setting[] => [
    ...(spec === null ? [] : [['spec', moved(spec)] as const]),
    ...settingsOf(options).map(([name, value]): Setting => {
      const file = formulaFile(value);
      return [name, file === undefined ? value : `@${moved(file)}`];
    }),
  ];
  const sources: readonly Source[] = job
    ? [
        NAME,
        STATUS,
        ...answerSources(job, contents),
        SECONDS,
        ['file', ({ a }) => moved(a)],
        ['output', (_, result) => moved(Object.keys(result?.written ?? {})[0] ?? '')],
        NOTE,
      ]
    : [
        NAME,
        ['a', ({ a }) => moved(a)],
        ['b', ({ b }) => moved(b)],
        ['options', (row) => formatSettings(optionsOf(row))],
        ['expected', ({ expected }) => expected],
        STATUS,
        ...VERDICT,
        SECONDS,
        PROVED_WITH,
        NOTE,
      ];
  return sources.map((source) => columnOf(source, contents));
}
