import type { CheckResult } from '../../check/check.js';
import type { DebugResult } from '../../debug/result.js';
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

/** @param isPair False against a formula, where no lines are matched. */
export function methodFacts(result: CheckResult | DebugResult, isPair = true): Heading['facts'] {
  const { comparison, distanceBound, matching } = result;
  return {
    'Compared as': distanceBound ? `${comparison}, within ${distanceBound}` : comparison,
    Engine: result.engine,
    Arithmetic: result.exact ? 'exact' : 'floating point',
    Time: `${result.seconds.toFixed(2)} s`,
    ...(isPair && { 'Inputs matched': RULES[matching.inputs], 'Outputs matched': RULES[matching.outputs] }),
  };
}

export function remarks(label: 'Hint' | 'Note', texts: readonly string[]): Content {
  return texts.map((text) => markup`<p><b>${label}:</b> ${shorten(text, LONGEST_REMARK)}.</p>\n`);
}
