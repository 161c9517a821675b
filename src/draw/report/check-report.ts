import {
  isNetlistDesign,
  sizeOfFunction,
  type AnyDesign,
  type FunctionDesign,
  type NetlistDesign,
} from '../../circuit/boolean-function.js';
import type { Interference } from '../../audit/finding.js';
import { withLinesAsGiven, type CheckResult } from '../../check/check.js';
import { matchDesigns, type MatchedPair, type MatchedSide } from '../../problem/matching.js';
import type { CheckOptions } from '../../check/options.js';
import type { GateRange } from '../../problem/problem.js';
import type { Circuit } from '../../circuit/circuit.js';
import { contains, isCircuit, type Specification } from '../../circuit/specification.js';
import { counted } from '../../base/wording.js';
import type { Budget } from '../../base/budget.js';
import { shorten, sizeOf } from '../labels.js';
import type { Content } from '../markup.js';
import { branchSections, counterexampleSection, patternForB } from './counterexample.js';
import { differingGates, lastChanges, partingGates } from './divergence.js';
import type { Focus } from './excerpt.js';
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
import { EXPECTATION } from '../../problem/golden.js';
import type { Formula } from '../../problem/options.js';

/** What the parts of the page share. */
interface Comparison {
  readonly result: CheckResult;
  readonly pair: MatchedPair;
  readonly names: readonly string[];
  /** For each circuit, the gates to point at. */
  readonly ranges?: readonly GateRange[];
  /** What those are, if they are marked. */
  readonly marking: string | false;
}

/** Gates in each picture. */
const ROOM = 48;
/** Where more gates differ than this, marking them tells nothing. */
const MOST_MARKED = 6;
const MOST_ROWS = 16;
const LONGEST_FORMULA = 400;
const MOST_FOLLOWED_OUTPUTS = 2;

const CLAIMS: Readonly<Record<CheckResult['comparison'], string>> = {
  state: 'On every input that matters, superpositions included, the compared outputs are in the same state',
  function: 'On every basis input that matters, the compared outputs are in the same state',
  measured:
    'On every input that matters, superpositions included, measuring the outputs gives the same distribution',
};
const INTERFERENCES: Readonly<Record<Interference, string>> = {
  phase: 'the relative phase between them differs',
  coherence: 'garbage or measurements leave different states of their superposition',
  distribution: 'measuring gives different distributions on their superposition',
};

function verdictOf({
  verdict,
  comparison,
  distanceBound,
  exact,
  reason,
  counterexample,
}: CheckResult): Pick<Heading, 'verdict' | 'tone' | 'summary'> {
  if (verdict === 'unknown')
    return { verdict: 'Unknown', tone: 'warn', summary: `Nothing is proved either way: ${reason}.` };
  if (verdict === 'equivalent') {
    const claim = CLAIMS[comparison];
    const within = distanceBound ? `, to within a trace distance of ${distanceBound}` : ', up to rounding';
    return {
      verdict: 'Equivalent',
      tone: 'good',
      summary: `${claim}${exact && !distanceBound ? '. This is a proof' : within}.`,
    };
  }
  const summary = !counterexample
    ? 'The states are too large to replay, so no input is shown. The marked stretches hold the difference.'
    : counterexample.otherInput === undefined
      ? 'The two sides differ on the input below.'
      : `The outputs agree on each of the two inputs below, but ${INTERFERENCES[counterexample.differsIn ?? 'phase']}.`;
  return { verdict: 'Not equivalent', tone: 'bad', summary };
}

function rangesOf(result: CheckResult, a: AnyDesign, b: AnyDesign): Pick<Comparison, 'ranges' | 'marking'> {
  if (result.stretch)
    return {
      ranges: [result.stretch.a, result.stretch.b],
      marking: result.located ? 'about where the difference lies' : 'proved to differ',
    };
  if (!isCircuit(a) || !isCircuit(b)) return { marking: false };
  const ranges = differingGates(a, b);
  const sizes = ranges.map(({ from, to }) => to - from);
  const isTelling = sizes[0] < a.gates.length && sizes[0] + sizes[1] > 0 && Math.max(...sizes) <= MOST_MARKED;
  const isMarked = isTelling && result.verdict === 'not-equivalent';
  return { ranges, marking: isMarked && 'the stretch where the gate lists differ' };
}

