// A counterexample, followed gate by gate through each circuit.
import { grouped } from '../../base/wording.js';
import type { CheckResult } from '../../check/check.js';
import type { CheckOptions } from '../../check/options.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Circuit } from '../../circuit/circuit.js';
import { GATES } from '../../circuit/gate-table.js';
import { gateText } from '../../circuit/gate-text.js';
import { isCircuit } from '../../circuit/specification.js';
import { placeOf } from '../circuit/scene.js';
import { shorten } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { drawnPair, wrongLines } from '../report/check-report.js';
import { patternForB } from '../report/counterexample.js';
import { differingGates, lastChanges, partingGates } from '../report/divergence.js';
import { MOST_WHOLE_LINES, type Focus } from '../report/excerpt.js';
import { inlineSvg, tracedScene, traceLegend } from '../report/figure.js';
import { reportBudget } from '../report/limits.js';
import { aside, code, paragraph } from '../report/page.js';
import { traceOf, VALUE_NAMES, type LineValues } from '../report/trace.js';

/** What there is to step through. A position counts the gates that have acted. */
export interface WalkOutline {
  /** One pattern, or the two of a superposition. */
  readonly inputs: readonly string[];
  readonly sides: readonly {
    /** 0 for the first design, and 1 for the second. */
    readonly side: number;
    readonly name: string;
    readonly gates: number;
    /** Where to begin. */
    readonly opening: number;
    /** Just after the gate that is most worth a look. */
    readonly landmark?: number;
  }[];
  /** What those gates are. */
  readonly landmark?: string;
}

/** One circuit at one position, as HTML for the style of the reports. */
export interface Frame {
  readonly caption: string;
  readonly picture: string;
  readonly legend: string;
  /** The line of the file with the gate that acted last. */
  readonly line?: number;
}

interface TracedSide {
  readonly side: number;
  readonly circuit: Circuit;
  /** For each input. */
  readonly traces: readonly LineValues[];
  readonly wrong: readonly number[];
}

/** A circuit with no more gates is drawn whole. */
const ROOM = 20;
/** In pixels: what labels and left-out gates take of a picture, and what a gate does. */
const MARGINS = 380;
const COLUMN = 52;
/** A narrower picture is not wrapped, which would take it far from its buttons. */
const NARROW = 480;
const MOST_CHANGES = 8;

/** For each side, the gate to look at first, and why. */
function landmarks(sides: readonly TracedSide[], { stretch }: CheckResult): [string, number[]] | undefined {
  const [a, b] = sides as readonly (TracedSide | undefined)[];
  if (a && b) {
    const label = 'where they part';
    if (stretch) return [label, [stretch.a.from, stretch.b.from]];
    const ranges = differingGates(a.circuit, b.circuit);
    const isTraced = sides.every(({ circuit, traces }) => traces[0].length === circuit.gates.length);
    const parting = isTraced ? partingGates(a.traces[0], b.traces[0]) : undefined;
    const isLocal = ranges.every(({ from, to }) => to - from <= 1);
    if (!isLocal && parting && parting[0] < a.circuit.gates.length) return [label, parting];
    if (isLocal || ranges[0].from > 0) return [label, ranges.map(({ from }) => from)];
  }
  const last = sides.map(({ traces, wrong }) => lastChanges(traces[0], wrong).at(0) ?? -1);
  return last.some((gate) => gate >= 0) ? ['the last change of a wrong output', last] : undefined;
}

function captionOf({ gates, lines }: Circuit, trace: LineValues, position: number): Content {
  if (position === 0) return paragraph('The input, before any gate.');
  const index = position - 1;
  const gate = gates[index];
  const opening = [`After ${placeOf(gate, index)}: `, code(gateText(gate, lines), 60), ' '];
  if (index >= trace.length)
    return [
      paragraph(opening),
      aside(`The state is too large to follow from gate ${grouped(trace.length)} on.`),
    ];
  const before = trace.cursor()(index) as Uint8Array;
  const changes: Content[] = [];
  trace.forEachChange(index, (line, value) => {
    const change = `${shorten(lines[line].name)}: ${VALUE_NAMES[before[line]]} → ${VALUE_NAMES[value]}`;
    changes.push(markup`<code class="chip set">${change}</code> `);
  });
  const isPlain = GATES[gate.kind].classical && !trace.has('∗') && !trace.has('ψ') && !trace.has('−');
  const idle = isPlain ? 'changes nothing.' : 'changes nothing that shows on a single line.';
  return paragraph(opening, changes.length > 0 ? changes.slice(0, MOST_CHANGES) : idle);
}

