import type { Circuit } from '../../circuit/circuit.js';
import { counted, grouped } from '../../base/wording.js';
import type { PruneEdit, PruneResult } from '../../prune/types.js';
import { placeOf, type PlacedGate } from '../circuit/scene.js';
import { sizeOf } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { MOST_WHOLE_LINES } from './excerpt.js';
import { figure } from './figure.js';
import { abreast, aside, code, legend, omitted, page, section, table, titled, type Heading } from './page.js';

const MOST_EDITS = 100;
/** A circuit with no more gates is drawn whole, before and after. */
const ROOM = 120;
/** The changed gates that a long circuit shows, and how many of them one picture has. */
const MOST_CHANGES = 200;
const CHANGES_PER_FIGURE = 40;
/** On many lines, a picture has only gates that change together, so that their lines fit. */
const MOST_WIDE_FIGURES = 24;
const CHANGES_PER_WIDE_FIGURE = 6;
const OVERVIEW_SLOTS = 120;

const SHORTFALLS: Readonly<Record<NonNullable<PruneResult['stopped']>, string>> = {
  time: 'Time ran out',
  memory: 'Memory ran out',
  cancelled: 'The work was cancelled',
  undecided: 'Some candidates have no exact proof',
};

function verdictOf({
  edits,
  before,
  after,
  stopped,
  rechecked,
}: PruneResult): Pick<Heading, 'verdict' | 'tone' | 'summary'> {
  const steps = counted((edits.at(-1)?.step ?? -1) + 1, 'step');
  const proof = `The result is proved equivalent in ${steps}${rechecked ? ', and checked again as a whole' : ''}. `;
  const saved = (['gates', 'controls'] as const).find((field) => after[field] < before[field]);
  const gain = saved
    ? `${counted(before[saved] - after[saved], saved.slice(0, -1))} removed`
    : 'Gates replaced';
  const rest = stopped
    ? `${SHORTFALLS[stopped]}, so more may remain.`
    : 'The passes that ran have nothing left to remove.';
  return {
    verdict: edits.length > 0 ? gain : 'Nothing removed',
    tone: stopped ? 'warn' : 'good',
    summary: [edits.length > 0 && proof, rest],
  };
}

/** What became of each changed gate in the end, by its index. The gates that stay are those of the result, in order. */
function netChanges(
  { gates }: Circuit,
  pruned: Circuit,
  lastEdits: readonly PruneEdit[],
): Map<number, PlacedGate[]> {
  const changes = new Map<number, PlacedGate[]>();
  let removed = 0;
  for (const { index, op, step, reason } of lastEdits) {
    const note = `step ${step + 1}: ${reason}`;
    const drawn: PlacedGate[] = [{ gate: gates[index], index, mark: 'removed', note }];
    if (op === 'remove') removed++;
    else drawn.push({ gate: pruned.gates[index - removed], mark: 'added', note });
    changes.set(index, drawn);
  }
  return changes;
}

/** A histogram of the changes along the whole circuit. */
function overview(indexes: readonly number[], gates: number): Content {
  const slots = Math.min(OVERVIEW_SLOTS, gates);
  const counts = new Array<number>(slots).fill(0);
  for (const index of indexes) counts[Math.floor((slots * index) / gates)]++;
  const most = Math.max(...counts);
  const bars = counts.map(
    (count, slot) => count > 0 && markup`M${slot} 1v${-Math.max(0.1, count / most)}h0.8V1z`,
  );
  return [
    markup`<svg class="overview" viewBox="0 0 ${slots} 1" preserveAspectRatio="none" role="img" aria-label="where the changes are"><path d="${bars}"/></svg>\n`,
    aside(
      `Changed gates along the circuit, from its first gate to its last: ${grouped(indexes.length)} in all.`,
    ),
  ];
}

function chunks(indexes: readonly number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(indexes.length / size) }, (_, k) =>
    indexes.slice(k * size, (k + 1) * size),
  );
}

