import { align, sameStep } from '../problem/alignment.js';
import type { Problem, Witness } from '../problem/problem.js';
import { bareCircuit, type Circuit } from '../circuit/circuit.js';
import { commonPrefix, commonSuffix } from '../circuit/common-ends.js';
import { range } from '../base/range.js';
import { lower, sliceSteps, type Steps } from '../circuit/steps.js';
import type { Case } from './case.js';

/** Some gates of the faulty circuit, and the question whether they equal the golden gates in their place. */
export interface Stretch {
  /** Its first gate in the whole circuit. */
  readonly from: number;
  readonly circuit: Circuit;
  readonly problem: Problem;
}

/** The steps of the gates before this one. */
function stepsBefore({ gate, count }: Steps, index: number): number {
  const step = gate.subarray(0, count).findIndex((each) => each >= index);
  return step < 0 ? count : step;
}

/** Gates `from` up to `to` of the faulty circuit, in place of the golden steps `first` up to `last`. */
interface Extent {
  readonly from: number;
  readonly to: number;
  readonly first: number;
  readonly last: number;
}

/** What is left without the steps that both sides start and end with. */
function unshared({ steps: a, firstStep, gates }: Case, b: Steps): Extent {
  const same = (i: number, j: number): boolean => sameStep(a, i, b, j);
  const prefix = commonPrefix(a.count, b.count, same);
  const from = prefix < a.count ? a.gate[prefix] : gates.length;
  const first = firstStep[from];
  const suffix = commonSuffix(a.count, b.count, same, first);
  const to = suffix < a.count ? a.gate[a.count - 1 - suffix] + 1 : 0;
  return { from, to, first, last: b.count - (a.count - firstStep[to]) };
}

/** Where the circuits differ, if both have the same lines and agree on most of their gates. */
export function differingStretch(subject: Case, witness: Witness): Stretch | undefined {
  const golden = align(subject.problem)?.b.steps;
  if (!golden) return undefined;
  const { steps, gates } = subject;
  const extents = [unshared(subject, golden)];
  if (witness.kind === 'stretch') {
    const { a, b } = witness;
    extents.push({ ...a, first: stepsBefore(golden, b.from), last: stepsBefore(golden, b.to) });
  }
  const [{ from, to, first, last }] = extents.sort((x, y) => x.to - x.from - (y.to - y.from));
  if (2 * (to - from) >= gates.length) return undefined;
  const circuit = bareCircuit(subject.circuit.lines.length, gates.slice(from, to));
  const all = Int32Array.from(range(steps.lines));
  const problem = {
    inputCount: steps.lines,
    outputCount: steps.lines,
    a: { steps: { ...lower(circuit), lines: steps.lines }, inputs: all, outputs: all },
    b: { steps: sliceSteps(golden, first, last), inputs: all, outputs: all },
    care: [],
    comparison: 'state' as const,
  };
  return { from, circuit, problem };
}
