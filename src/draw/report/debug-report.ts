import type { Circuit } from '../../circuit/circuit.js';
import { gateText } from '../../circuit/gate-text.js';
import { registerText } from '../../check/register-text.js';
import { EXPECTATION } from '../../problem/golden.js';
import { counted } from '../../base/wording.js';
import type { DebugOptions } from '../../debug/options.js';
import { stretchText, type DebugResult, type FixGroup, type GroupEdit } from '../../debug/result.js';
import type { Budget } from '../../base/budget.js';
import { placeOf, type PlacedGate } from '../circuit/scene.js';
import { sizeOf } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { figure, tracedFigure, traceLegend } from './figure.js';
import { reportBudget } from './limits.js';
import { methodFacts, remarks } from './method.js';
import {
  abreast,
  aside,
  code,
  legend,
  omitted,
  page,
  paragraph,
  section,
  table,
  titled,
  type Heading,
} from './page.js';
import { traceOf } from './trace.js';

const MOST_GROUPS = 100;
const MOST_MARKED = 3;
const MOST_PLACES = 12;
/** Gates in the picture of a fix, and in that of the whole circuit. */
const FIX_ROOM = 24;
const CIRCUIT_ROOM = 48;

const fixes = (count: bigint): string => counted(count, 'fix', 'fixes');
const variantsOf = ({ placements, controlSets }: FixGroup): bigint => BigInt(placements) * controlSets;

function verdictOf(result: DebugResult, maxErrors: number): Pick<Heading, 'verdict' | 'tone' | 'summary'> {
  const { status, count, complete, minimal, reason } = result;
  if (status === 'correct')
    return { verdict: 'Already right', tone: 'good', summary: 'There is nothing to fix.' };
  if (status === 'unknown')
    return { verdict: 'Unknown', tone: 'warn', summary: `The search did not finish: ${reason}.` };
  if (status === 'no-fix') {
    const verdict = `No fix with ${maxErrors === 1 ? '1 edit' : `up to ${maxErrors} edits`}`;
    return {
      verdict,
      tone: 'bad',
      summary: 'Try a larger --max-errors, or more gates with --gates mixed or --kinds.',
    };
  }
  const doubt = `There may be others${minimal ? '' : ', even with fewer edits'}: ${reason}.`;
  return {
    verdict: `${fixes(count)} with ${counted(result.fixes[0].edits.length, 'edit')}`,
    tone: complete ? 'good' : 'warn',
    summary: `Each fix is proved. ${complete ? 'There is no other of this size, and no smaller one.' : doubt}`,
  };
}

function editRow({ op, index, gate, indexes, optional }: GroupEdit, { gates, lines }: Circuit): Content[] {
  const place =
    index === gates.length
      ? 'at the end'
      : `${op === 'insert' ? 'before ' : ''}${placeOf(gates[index], index)}`;
  const others = indexes
    .filter((other) => other !== index)
    .map((other) => (other < gates.length ? other : 'the end'));
  const listed = others.slice(0, MOST_PLACES).join(', ') + (others.length > MOST_PLACES ? ', …' : '');
  const controls = optional.map(({ line, positive }) => (positive ? '' : '-') + lines[line].name);
  return [
    [
      `${op} ${place}`,
      others.length > 0 && markup`<div class="aside">or ${op === 'insert' ? 'before' : 'at'} ${listed}</div>`,
    ],
    [
      op !== 'insert' && markup`<del>${code(gateText(gates[index], lines))}</del>`,
      op !== 'remove' && markup`<ins>${code(gateText(gate, lines))}</ins>`,
      controls.length > 0 && markup`<div class="aside">optional controls: ${code(controls.join(' '))}</div>`,
    ],
  ];
}

