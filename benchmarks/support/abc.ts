// Berkeley ABC as a peer. It gets each circuit already matched, free of V gates and hashed, all outside its time.
import { writeFileSync } from 'node:fs';
import { encodeSide } from '../../src/check/engines/miter.js';
import { Xag } from '../../src/encode/xag.js';
import { formatAiger } from '../../src/formats/aiger-writer.js';
import type { Side } from '../../src/problem/problem.js';
import { timeProcess } from './harness.js';

export const TIMEOUT = 20;
/** Added to each time, so that the ratio of two instant answers says little. */
export const PADDING = 0.1;

export function writeAiger(side: Side, inputCount: number, path: string): string {
  const xag = new Xag(inputCount);
  const { values } = encodeSide(xag, side);
  writeFileSync(path, formatAiger(xag.toNetlist(side.outputs.map((line) => values[line])), 'aig'));
  return path;
}

/** Seconds, or undefined if the command does not decide within `limit`. Throws on another verdict. */
export function timeAbc(command: string, expected: string, limit = TIMEOUT): number | undefined {
  const run = (repeats: number) => timeProcess('berkeley-abc', ['-c', command], { limit, repeats });
  const first = run(1);
  const verdict = /Networks are (equivalent|NOT EQUIVALENT)/.exec(first.stdout)?.[1];
  if (!verdict) return undefined;
  if (verdict.toLowerCase().replace(' ', '-') !== expected)
    throw new Error(`${command}: ABC says ${verdict}`);
  return first.seconds < 1 ? Math.min(first.seconds, run(2).seconds) : first.seconds;
}

/** revdd's time over ABC's. No answer counts as the time limit. */
export const ratioOf = (ours = TIMEOUT, theirs = TIMEOUT): number => (ours + PADDING) / (theirs + PADDING);

export const geometricMean = (ratios: readonly number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