/** The gates whose last edit is in one step, for the first steps. */
function byStep(lastEdits: readonly PruneEdit[]): number[][] {
  const steps: number[][] = [];
  for (const { step, index } of lastEdits) (steps[step] ??= []).push(index);
  return steps.flatMap((indexes) => chunks(indexes, CHANGES_PER_WIDE_FIGURE)).slice(0, MOST_WIDE_FIGURES);
}

function markedCircuit(circuit: Circuit, result: PruneResult): Content {
  const lastEdits = [...new Map(result.edits.map((edit) => [edit.index, edit])).values()];
  lastEdits.sort((a, b) => a.index - b.index);
  const changes = netChanges(circuit, result.circuit, lastEdits);
  const indexes = [...changes.keys()];
  const drawnAt = (index: number): PlacedGate[] | undefined => changes.get(index);
  const isWide = circuit.lines.length > MOST_WHOLE_LINES;
  if (indexes.length === 0 || (!isWide && circuit.gates.length <= ROOM)) {
    return figure(circuit, { gates: [], room: ROOM, drawnAt });
  }
  const groups = isWide ? byStep(lastEdits) : chunks(indexes.slice(0, MOST_CHANGES), CHANGES_PER_FIGURE);
  const figures = groups.map((gates) => {
    const title =
      gates.length > 2 ? `Gates ${gates[0]} to ${gates.at(-1)}` : `Gate ${gates.join(' and gate ')}`;
    const room = isWide ? gates.length : 3 * CHANGES_PER_FIGURE;
    return markup`<div><h3>${title}</h3>\n${figure(circuit, { gates, room, drawnAt })}</div>\n`;
  });
  return [
    overview(indexes, circuit.gates.length),
    abreast(figures),
    omitted(indexes.length, groups.flat().length),
  ];
}

function stepTable({ gates }: Circuit, edits: readonly PruneEdit[]): Content {
  const rows = edits.slice(0, MOST_EDITS).map(({ step, pass, reason, index, was, gate }, k) => {
    const opens = step !== edits[k - 1]?.step;
    return [
      opens && step + 1,
      placeOf(gates[index], index),
      [markup`<del>${code(was)}</del>`, gate !== null && markup`<ins>${code(gate)}</ins>`],
      opens && `${pass}: ${reason}`,
    ];
  });
  return [table(['Step', 'Place', 'Change', 'Why'], rows), omitted(edits.length, rows.length)];
}

/** The page for the pruning of `circuit`, which is called `name`. */
export function pruneReport(
  circuit: Circuit,
  result: PruneResult,
  name: string,
  commandLine?: readonly string[],
): string {
  const { before, after, edits, seconds, tCount } = result;
  const change = (field: keyof typeof before): string =>
    `${grouped(before[field])} → ${grouped(after[field])}`;
  const facts = {
    Gates: change('gates'),
    Controls: change('controls'),
    'Quantum cost': change('cost'),
    ...(tCount && { 'T-count': `${grouped(tCount.before)} → ${grouped(tCount.after)}` }),
    Time: `${seconds.toFixed(2)} s`,
  };
  const isChanged = edits.length > 0;
  const showsResult = isChanged && after.gates <= ROOM && circuit.lines.length <= MOST_WHOLE_LINES;
  return page({ command: 'prune', commandLine, files: [name], ...verdictOf(result), facts }, [
    section(
      titled(name, sizeOf(circuit)),
      isChanged && legend({ removed: 'removed', added: edits.some(({ gate }) => gate) && 'in its place' }),
      markedCircuit(circuit, result),
    ),
    showsResult &&
      section(
        titled('The result', sizeOf(result.circuit)),
        figure(result.circuit, { gates: [], room: ROOM }),
      ),
    isChanged &&
      section(
        titled('Steps', 'the edits of one step keep the function only together'),
        stepTable(circuit, edits),
      ),
  ]);
}