function focusOf(
  { gates }: Circuit,
  { ranges, marking }: Comparison,
  side: number,
  others: readonly number[],
): Focus {
  const { from, to } = ranges?.[side] ?? { from: 0, to: gates.length };
  const isWhole = to - from === gates.length || from === gates.length;
  const ends = !marking && (isWhole || others.length > 0) ? [] : [from, Math.max(from, to - 1)];
  return {
    gates: [...new Set([...ends, ...others])],
    room: ROOM,
    drawnAt: (index) =>
      marking && from <= index && index < to ? [{ gate: gates[index], index, mark: 'suspect' }] : undefined,
  };
}

/** What a side's marked gates are, if it has any. */
function markingOf({ ranges, marking }: Comparison, side: number): string | false {
  return ranges !== undefined && ranges[side].from < ranges[side].to && marking;
}

function functionSection(design: FunctionDesign, name: string, pattern?: string): Content {
  if (isNetlistDesign(design)) return netlistSection(design, name);
  const { inputs, outputs, cubes, unlisted } = design;
  const bits = Array.from(pattern ?? [], Number);
  const rows = pattern ? cubes.filter(({ input }) => contains(input, bits)) : cubes;
  const shown = rows.slice(0, MOST_ROWS).map(({ input, output }) => [code(input, 100), code(output, 100)]);
  const headings = [inputs, outputs].map((ports) => shorten(ports.map(({ label }) => label).join(' '), 48));
  const size = `a function: ${counted(inputs.length, 'input')}, ${counted(outputs.length, 'output')}, ${counted(cubes.length, 'row')}`;
  const rest = `An output that no row sets is ${unlisted === 'zero' ? '0' : "a don't-care"}.`;
  return section(
    titled(name, size),
    pattern !== undefined &&
      paragraph(
        rows.length > 0 ? 'The rows that cover input ' : 'No row covers input ',
        code(pattern, 64),
        '. ',
        rest,
      ),
    rows.length > 0 && table(headings, shown),
    omitted(rows.length, shown.length, 'the file has them'),
  );
}

function netlistSection({ inputs, outputs, netlist }: NetlistDesign, name: string): Content {
  const parts = [
    counted(inputs.length, 'input'),
    counted(outputs.length, 'output'),
    counted(sizeOfFunction(netlist), 'node'),
  ];
  return section(titled(name, `a netlist: ${parts.join(', ')}`));
}

function formulaSection(title: string, formula: Formula | undefined): Content {
  if (formula === undefined) return false;
  const lines = (typeof formula === 'string' ? formula : formula.text)
    .split(/[\r\n]+/)
    .filter((line) => line.trim());
  const shown = lines.slice(0, MOST_ROWS).map((line) => paragraph(code(line.trim(), LONGEST_FORMULA)));
  return section(
    title,
    shown,
    lines.length > MOST_ROWS && aside(`${counted(lines.length - MOST_ROWS, 'more line')}.`),
  );
}

function plainSides(comparison: Comparison): Content {
  const { pair, names } = comparison;
  return [pair.a, pair.b].map(({ design }, side) =>
    isCircuit(design)
      ? section(
          titled(names[side], sizeOf(design)),
          figure(design, focusOf(design, comparison, side, [])),
          legend({ suspect: markingOf(comparison, side) }),
        )
      : !pair.formula && functionSection(design, names[side]),
  );
}

