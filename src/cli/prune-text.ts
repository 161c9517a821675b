import { HIGHEST_COST } from '../circuit/cost.js';
import { matchingLines } from '../prune/matching-text.js';
import type { PruneEdit, PruneResult } from '../prune/types.js';
import { counted, grouped } from '../base/wording.js';
import { comparisonLine } from './check-text.js';
import { columns, gatePlace } from './text.js';

const SHORTFALLS: Readonly<Record<NonNullable<PruneResult['stopped']>, string>> = {
  time: 'Out of time',
  memory: 'Out of memory',
  cancelled: 'The work was cancelled',
  undecided: 'Some candidates have no exact proof and were kept',
};

function editLines(edits: readonly PruneEdit[]): string[] {
  const rows = columns(
    edits.map(({ index, line, was, gate }) => [
      gatePlace(index, line),
      gate === null ? `remove ${was}` : `${was}  ->  ${gate}`,
    ]),
  );
  return edits.flatMap(({ step, pass, reason }, k) => [
    ...(step === edits[k - 1]?.step ? [] : [`${pass}: ${reason}`]),
    `  ${rows[k]}`,
  ]);
}

function conclusion({ edits, stopped, rechecked, comparison }: PruneResult, allPasses: boolean): string[] {
  const steps = counted((edits.at(-1)?.step ?? -1) + 1, 'step');
  const proof = `Proved equivalent in ${steps}${rechecked ? ', and checked again as a whole' : ''}.`;
  const idle = `${allPasses ? 'The passes' : 'The chosen passes'} find nothing ${edits.length > 0 ? 'more ' : ''}to remove.`;
  return [
    ...(edits.length > 0 ? [proof, comparisonLine(comparison)] : []),
    stopped ? `${SHORTFALLS[stopped]}: more may remain.` : idle,
  ];
}

function libraryLines({ outsideLibrary: gates }: PruneResult): string[] {
  if (gates.length === 0) return [];
  const example = `${gates.length > 1 ? ', such as' : ':'} ${gates[0]}`;
  return [
    `The result has ${counted(gates.length, 'gate')} outside the input's library${example}. --gates same stays in it.`,
  ];
}

/** The edits first and the totals last, where a long report leaves them in view. */
export function pruneText(result: PruneResult, allPasses: boolean): string[] {
  const { before, after, edits, matching, tCount } = result;
  const sizes = (['gates', 'controls', 'cost'] as const).map((field) => [
    field,
    ...[before[field], after[field]].map(grouped),
    after[field] === HIGHEST_COST && edits.length > 0 ? '?' : grouped(before[field] - after[field]),
  ]);
  if (tCount)
    sizes.push(['T-count', ...[tCount.before, tCount.after, tCount.before - tCount.after].map(grouped)]);
  return [
    ...(matching ? [...matchingLines(matching), ''] : []),
    ...editLines(edits),
    ...(edits.length > 0 ? [''] : []),
    ...columns([['', 'before', 'after', 'saved'], ...sizes]),
    '',
    ...conclusion(result, allPasses),
    ...libraryLines(result),
  ];
}