function fixSection(group: FixGroup, number: number, circuit: Circuit): Content {
  const { edits, placements, controlSets } = group;
  const drawnAt = (index: number): PlacedGate[] => {
    const here = edits.filter((edit) => edit.index === index);
    const added = (op: string): PlacedGate[] =>
      here.filter((edit) => edit.op === op).map(({ gate }) => ({ gate, mark: 'added' }));
    const mark = here.some(({ op }) => op !== 'insert') ? 'removed' : undefined;
    const own: PlacedGate[] =
      index < circuit.gates.length ? [{ gate: circuit.gates[index], index, mark }] : [];
    return [...added('insert'), ...own, ...added('replace')];
  };
  const ways = [
    placements > 1 && counted(placements, 'placement'),
    controlSets > 1n && `${counted(controlSets, 'choice')} of controls`,
  ];
  const combines = placements === edits.reduce((product, { indexes }) => product * indexes.length, 1);
  return section(
    titled(`Fix ${number}`, ways.filter(Boolean).join(' × ')),
    table(
      ['Edit', 'Gate'],
      edits.map((edit) => editRow(edit, circuit)),
    ),
    !combines && aside('Not all combinations of these places work. The one that is drawn does.'),
    figure(circuit, { gates: edits.map(({ index }) => index), room: FIX_ROOM, drawnAt }),
    number === 1 && legend({ removed: 'removed', added: 'new' }),
  );
}

function stretchSection({ stretches, circuit }: DebugResult): Content {
  const rows = stretches.map((range) => [stretchText(range, circuit.gates)]);
  return rows.length > 0 && section('Stretches that are not shown to agree', table(['Place'], rows));
}

function suspectSection({ suspects, circuit: { gates, lines } }: DebugResult): Content {
  if (suspects.length === 0) return undefined;
  const hasVotes = suspects[0].corrects > 0;
  const rows = suspects.map(({ index, corrects, of }) => [
    placeOf(gates[index], index),
    code(gateText(gates[index], lines)),
    `${corrects} of ${of}`,
  ]);
  return section(
    'Most suspect gates',
    paragraph(
      hasVotes
        ? 'One edit at or just before each would correct some of the counterexamples that were tried.'
        : 'No single edit corrects any counterexample that was tried. These gates fire on most of them.',
    ),
    table(['Place', 'Gate', 'Corrects'], rows),
  );
}

/** Where there is no fix to show: the circuit, on an input that it gets wrong if one is known. */
function circuitSection(
  { circuit, counterexample, suspects }: DebugResult,
  names: readonly string[],
  budget: Budget,
): Content {
  const [name] = names;
  const indexes = suspects.slice(0, MOST_MARKED).map(({ index }) => index);
  const drawnAt = (index: number): PlacedGate[] | undefined =>
    indexes.includes(index) ? [{ gate: circuit.gates[index], index, mark: 'suspect' }] : undefined;
  const focus = { gates: indexes, room: CIRCUIT_ROOM, drawnAt };
  if (!counterexample) return section(titled(name, sizeOf(circuit)), figure(circuit, focus));
  const trace = traceOf(circuit, counterexample.input, budget);
  const numbers = registerText(counterexample, names[1] === EXPECTATION ? undefined : names);
  return section(
    titled(name, sizeOf(circuit)),
    paragraph(
      'It is wrong on input ',
      code(counterexample.input),
      numbers ? `. In numbers, ${numbers}.` : '.',
    ),
    tracedFigure(circuit, focus, trace),
    traceLegend(trace, suspects.length > 0 && 'most suspect'),
  );
}

/** The page for a search for fixes. `options` are those that it ran with. */
export function debugReport(
  result: DebugResult,
  options: Pick<DebugOptions, 'names' | 'maxErrors' | 'timeout'>,
  commandLine?: readonly string[],
): string {
  const { names = ['A', 'B'], maxErrors = 1 } = options;
  const { circuit, matching, count, status } = result;
  const groups = result.groups.slice(0, MOST_GROUPS);
  const drawn = groups.reduce((sum, group) => sum + variantsOf(group), 0n);
  const facts = { Circuit: sizeOf(circuit), ...methodFacts(result) };
  const notes = [remarks('Hint', result.hints), remarks('Note', matching.notes)];
  return page(
    { command: 'debug', commandLine, files: names, ...verdictOf(result, maxErrors), remarks: notes, facts },
    [
      abreast(groups.map((group, k) => fixSection(group, k + 1, circuit))),
      omitted(count, drawn, '--json with a larger --limit lists them'),
      stretchSection(result),
      suspectSection(result),
      status !== 'fixed' && circuitSection(result, names, reportBudget(options)),
    ],
  );
}
