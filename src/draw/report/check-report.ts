import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Interference } from '../../audit/finding.js';
import { withLinesAsGiven, type CheckResult } from '../../check/check.js';
import { matchDesigns, type MatchedPair, type MatchedSide } from '../../problem/matching.js';
import {
  closenessSentences,
  confirmationSentences,
  parameterSentence,
  rangeText,
  stretchHeading,
} from '../../check/evidence-text.js';
import { instanceOf } from '../../check/parameters.js';
import { hasParameters } from '../../circuit/parameters.js';
import type { CheckOptions } from '../../check/options.js';
import type { GateRange } from '../../problem/problem.js';
import type { Circuit } from '../../circuit/circuit.js';
import { isCircuit, type Specification } from '../../circuit/specification.js';
import type { Budget } from '../../base/budget.js';
import { shorten, sizeOf } from '../labels.js';
import type { Content } from '../markup.js';
import { branchSections, counterexampleSection, patternForB } from './counterexample.js';
import { coneOf } from './cone.js';
import { differingGates, lastChanges, partingGates } from './divergence.js';
import type { Focus } from './excerpt.js';
import { figure, tracedFigure, traceLegend } from './figure.js';
import { reportBudget } from './limits.js';
import { methodFacts, remarks } from './method.js';
import { abreast, aside, code, legend, page, paragraph, section, titled, type Heading } from './page.js';
import { programFigure } from './program-figure.js';
import { formulaSection, functionSection } from './specification.js';
import { traceOf } from './trace.js';
import { EXPECTATION } from '../../problem/golden.js';

/** What the parts of the page share. */
interface Comparison {
  readonly result: CheckResult;
  readonly pair: MatchedPair;
  readonly names: readonly string[];
  /** As their files have them. */
  readonly designs: readonly [AnyDesign, AnyDesign | undefined];
  /** For each circuit, the gates to point at. */
  readonly ranges?: readonly GateRange[];
  /** What those are, if they are marked. */
  readonly marking: string | false;
}

/** Gates in each picture. */
const ROOM = 48;
/** Where more gates differ than this, marking them tells nothing. */
const MOST_MARKED = 6;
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
  return { verdict: 'Not equivalent', tone: 'bad', summary: differenceText(counterexample) };
}

function differenceText(counterexample: CheckResult['counterexample']): string {
  if (!counterexample) return 'The sides differ, but the states are too large to name an input.';
  const { otherInput, differsIn = 'phase', outcomes, outputs, roundTrip } = counterexample;
  if (outcomes && outputs.length === 0) return 'The sides differ in how likely the outcomes below are.';
  const after = outcomes ? 'After the outcomes below, the' : 'The';
  if (otherInput === undefined) return `${after} two sides differ on the input below.`;
  if (roundTrip) return `${after} two sides differ on a superposition of the two inputs below.`;
  return `${after} outputs agree on each of the two inputs below, but ${INTERFERENCES[differsIn]}.`;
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
  leading?: readonly number[],
): Focus {
  const { from, to } = ranges?.[side] ?? { from: 0, to: gates.length };
  const isWhole = to - from === gates.length || from === gates.length;
  const ends = !marking && (isWhole || others.length > 0 || leading) ? [] : [from, Math.max(from, to - 1)];
  return {
    gates: [...new Set([...ends, ...others])],
    leading,
    room: ROOM,
    drawnAt: (index) =>
      marking && from <= index && index < to ? [{ gate: gates[index], index, mark: 'suspect' }] : undefined,
  };
}

/** What a side's marked gates are, if it has any. */
function markingOf({ ranges, marking }: Comparison, side: number): string | false {
  return ranges !== undefined && ranges[side].from < ranges[side].to && marking;
}

function plainSides(comparison: Comparison): Content {
  const { pair, names, designs } = comparison;
  // With no input to follow, free parameters stay free and qubits stay where the file has them.
  return [designs[0], designs[1] ?? pair.b.design].map((design, side) =>
    isCircuit(design)
      ? section(
          titled(names[side], sizeOf(design)),
          figure(design, focusOf(design, comparison, side, [])),
          legend({ suspect: markingOf(comparison, side) }),
        )
      : !pair.formula && functionSection(design, names[side]),
  );
}

/** The lines of a circuit on which a counterexample's outputs differ. */
export function wrongLines(
  { design, outputs }: MatchedSide,
  counterexample: CheckResult['counterexample'],
): number[] {
  const lines = outputs
    .filter((_, k) => counterexample?.outputs.at(k)?.differs)
    .map(({ position }) => position);
  // The idle partner of a clean ancilla has no wire.
  return lines.filter((line) => isCircuit(design) && line < design.lines.length);
}