/** Of a long circuit, about what fits one band, so that the picture keeps its shape from step to step. */
function focusAt({ gates, lines }: Circuit, index: number, width: number): Pick<Focus, 'gates' | 'room'> {
  if (gates.length <= ROOM) return { gates: [index], room: ROOM };
  if (lines.length > MOST_WHOLE_LINES) return { gates: index > 0 ? [index, index - 1] : [index], room: 2 };
  return { gates: [index], room: Math.max(2, Math.floor((width - MARGINS) / COLUMN)) };
}

export class Walk {
  private constructor(
    readonly outline: WalkOutline,
    private readonly sides: readonly TracedSide[],
  ) {}

  /** Undefined without a counterexample, and for dynamic circuits, whose gates alone mean nothing. */
  static of(
    a: AnyDesign,
    b: AnyDesign | undefined,
    answer: CheckResult,
    options: CheckOptions,
  ): Walk | undefined {
    if (!answer.counterexample) return undefined;
    const { pair, result, names } = drawnPair(a, b, answer, options);
    const { counterexample } = result;
    if (!counterexample || pair.problem.deferred) return undefined;
    const { input, inputB, otherInput } = counterexample;
    const others = otherInput === undefined ? [] : [otherInput];
    const patterns = [
      [input, ...others],
      [inputB, ...others.map((pattern) => patternForB(pair, pattern, counterexample))],
    ];
    const sides = [pair.a, pair.b].flatMap((matched, side): TracedSide[] => {
      const circuit = matched.design;
      if (!isCircuit(circuit)) return [];
      const traces = patterns[side].map((pattern) => traceOf(circuit, pattern, reportBudget({ timeout: 2 })));
      return [{ side, circuit, traces, wrong: wrongLines(matched, counterexample) }];
    });
    if (sides.length === 0) return undefined;
    const [landmark, marked] = landmarks(sides, result) ?? [];
    const isLong = sides.some(({ circuit }) => circuit.gates.length > ROOM);
    const outlines = sides.map(({ side, circuit: { gates } }, k) => {
      const after = marked && Math.min(gates.length, marked[k] + 1);
      const opening = isLong && after !== undefined ? after : gates.length;
      return { side, name: names[side], gates: gates.length, opening, landmark: after };
    });
    // As the answer gives them, which a placement does not.
    const inputs = [answer.counterexample.input, answer.counterexample.otherInput ?? []].flat();
    return new Walk({ inputs, sides: outlines, landmark }, sides);
  }

  /** @param width In pixels. */
  frame(side: number, input: number, position: number, width: number): Frame {
    const { circuit, traces, wrong } = this.sides.find((traced) => traced.side === side) as TracedSide;
    const [trace, index] = [traces[input], position - 1];
    const gate = circuit.gates[index] as Circuit['gates'][number] | undefined;
    const { scene, overlay } = tracedScene(
      circuit,
      {
        ...focusAt(circuit, Math.max(0, index), width),
        drawnAt: (at) => (gate && at === index ? [{ gate, index, mark: 'current' }] : undefined),
      },
      trace,
      position === circuit.gates.length ? wrong : [],
      position,
    );
    return {
      caption: markup`${captionOf(circuit, trace, position)}`.source,
      picture: inlineSvg(circuit, scene, width < NARROW ? Infinity : width, overlay).source,
      legend: markup`${traceLegend(trace, false)}`.source,
      line: gate?.sourceLine,
    };
  }
}
