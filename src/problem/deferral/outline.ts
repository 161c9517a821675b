// A circuit with deferred measurements as matching sees it: its own lines and how they end. The wires that hold
// outcomes are no lines, so that they neither shift an interface nor count as garbage.
import type { Bit, Circuit, Line, Measurement } from '../../circuit/circuit.js';
import { bitNamer } from '../../circuit/dynamic.js';
import { toffoli } from '../../circuit/gate.js';
import { resultsOf, type Result } from '../../circuit/results.js';
import { linesOfStep, type Steps } from '../../circuit/steps.js';
import { pairBits } from '../measurements.js';
import { Wires } from './wires.js';

/** A bit that a circuit writes. `line` is the wire of its last measurement. */
export interface Written extends Result {
  readonly source: Bit;
  /** The line that ends in that measurement, if one does. */
  readonly endOf?: number;
}

export interface Outline {
  readonly circuit: Circuit;
  readonly steps: Steps;
  /** For each line of `circuit`, the wire on which it ends. */
  readonly endWires: readonly number[];
  /** The results that are no line of either side. The k-th of each side are partners. */
  readonly apart: readonly Result[];
}

/** One circuit of a pair, with its measurements deferred. */
export class Deferred {
  readonly wires: Wires;
  /** In the order of their declaration. */
  readonly written: readonly Written[];
  private readonly results = new Map<Written, 'line' | 'apart'>();

  constructor(readonly circuit: Circuit) {
    const wires = (this.wires = new Wires(circuit));
    const nameOf = bitNamer(circuit);
    const measurements = [...wires.bits.values()].map(({ bit, wire }) => ({ bit, line: wire }));
    const sources = new Map(measurements.map(({ bit }) => [nameOf(bit), bit]));
    const lineOn = new Map(
      wires.wireOf.flatMap((wire, line) => (wires.endsMeasured[line] ? [[wire, line]] : [])),
    );
    this.written = resultsOf({ ...circuit, measurements }).map((each) => ({
      ...each,
      source: sources.get(each.bit) as Bit,
      endOf: lineOn.get(each.line),
    }));
  }

  get endsInMeasurements(): boolean {
    return this.wires.endsMeasured.includes(true);
  }

  get scratch(): Written[] {
    return this.written.filter((each) => !this.results.has(each));
  }

  /** Makes a bit a result: one on a line of the outline, or one apart from its lines. */
  compare(bit: Written, place: 'line' | 'apart'): void {
    this.results.set(bit, place);
  }

  /** What the outline measures, and the lines whose qubits stay compared although they end in a measurement. */
  get lastMeasured(): { usedUp: number[]; hasLines: boolean } {
    const places = [...this.results];
    const onLines = new Set(places.flatMap(([{ endOf }, place]) => (place === 'line' ? [endOf] : [])));
    const apart = new Set(places.flatMap(([{ endOf }, place]) => (place === 'apart' ? [endOf] : [])));
    const usedUp = [...this.circuit.lines.keys()].filter(
      (line) => this.wires.endsMeasured[line] && (onLines.has(line) || !apart.has(line)),
    );
    return { usedUp, hasLines: onLines.size > 0 || usedUp.length > 0 };
  }

  /** @param bothMeasure Whether both outlines end in measurements. Otherwise those only tell where qubits ended. */
  outline(bothMeasure: boolean): Outline {
    const { circuit, wires } = this;
    const { usedUp } = this.lastMeasured;
    const [lines, endWires]: [Line[], number[]] = [[...circuit.lines], [...wires.wireOf]];
    const measurements: Measurement[] = usedUp.map((line) => ({ line }));
    const apart: Result[] = [];
    const taken = new Set(endWires);
    const own = (wire: number): number => (taken.has(wire) ? wires.copy(wire) : (taken.add(wire), wire));
    for (const [{ bit, source, line: wire, endOf }, place] of this.results) {
      if (place === 'apart') apart.push({ bit, line: own(wire) });
      else if (endOf !== undefined) measurements.push({ line: endOf, bit: source });
      else {
        measurements.push({ line: lines.length, bit: source });
        lines.push({ name: bit, constant: 0 });
        endWires.push(own(wire));
      }
    }
    const isLast = new Set(usedUp);
    if (!bothMeasure)
      for (const { endOf, source } of this.scratch)
        if (endOf !== undefined && isLast.has(endOf)) measurements.push({ line: endOf, bit: source });
    // A measured qubit that is still compared must have lost its phase, unless a result has seen to that.
    const copied = new Set([...this.results.keys()].map(({ line }) => line));
    wires.wireOf.forEach((wire, line) => {
      const isEnd = isLast.has(line) && (bothMeasure || !wires.read.has(wire));
      if (wires.isMeasured(wire) && !isEnd && !copied.has(wire)) wires.copy(wire);
    });
    const steps = wires.build();
    let last = endWires.findLastIndex((wire, line) => wire !== line || line >= circuit.lines.length);
    for (let step = 0; step < steps.count; step++)
      for (const wire of linesOfStep(steps, step))
        if (wire < circuit.lines.length) last = Math.max(last, wire);
    // All that matching asks of the gates is which lines are idle.
    const gates = last < 0 ? [] : [toffoli([], last)];
    return {
      circuit: { ...circuit, lines, gates, measurements, dynamic: undefined },
      steps,
      endWires,
      apart,
    };
  }
}

/** By name, and else by position. There, bits from mid-circuit give way if that leaves as many on each side. */
function pairWritten(a: Deferred, b: Deferred): [Written, Written][] {
  const sides = [a.written, b.written];
  const names = new Set(b.written.map(({ bit }) => bit));
  const isFinal = ({ endOf, line }: Written, side: number): boolean =>
    endOf !== undefined && ![a, b][side].wires.read.has(line);
  if (a.written.some(({ bit }) => names.has(bit))) return pairBits(a.written, b.written, isFinal);
  if (a.endsInMeasurements !== b.endsInMeasurements) return [];
  const last = sides.map((bits) => bits.filter(({ endOf }) => endOf !== undefined));
  const lastFit =
    sides[0].length !== sides[1].length && last[0].length === last[1].length && last[0].length > 0;
  return lastFit ? pairBits(last[0], last[1]) : pairBits(sides[0], sides[1]);
}

/**
 * Tells both sides which bits are results. Where one side uses a qubit again after measuring it and the other
 * spends a new one, the outcome stands for that qubit, and so is a line. Else both keep their qubits as they are.
 */
export function pairResults(sides: readonly Deferred[]): void {
  for (const pair of pairWritten(sides[0], sides[1])) {
    const standsForQubit = (side: number): boolean => {
      const { circuit, wires } = sides[side];
      const spare = circuit.lines.length - sides[1 - side].circuit.lines.length;
      return spare < 0 || (spare > 0 && wires.retired.has(pair[side].line));
    };
    const inside = [0, 1].filter((side) => pair[side].endOf === undefined);
    const place = inside.length < 2 && inside.every(standsForQubit) ? 'line' : 'apart';
    sides.forEach((each, side) => each.compare(pair[side], place));
  }
}