function placementAside({ gates }: Circuit, given: AnyDesign | undefined): Content {
  const own = given && isCircuit(given) ? given.gates.length : Infinity;
  return (
    gates.length > own && aside(`The swaps from gate ${own} on are not in the file: they undo the placement.`)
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
  return sides.map(({ design }, side) => {
    const trace = traces[side];
    if (!isCircuit(design) || !trace)
      return (
        !(pair.formula && side === 1) && functionSection(design as Specification, names[side], patterns[side])
      );
    const wrong = wrongLines(sides[side], result.counterexample);
    const followed = wrong.slice(0, MOST_FOLLOWED_OUTPUTS);
    const cone = wrong.length > 0 ? coneOf(design, trace, followed) : undefined;
    const parts = parting && parting[side] < trace.length && cone?.includes(parting[side]);
    const places = [...(parting && (parts || !cone) ? [parting[side]] : []), ...lastChanges(trace, followed)];
    const focus = focusOf(design, comparison, side, places, cone);
    const labels = followed.map((line) => shorten(design.lines[line].output ?? design.lines[line].name));
    return section(
      titled(
        names[side],
        `${sizeOf(design)}, input ${shorten(patterns[side].slice(0, design.lines.length), 32)}`,
      ),
      placementAside(design, comparison.designs[side]),
      cone?.length === 0 && aside(`No gate has ${labels.join(' or ')} as its target.`),
      parts && aside(`The values before gate ${parting[side]} are the last that both circuits pass through.`),
      tracedFigure(design, focus, trace, wrong),
      traceLegend(trace, markingOf(comparison, side)),
    );
  });
}

/** A trace knows nothing of outcomes, so dynamic circuits are drawn without values. */
function programSides({ result, designs, names }: Comparison): Content {
  const outcomes = result.counterexample?.outcomes?.values ?? [];
  return designs.map((design, k) => {
    if (!design || !isCircuit(design)) return design && functionSection(design, names[k]);
    const own = outcomes.filter(({ side }) => side === 'ab'[k]);
    return section(
      titled(names[k], sizeOf(design)),
      programFigure(design, own, k === 0 ? result.stretch?.a : result.stretch?.b),
    );
  });
}

function placeSection(result: CheckResult, { designs, names }: Comparison): Content {
  if (!result.stretch) return false;
  const ranges = [result.stretch.a, result.stretch.b].map((range, k) =>
    paragraph(rangeText(range, designs[k], names[k])),
  );
  return section('Where', paragraph(stretchHeading(result)), ranges);
}

function evidence(comparison: Comparison, budget: Budget): Content {
  const { result, pair, names } = comparison;
  const { counterexample } = result;
  if (pair.problem.deferred)
    return [
      counterexample !== null && branchSections(counterexample, pair, names, budget),
      abreast(programSides(comparison)),
    ];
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

/** The sides as they were compared, and the answer in their terms. Free parameters have the values that the check tried. */
export function drawnPair(
  a: AnyDesign,
  b: AnyDesign | undefined,
  answer: CheckResult,
  options: CheckOptions,
): Pick<Comparison, 'pair' | 'result' | 'names'> {
  const names = options.names ?? ['A', b ? 'B' : EXPECTATION];
  const { map } = answer.placement ?? options;
  const designs = [a, b] as const;
  const bound = designs.some(hasParameters) ? instanceOf(designs).designs : designs;
  const matched = matchDesigns(...bound, { ...options, map });
  const result = b ? withLinesAsGiven(answer, [a, b], map, true) : answer;
  const pair = { ...matched, a: withComparedLines(matched.a), b: withComparedLines(matched.b) };
  return { pair, result, names };
}

/** The page for a check. `options` are those that the check ran with. */
export function checkReport(
  a: AnyDesign,
  b: AnyDesign | undefined,
  answer: CheckResult,
  options: CheckOptions,
  commandLine?: readonly string[],
): string {
  const budget = reportBudget(options);
  const { pair, result, names } = drawnPair(a, b, answer, options);
  const designs = [a, b] as const;
  const drawn: [AnyDesign, AnyDesign] = result.counterexample
    ? [pair.a.design, pair.b.design]
    : [a, b ?? pair.b.design];
  const comparison = { result, pair, names, designs, ...rangesOf(result, ...drawn) };
  const facts = methodFacts(result, b !== undefined);
  const formulas = [formulaSection('Expected', options.expect), formulaSection('Assumed', options.assume)];
  const said = [
    [...closenessSentences(result), ...confirmationSentences(result)].map((each) => paragraph(each)),
    remarks('Hint', result.hints),
    remarks('Note', result.matching.notes),
  ];
  return page(
    {
      command: 'check',
      commandLine,
      files: b ? names : [names[0], '--expect'],
      ...verdictOf(result),
      remarks: said,
      facts,
    },
    [
      formulas,
      result.parameters &&
        section(
          'Free parameters',
          paragraph(code(parameterSentence(result.parameters), Infinity)),
          aside('In radians. The pictures show the gates at these values.'),
        ),
      placeSection(answer, comparison),
      evidence(comparison, budget),
    ],
  );
}
