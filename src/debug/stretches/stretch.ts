import { sameStep } from '../../problem/alignment.js';
import type { GateRange, Witness } from '../../problem/problem.js';
import { bareCircuit } from '../../circuit/circuit.js';
import { commonPrefix, commonSuffix } from '../../circuit/common-ends.js';
import type { FixEdit } from '../../circuit/edit.js';
import { linesOf, renameLines } from '../../circuit/gate.js';
import { linesOfStep, lower, StepsBuilder, type Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { range } from '../../base/range.js';
import type { Case } from '../case.js';

/** Gates `from` up to `to` of the faulty circuit, in place of the golden steps `first` up to `last`. */
export interface Extent extends GateRange {
  readonly first: number;
  readonly last: number;
}

/** The question whether an extent's two sides are the same, on just the lines that they touch. */
export class Stretch {
  readonly part: Case;
  /** For each line of the part, that of the whole. */
  private readonly lines: number[];

  constructor(
    private readonly whole: Case,
    golden: Steps,
    private readonly extent: Extent,
    budget: Budget,
    stopsAtFirst: boolean,
  ) {
    const gates = whole.gates.slice(extent.from, extent.to);
    const goldenSteps = range(extent.last - extent.first).map((step) => extent.first + step);
    const touched = [...gates.flatMap(linesOf), ...goldenSteps.flatMap((step) => linesOfStep(golden, step))];
    const lines = (this.lines = [...new Set(touched)].sort((x, y) => x - y));
    const lineOf: number[] = [];
    lines.forEach((line, own) => (lineOf[line] = own));
    const circuit = bareCircuit(
      lines.filter((line) => line < whole.library.lines).length,
      gates.map((gate) => renameLines(gate, lineOf)),
    );
    const builder = new StepsBuilder(goldenSteps.length);
    for (const step of goldenSteps) builder.copy(golden, step, false, lineOf);
    const all = Int32Array.from(lines.keys());
    const problem = {
      inputCount: lines.length,
      outputCount: lines.length,
      a: { steps: { ...lower(circuit), lines: lines.length }, inputs: all, outputs: all },
      b: { steps: builder.build(lines.length), inputs: all, outputs: all },
      care: [],
      comparison: 'state' as const,
    };
    this.part = whole.part(circuit, problem, budget, stopsAtFirst);
  }

  /** Edits of the part as edits of the whole. */
  lifted(edits: readonly FixEdit[]): FixEdit[] {
    return edits.map(({ op, index: own, gate }) => {
      const index = this.extent.from + own;
      return { op, index, gate: op === 'remove' ? this.whole.gates[index] : renameLines(gate, this.lines) };
    });
  }
}

/** The steps of the gates before this one. */
function stepsBefore({ gate, count }: Steps, index: number): number {
  const step = gate.subarray(0, count).findIndex((each) => each >= index);
  return step < 0 ? count : step;
}

/** What is left without the steps that both sides start and end with. */
export function unshared({ steps: a, firstStep, gates }: Case, b: Steps): Extent {
  const same = (i: number, j: number): boolean => sameStep(a, i, b, j);
  const prefix = commonPrefix(a.count, b.count, same);
  const from = prefix < a.count ? a.gate[prefix] : gates.length;
  const first = firstStep[from];
  const suffix = commonSuffix(a.count, b.count, same, first);
  const to = suffix < a.count ? a.gate[a.count - 1 - suffix] + 1 : 0;
  return { from, to, first, last: b.count - (a.count - firstStep[to]) };
}

/** The shortest extent that is known to hold all that differs. */
export function differingExtent(subject: Case, golden: Steps, witness: Witness | undefined): Extent {
  const extents = [unshared(subject, golden)];
  if (witness?.kind === 'stretch') {
    const { a, b } = witness;
    extents.push({ ...a, first: stepsBefore(golden, b.from), last: stepsBefore(golden, b.to) });
  }
  return extents.sort((x, y) => x.to - x.from - (y.to - y.from))[0];
}
