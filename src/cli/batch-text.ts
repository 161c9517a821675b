import { describeResult, STATUSES, type RowResult, type Status } from '../node/batch/outcome.js';
import { counted } from '../base/wording.js';
import { colors } from './text.js';

/** The totals of a run. */
export interface BatchTotals extends Readonly<Record<Status, number>> {
  readonly rows: number;
  /** Rows that the time limit of the whole run left without a result. */
  readonly unfinished: number;
  /** Rows whose result came from the results file. */
  readonly reused: number;
}

const LABEL_WIDTH = 9;
const INDENT = ' '.repeat(LABEL_WIDTH);

export function totalsOf(rows: number, results: readonly RowResult[], reused: number): BatchTotals {
  const counts = STATUSES.map((kind) => [kind, results.filter(({ status }) => status === kind).length]);
  return {
    rows,
    ...(Object.fromEntries(counts) as Record<Status, number>),
    unfinished: rows - results.length,
    reused,
  };
}

/** A name is kept to one line, so that it cannot pass for another row or for the totals. */
export function rowText(result: RowResult): string[] {
  const { status, line, name } = result;
  return [
    `${status.padEnd(LABEL_WIDTH)}${line > 0 ? `line ${line}: ` : ''}${name.replace(/\s+/g, ' ')}`,
    ...describeResult(result).map((detail) => INDENT + detail),
  ];
}

/** `2 passed, 1 failed`. */
function tally(totals: BatchTotals): string {
  const others = [...STATUSES.slice(1), 'unfinished' as const].filter((kind) => totals[kind] > 0);
  const phrase = (kind: Status | 'unfinished'): string =>
    counted(totals[kind], kind, kind === 'error' ? 'errors' : kind);
  return ['passed' as const, ...others].map(phrase).join(', ');
}

/** The rows that did not pass, then the totals. */
export function batchText(results: readonly RowResult[], totals: BatchTotals, seconds: number): string[] {
  const { rows, reused, unfinished } = totals;
  const listed = results.filter(({ status }) => status !== 'passed').flatMap(rowText);
  const kept = reused > 0 ? `, ${reused} of them kept from an earlier run` : '';
  return [
    ...listed,
    ...(listed.length > 0 ? [''] : []),
    `${counted(rows, 'row')} in ${seconds.toFixed(2)} s${kept}: ${tally(totals)}`,
    ...(unfinished > 0 ? ['--timeout ended the whole run; --job-timeout is the limit for each row.'] : []),
  ];
}

export function paintBatch(line: string): string {
  const { red, yellow, green } = colors();
  return line
    .replace(/^(failed|error|crashed)\b/, (word) => red(word))
    .replace(/^unknown\b/, (word) => yellow(word))
    .replace(/(?<=^\d.*: )\S+ passed$/, (words) => green(words));
}
