// Repairs a circuit error by error against a golden one that need share no gate with it, only values.
//
// Up to an error, the lines take values that they also take in the golden circuit. Behind it they soon take none.
// So the right edit is among those near the first departure, and it is the one that brings back the most.
import type { GateRange } from '../../problem/problem.js';
import { applyFix, type FixEdit } from '../../circuit/edit.js';
import type { Gate } from '../../circuit/gate.js';
import type { Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { range } from '../../base/range.js';
import type { Lanes } from '../../simulate/lanes.js';
import { NOT, V } from '../../numbers/unitary.js';
import type { Case } from '../case.js';
import { gateOf } from '../site.js';
import type { Proposal } from './by-alignment.js';
import { causesOf, departures, editsNear, History, type Departure } from './departures.js';
import { copyOf, signatureOf } from './line-values.js';

/** How many of the earliest departures in each circuit are tried, and how many if those do not help. */
const WAVES = [2, 8];
/** A line that ends right counts as this many values on the way. */
const RIGHT_END = 2;
/** Among edits that gain about the same, the plainest wins. A gate that another one cancels would count as a gain. */
const PLAINNESS = { remove: 1.2, replace: 1.1, insert: 0 };

function gatesOf({ count, operation, target, controls, controlStart }: Steps): Gate[] {
  return range(count).map((step) => {
    const kind = operation[step] === NOT ? 'toffoli' : operation[step] === V ? 'v' : 'v-dagger';
    return gateOf({ kind, targets: [target[step]] }, [
      ...controls.subarray(controlStart[step], controlStart[step + 1]),
    ]);
  });
}

export class SignatureRepair {
  private gates: readonly Gate[];
  /** For each of `gates`, its index in the faulty circuit, or -1 if it is new. */
  private readonly origins: number[];
  private readonly goldenGates: readonly Gate[];

  /** @param golden Of NOT, V and V+ steps. */
  constructor(
    private readonly subject: Case,
    golden: Steps,
    private readonly budget: Budget,
  ) {
    this.gates = subject.gates;
    this.origins = range(subject.gates.length);
    this.goldenGates = gatesOf(golden);
  }

  /** Goes on editing until the outputs are right on some start states, or nothing helps, or there are `most` edits. */
  repair(start: Lanes, most: number): Proposal {
    const golden = new History(this.goldenGates, start);
    const outputs = new Set(this.subject.problem.a.outputs);
    for (;;) {
      const faulty = new History(this.gates, start);
      const byOwn = departures(faulty, golden);
      const edits = this.edits();
      if (!byOwn.some(({ line }) => outputs.has(line))) return { edits, wrong: [] };
      const ownTime = ({ line, own }: Departure): number => faulty.writerOf(line, own + 1);
      const goldenTime = ({ line, golden: ordinal }: Departure): number => golden.writerOf(line, ordinal + 1);
      byOwn.sort((x, y) => ownTime(x) - ownTime(y));
      const byGolden = byOwn.toSorted((x, y) => goldenTime(x) - goldenTime(y));
      let best: FixEdit | undefined;
      for (const count of edits.length < most ? WAVES : []) {
        const earliest = new Set([...byOwn.slice(0, count), ...byGolden.slice(0, count)]);
        const near = [...earliest, ...causesOf(byOwn[0], faulty, golden)];
        best ??= this.bestOf(editsNear(near, faulty, golden, this.subject.library), golden);
      }
      if (!best)
        return {
          edits,
          wrong: [this.asGiven(faulty.writerOf(byOwn[0].line, byOwn[0].own) + 1, ownTime(byOwn[0]) + 1)],
        };
      this.gates = applyFix({ lines: [], gates: this.gates }, { edits: [best] }).gates;
      this.origins.splice(best.index, best.op === 'insert' ? 0 : 1, ...(best.op === 'remove' ? [] : [-1]));
    }
  }

  /** The edit that brings back the most golden values, if any brings back some. */
  private bestOf(edits: readonly FixEdit[], golden: History): FixEdit | undefined {
    const { gates } = this;
    const lanes = copyOf(golden.start);
    let best: FixEdit | undefined;
    const unedited = this.sharedFrom(copyOf(lanes), 0, golden);
    let [record, before, next] = [0, 0, 0];
    for (const edit of edits) {
      this.budget.poll();
      for (; next < edit.index; next++) before += Number(isSharedAfter(lanes, gates[next], golden.all));
      const edited = copyOf(lanes);
      if (edit.op !== 'remove') edited.apply(edit.gate);
      const after = this.sharedFrom(edited, edit.index + (edit.op === 'insert' ? 0 : 1), golden);
      const score = before + after + PLAINNESS[edit.op];
      if (before + after > unedited && score > record) [best, record] = [edit, score];
    }
    return best;
  }

  /** The golden values that the gates from one on give. It stops where every line has long had none. */
  private sharedFrom(lanes: Lanes, from: number, golden: History): number {
    const { gates } = this;
    const patience = 4 * lanes.width + 64;
    let count = 0;
    for (let index = from, latest = from; index < gates.length; index++) {
      if (index - latest > patience) return count;
      if (!isSharedAfter(lanes, gates[index], golden.all)) continue;
      count++;
      latest = index;
    }
    const right = golden.signatures.filter(
      (signatures, line) => signatures.at(-1) === signatureOf(lanes, line),
    );
    return count + RIGHT_END * right.length;
  }

  /** What has been done so far, as edits of the faulty circuit. */
  private edits(): FixEdit[] {
    const given = this.subject.gates;
    const edits: FixEdit[] = [];
    let [index, added]: [number, Gate[]] = [0, []];
    [...this.origins, given.length].forEach((origin, at) => {
      if (origin < 0) return void added.push(this.gates[at]);
      for (; index < origin; index++) {
        const gate = added.shift();
        edits.push(gate ? { op: 'replace', index, gate } : { op: 'remove', index, gate: given[index] });
      }
      edits.push(...added.map((gate) => ({ op: 'insert' as const, index, gate })));
      [index, added] = [origin + 1, []];
    });
    return edits;
  }

  /** A range of the edited gates in the numbers of the faulty circuit. */
  private asGiven(from: number, to: number): GateRange {
    const nextGiven = (at: number): number =>
      this.origins.slice(at).find((origin) => origin >= 0) ?? this.subject.gates.length;
    return { from: nextGiven(from), to: nextGiven(to) };
  }
}

function isSharedAfter(lanes: Lanes, gate: Gate, shared: ReadonlySet<number>): boolean {
  lanes.apply(gate);
  return shared.has(signatureOf(lanes, gate.targets[0]));
}
