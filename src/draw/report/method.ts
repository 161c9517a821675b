import type { CheckResult } from '../../check/check.js';
import type { Matching } from '../../problem/matching.js';
import type { MatchingRule } from '../../problem/ports.js';
import { shorten } from '../labels.js';
import { markup, type Content } from '../markup.js';
import type { Heading } from './page.js';

const RULES: Readonly<Record<MatchingRule, string>> = {
  label: 'by label',
  position: 'by position',
  reverse: 'in reverse',
  map: 'by --map',
};
const LONGEST_REMARK = 2000;

export function methodFacts({
  engine,
  exact,
  seconds,
}: Pick<CheckResult, 'engine' | 'exact' | 'seconds'>): Heading['facts'] {
  return { Engine: engine, Arithmetic: exact ? 'exact' : 'floating point', Time: `${seconds.toFixed(2)} s` };
}

export function comparisonFacts({
  comparison,
  distanceBound,
}: Pick<CheckResult, 'comparison' | 'distanceBound'>): Heading['facts'] {
  return { 'Compared as': distanceBound ? `${comparison}, within ${distanceBound}` : comparison };
}

export function matchingFacts({ inputs, outputs }: Matching): Heading['facts'] {
  return { 'Inputs matched': RULES[inputs], 'Outputs matched': RULES[outputs] };
}

export function remarks(label: 'Hint' | 'Note', texts: readonly string[]): Content {
  return texts.map((text) => markup`<p><b>${label}:</b> ${shorten(text, LONGEST_REMARK)}.</p>\n`);
}
