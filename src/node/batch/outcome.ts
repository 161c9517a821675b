import { createHash } from 'node:crypto';
import type { CheckResult, Counterexample } from '../../check/check.js';
import { registerText } from '../../check/register-text.js';
import type { ManifestRow } from './manifest.js';

export const RESULTS_VERSION = 1;

/** What came of checking a pair: the fields of `check`, as far as it got. */
export interface Outcome extends Partial<Omit<CheckResult, 'verdict'>> {
  /** `error` is bad input, and `crashed` a fault of revdd or a worker that was killed. */
  readonly verdict: CheckResult['verdict'] | 'error' | 'crashed';
  /** With the reading of the files. */
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** The SHA-256 of each file that was read. Empty unless all were. */
  readonly files: Readonly<Record<string, string>>;
}

export const STATUSES = ['passed', 'failed', 'unknown', 'error', 'crashed'] as const;
export type Status = (typeof STATUSES)[number];

/** One line of a results file. */
export interface RowResult extends ManifestRow, Outcome {
  readonly version: typeof RESULTS_VERSION;
  readonly status: Status;
  /** The release that checked the pair. */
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
  const decided = verdict === 'equivalent' || verdict === 'not-equivalent';
  const status: Status = decided ? (verdict === row.expected ? 'passed' : 'failed') : verdict;
  const heading = { version: RESULTS_VERSION, status, ...row } as const;
  // The heading leads the line, and also replaces that of an earlier run.
  return Object.assign({ ...heading }, outcome, heading, { revdd });
}

/** More ancillas than this are not named. */
const MAX_NAMED = 8;

function describeDifference({ input, otherInput, outputs }: Counterexample): string {
  if (otherInput !== undefined)
    return `the outputs agree on the inputs ${input} and ${otherInput}, but the relative phase between the two differs`;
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
  b,
  hints = [],
}: RowResult): string[] {
  if (status === 'passed') return [verdict];
  if (status !== 'failed') return (reason ?? verdict).split('\n');
  return [
    `${verdict}, but ${expected} was expected`,
    ...(counterexample
      ? [(b === '' && registerText(counterexample)) || describeDifference(counterexample)]
      : []),
    ...hints.map((hint) => `hint: ${hint}`),
  ];
}