/** Both sides on one input, given as a pattern over the lines of each. */
function tracedSides(comparison: Comparison, patterns: readonly string[], budget: Budget): Content {
  const { result, pair, names } = comparison;
  const sides = [pair.a, pair.b];
  const traces = sides.map(({ design }, side) =>
    isCircuit(design)
      ? traceOf(design, patterns[side], budget.part({ timeout: budget.secondsLeft / 2 }))
      : undefined,
  );
  const isLong = sides.some(({ design }) => isCircuit(design) && design.gates.length > ROOM);
  const isTraced = sides.every(
    ({ design }, side) => isCircuit(design) && traces[side]?.length === design.gates.length,
  );
  const parting =
    isLong && isTraced && !comparison.marking && traces[0] && traces[1]
      ? partingGates(traces[0], traces[1])
      : undefined;
  return sides.map(({ design, outputs }, side) => {
    const trace = traces[side];
    if (!isCircuit(design) || !trace)
      return (
        !(pair.formula && side === 1) && functionSection(design as Specification, names[side], patterns[side])
      );
    const wrong = outputs
      .filter((_, k) => result.counterexample?.outputs[k].differs)
      .map(({ position }) => position)
      // The idle partner of a clean ancilla has no wire.
      .filter((line) => line < design.lines.length);
    const last = lastChanges(trace, wrong.slice(0, MOST_FOLLOWED_OUTPUTS));
    const focus = focusOf(design, comparison, side, [...(parting ? [parting[side]] : []), ...last]);
    const parts = parting && parting[side] < trace.length && wrong.length > 0;
    return section(
      titled(names[side], `${sizeOf(design)}, input ${shorten(patterns[side], 32)}`),
      parts && aside(`The values before gate ${parting[side]} are the last that both circuits pass through.`),
      tracedFigure(design, focus, trace, wrong),
      traceLegend(trace, markingOf(comparison, side)),
    );
  });
}

function evidence(comparison: Comparison, budget: Budget): Content {
  const { result, pair, names } = comparison;
  const { counterexample } = result;
  // The pictures trace gates, and know nothing of outcomes.
  if (pair.problem.deferred)
    return counterexample !== null && branchSections(counterexample, pair, names, budget);
  if (!counterexample) return abreast(plainSides(comparison));
  const { input, inputB, otherInput } = counterexample;
  return [
    counterexampleSection(counterexample, pair, names, budget),
    abreast(tracedSides(comparison, [input, inputB], budget)),
    otherInput !== undefined &&
      abreast(tracedSides(comparison, [otherInput, patternForB(pair, otherInput, counterexample)], budget)),
  ];
}

/** A clean ancilla is hidden in its design, but it is compared, so it must not be drawn as garbage. */
function withComparedLines(side: MatchedSide): MatchedSide {
  const { design, outputs } = side;
  if (!isCircuit(design)) return side;
  const compared = new Set(outputs.map(({ position }) => position));
  const lines = design.lines.map((line, k) => (compared.has(k) ? { ...line, garbage: false } : line));
  return { ...side, design: { ...design, lines } };
}

/** The page for a check. `options` are those that the check ran with. */
export function checkReport(
  a: AnyDesign,
  b: AnyDesign | undefined,
  answer: CheckResult,
  options: CheckOptions,
): string {
  const budget = reportBudget(options);
  const names = options.names ?? ['A', b ? 'B' : EXPECTATION];
  const { map } = answer.placement ?? options;
  const matched = matchDesigns(a, b, { ...options, map });
  const result = b ? withLinesAsGiven(answer, [a, b], map, true) : answer;
  const pair = { ...matched, a: withComparedLines(matched.a), b: withComparedLines(matched.b) };
  const comparison = { result, pair, names, ...rangesOf(result, pair.a.design, pair.b.design) };
  const facts = methodFacts(result);
  const formulas = [formulaSection('Expected', options.expect), formulaSection('Assumed', options.assume)];
  const said = [remarks('Hint', result.hints), remarks('Note', result.matching.notes)];
  return page(
    {
      command: 'check',
      files: b ? names : [names[0], '--expect'],
      ...verdictOf(result),
      remarks: said,
      facts,
    },
    [formulas, evidence(comparison, budget)],
  );
}
