import type { Circuit } from '../../circuit/circuit.js';
import type { PruneEdit, PruneResult } from '../../prune/types.js';
import { placeOf, type PlacedGate } from '../circuit/scene.js';
import { amount, numeral } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { MOST_WHOLE_LINES } from './excerpt.js';
import { figure } from './figure.js';
import { aside, code, legend, omitted, page, section, sizeOf, table, titled, type Heading } from './page.js';

const MOST_EDITS = 200;
/** A circuit with no more gates is drawn whole, before and after. */
const ROOM = 120;
/** The changed gates in one picture. On many lines they are few, so that their lines fit. */
const CHANGES_PER_FIGURE = { narrow: 40, wide: 4 };
const MOST_FIGURES = { narrow: 5, wide: 25 };
const OVERVIEW_SLOTS = 300;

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
  const steps = amount((edits.at(-1)?.step ?? -1) + 1, 'step');
  const proof = `The result is proved equivalent in ${steps}${rechecked ? ', and checked again as a whole' : ''}. `;
  const saved = (['gates', 'controls'] as const).find((field) => after[field] < before[field]);
  const gain = saved
    ? `${amount(before[saved] - after[saved], saved.slice(0, -1))} removed`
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
function netChanges({ gates }: Circuit, { edits, circuit }: PruneResult): Map<number, PlacedGate[]> {
  const lastEdits = new Map(edits.map((edit) => [edit.index, edit]));
  const changes = new Map<number, PlacedGate[]>();
  let removed = 0;
  for (const [index, { op, step, reason }] of [...lastEdits].sort(([a], [b]) => a - b)) {
    const note = `step ${step + 1}: ${reason}`;
    const drawn: PlacedGate[] = [{ gate: gates[index], index, mark: 'removed', note }];
    if (op === 'remove') removed++;
    else drawn.push({ gate: circuit.gates[index - removed], mark: 'added', note });
    changes.set(index, drawn);
  }
  return changes;
}

/** A strip for the whole circuit, with a tick wherever a gate changes. */
function overview(indexes: readonly number[], gates: number): Content {
  const slots = new Set(indexes.map((index) => Math.floor((OVERVIEW_SLOTS * index) / gates)));
  const ticks = [...slots].map((slot) => `M${slot} 0h1v1h-1z`).join('');
  return [
    markup`<svg class="overview" viewBox="0 0 ${OVERVIEW_SLOTS} 1" preserveAspectRatio="none" role="img" aria-label="where the changes are"><path d="${ticks}"/></svg>\n`,
    aside(`Where the ${amount(indexes.length, 'change')} fall, from the first gate to the last.`),
  ];
}

function markedCircuit(circuit: Circuit, changes: ReadonlyMap<number, PlacedGate[]>): Content {
  const indexes = [...changes.keys()];
  const drawnAt = (index: number): PlacedGate[] | undefined => changes.get(index);
  const shape = circuit.lines.length > MOST_WHOLE_LINES ? 'wide' : 'narrow';
  if (indexes.length === 0 || (shape === 'narrow' && circuit.gates.length <= ROOM)) {
    return figure(circuit, { gates: [], room: shape === 'wide' ? ROOM / 4 : ROOM, drawnAt });
  }
  const size = CHANGES_PER_FIGURE[shape];
  const shown = indexes.slice(0, size * MOST_FIGURES[shape]);
  const figures: Content[] = [];
  for (let first = 0; first < shown.length; first += size) {
    const gates = shown.slice(first, first + size);
    const title = gates.length > 1 ? `Gates ${gates[0]} to ${gates.at(-1)}` : `Gate ${gates[0]}`;
    figures.push(markup`<h3>${title}</h3>\n`, figure(circuit, { gates, room: 3 * size, drawnAt }));
  }
  return [overview(indexes, circuit.gates.length), figures, omitted(indexes.length, shown.length)];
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
export function pruneReport(circuit: Circuit, result: PruneResult, name: string): string {
  const { before, after, edits, seconds } = result;
  const change = (field: keyof typeof before): string =>
    `${numeral(before[field])} → ${numeral(after[field])}`;
  const facts = {
    Gates: change('gates'),
    Controls: change('controls'),
    'Quantum cost': change('cost'),
    Time: `${seconds.toFixed(2)} s`,
  };
  const isChanged = edits.length > 0;
  const showsResult = isChanged && after.gates <= ROOM && circuit.lines.length <= MOST_WHOLE_LINES;
  return page({ command: 'prune', files: [name], ...verdictOf(result), facts }, [
    section(
      titled(name, sizeOf(circuit)),
      isChanged && legend({ removed: 'removed', added: edits.some(({ gate }) => gate) && 'in its place' }),
      markedCircuit(circuit, netChanges(circuit, result)),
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
