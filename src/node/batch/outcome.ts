import { createHash } from 'node:crypto';
import type { CheckResult, Counterexample } from '../../check/check.js';
import { INTERFERENCE, oddsSentence, outcomeSentences } from '../../check/outcome-text.js';
import { registerText } from '../../check/register-text.js';
import type { ManifestRow } from './manifest.js';

/** A row of `check` has version 1, which earlier releases read too. A row of another job has version 2. */
export const RESULTS_VERSION = 2;
export const versionOf = ({ job }: { readonly job?: unknown }): 1 | 2 => (job === undefined ? 1 : 2);

/** What came of a row. For `check`, that command's fields, as far as it got. */
export interface Outcome extends Partial<Omit<CheckResult, 'verdict'>> {
  /**
   * Another job is `done` or `failed` where its command exits 0 or 1. `error` is bad input, and `crashed` a fault
   * of revdd or a worker that was killed.
   */
  readonly verdict: CheckResult['verdict'] | 'done' | 'failed' | 'error' | 'crashed';
  /** The JSON of a job other than `check`. */
  readonly answer?: Readonly<Record<string, unknown>>;
  /** On its way from a worker: the files to write, in base 64. */
  readonly made?: readonly (readonly [path: string, data: string])[];
  /** The SHA-256 of each file that was written. */
  readonly written?: Readonly<Record<string, string>>;
  /** With the reading of the files. */
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** The SHA-256 of each file that was read. */
  readonly files: Readonly<Record<string, string>>;
}

export const STATUSES = ['passed', 'failed', 'unknown', 'error', 'crashed'] as const;
export type Status = (typeof STATUSES)[number];

/** One line of a results file. */
export interface RowResult extends ManifestRow, Outcome {
  readonly version: 1 | 2;
  readonly status: Status;
  /** The release that ran the row. */
  readonly revdd: string;
}

/** One UTF-16 unit as JSON escapes it: `\u001b`. */
export function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Holds an outcome, which may be the result of an earlier run, against what the row expects. */
export function judge(row: ManifestRow, outcome: Outcome, revdd: string): RowResult {
  const { verdict } = outcome;
  const decided = verdict === 'equivalent' || verdict === 'not-equivalent' || verdict === 'done';
  const status: Status = decided ? (verdict === row.expected ? 'passed' : 'failed') : verdict;
  const heading = { version: versionOf(row), status, ...row } as const;
  // The heading leads the line, and also replaces that of an earlier run.
  return Object.assign({ ...heading }, outcome, heading, { revdd });
}

/** More ancillas than this are not named. */
const MAX_NAMED = 8;

function describeDifference({ input, otherInput, differsIn, outputs }: Counterexample): string {
  if (otherInput !== undefined)
    return `the outputs agree on the inputs ${input} and ${otherInput}, but ${INTERFERENCE[differsIn ?? 'phase']}`;
  const differing = outputs.filter(({ differs }) => differs);
  const dirty = differing
    .filter((output) => 'end' in output && output.end === 'clean')
    .map(({ label }) => label);
  if (dirty.length === 0) return `they differ on the input ${input}`;
  const names = [...dirty.slice(0, MAX_NAMED), ...(dirty.length > MAX_NAMED ? ['…'] : [])].join(', ');
  const subject = dirty.length === 1 ? `the ancilla ${names} is` : `the ancillas ${names} are`;
  const others = dirty.length < differing.length ? ', and other outputs differ too' : '';
  return `${subject} not clean after the input ${input}${others}`;
}

/** What a report says of a row: a summary, then a line for each detail. */
export function describeResult({
  status,
  verdict,
  expected,
  reason,
  counterexample,
  a,
  b,
  job,
  hints = [],
}: RowResult): string[] {
  if (status === 'passed') return [verdict];
  if (status !== 'failed' || job) return (reason ?? verdict).split('\n');
  return [
    `${verdict}, but ${expected} was expected`,
    ...(counterexample?.outcomes ? outcomeSentences(counterexample.outcomes, [a, b]) : []),
    ...(counterexample
      ? [
          oddsSentence(counterexample, [a, b]) ||
            (b === '' && registerText(counterexample)) ||
            describeDifference(counterexample),
        ]
      : []),
    ...hints.map((hint) => `hint: ${hint}`),
  ];
}
