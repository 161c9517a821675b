// Repairs a circuit error by error against a golden one that need share no gate with it, only values.
//
// Up to an error, the lines take values that they also take in the golden circuit. Behind it they soon take none.
// So the right edit is among those near the first departure, and it is the one that brings back the most.
import type { FixEdit } from '../../circuit/edit.js';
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

/** How many of the earliest departures in each circuit are tried, and how many if that settles nothing. */
const FEW_DEPARTURES = 2;
const MANY_DEPARTURES = 8;
/** Errors within this many gates for each line hide each other's effects. */
const NEAR_PER_LINE = 2;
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

/** The faulty circuit with some edits. */
class Draft {
  constructor(
    private readonly given: readonly Gate[],
    readonly gates = given,
    /** For each of `gates`, its index among the given ones, or -1 if it is new. */
    private readonly origins: readonly number[] = range(given.length),
  ) {}

  /** @param edit Of this draft's gates. */
  with({ op, index, gate }: FixEdit): Draft {
    const [taken, added] = [op === 'insert' ? 0 : 1, op === 'remove' ? [] : [gate]];
    const origins = this.origins.toSpliced(index, taken, ...added.map(() => -1));
    return new Draft(this.given, this.gates.toSpliced(index, taken, ...added), origins);
  }

  /** Of the given gates. */
  get edits(): FixEdit[] {
    const { given } = this;
    const edits: FixEdit[] = [];
    const added: Gate[] = [];
    let index = 0;
    [...this.origins, given.length].forEach((origin, at) => {
      if (origin < 0) return void added.push(this.gates[at]);
      for (; index < origin; index++) {
        const gate = added.shift();
        edits.push(gate ? { op: 'replace', index, gate } : { op: 'remove', index, gate: given[index] });
      }
      for (const gate of added.splice(0)) edits.push({ op: 'insert', index, gate });
      index++;
    });
    return edits;
  }

  /** The index of the first given gate from a place on. */
  givenAt(index: number): number {
    return this.origins.slice(index).find((origin) => origin >= 0) ?? this.given.length;
  }
}

/** A draft, and the lines on which it ends wrong, those that depart first in front. */
interface Trial {
  readonly draft: Draft;
  readonly history: History;
  readonly departures: readonly Departure[];
}

const timeOf = (history: History, { line, own }: Departure): number => history.writerOf(line, own + 1);

/** The search on one set of start states. */
export class SignatureRepair {
  private readonly golden: History;
  private readonly outputs: ReadonlySet<number>;
  private readonly near: number;

  /** @param golden Of NOT, V and V+ steps. */
  constructor(
    private readonly subject: Case,
    golden: Steps,
    private readonly start: Lanes,
    private readonly budget: Budget,
  ) {
    this.golden = new History(gatesOf(golden), start);
    this.outputs = new Set(subject.problem.a.outputs);
    this.near = NEAR_PER_LINE * start.width;
  }

  /** Adds to some edits until the outputs are right, or nothing helps, or there are `most`. */
  extend(edits: readonly FixEdit[], most: number): Proposal {
    let trial = this.trialOf(
      edits.reduceRight((draft, edit) => draft.with(edit), new Draft(this.subject.gates)),
    );
    for (let rounds = 2 * most; trial.departures.some(({ line }) => this.outputs.has(line)); rounds--) {
      const {
        draft,
        history,
        departures: [first],
      } = trial;
      const next = rounds > 0 && draft.edits.length < most ? this.improved(trial) : undefined;
      if (!next) {
        const [from, to] = [first.own, first.own + 1].map((own) =>
          draft.givenAt(history.writerOf(first.line, own) + 1),
        );
        return { edits: draft.edits, wrong: [{ from, to }] };
      }
      trial = next;
    }
    return { edits: trial.draft.edits, wrong: [] };
  }

  /** Fewer edits that do the same, if taking back two close ones leads to them. One may only have mended a symptom. */
  fewerThan(edits: readonly FixEdit[]): readonly FixEdit[] | undefined {
    for (const [i, first] of edits.entries()) {
      for (const second of edits.slice(i + 1).filter(({ index }) => index - first.index <= this.near)) {
        const proposal = this.extend(
          edits.filter((edit) => edit !== first && edit !== second),
          edits.length - 1,
        );
        if (proposal.wrong.length === 0) return proposal.edits;
      }
    }
    return undefined;
  }

  private trialOf(draft: Draft): Trial {
    const history = new History(draft.gates, this.start);
    const all = departures(history, this.golden);
    return { draft, history, departures: all.sort((x, y) => timeOf(history, x) - timeOf(history, y)) };
  }

  private improved(trial: Trial): Trial | undefined {
    const firstTime = ({ history, departures: [first] }: Trial): number =>
      first ? timeOf(history, first) : Infinity;
    const quick = this.withBestEdit(trial, FEW_DEPARTURES);
    return quick && firstTime(quick) > firstTime(trial) + this.near
      ? quick
      : this.withBestEdit(trial, MANY_DEPARTURES);
  }

  private withBestEdit({ draft, history, departures: all }: Trial, count: number): Trial | undefined {
    const { golden } = this;
    const goldenTime = ({ line, golden: ordinal }: Departure): number => golden.writerOf(line, ordinal + 1);
    const near = [
      ...all.slice(0, count),
      ...all.toSorted((x, y) => goldenTime(x) - goldenTime(y)).slice(0, count),
      ...all.slice(0, count / 2).flatMap((departure) => causesOf(departure, history, golden)),
    ];
    const distinct = new Map(near.map((departure) => [`${departure.line} ${departure.own}`, departure]));
    const best = this.bestOf(
      editsNear([...distinct.values()], history, golden, this.subject.library),
      draft.gates,
    );
    return best && this.trialOf(draft.with(best));
  }

  /** The edit that brings back the most golden values, if any brings back some. */
  private bestOf(edits: readonly FixEdit[], gates: readonly Gate[]): FixEdit | undefined {
    const { golden } = this;
    const lanes = copyOf(golden.start);
    let best: FixEdit | undefined;
    const unedited = this.sharedFrom(copyOf(lanes), 0, gates);
    let [record, before, next] = [0, 0, 0];
    for (const edit of edits) {
      this.budget.poll();
      for (; next < edit.index; next++) before += Number(isSharedAfter(lanes, gates[next], golden.all));
      const edited = copyOf(lanes);
      if (edit.op !== 'remove') edited.apply(edit.gate);
      const after = this.sharedFrom(edited, edit.index + (edit.op === 'insert' ? 0 : 1), gates);
      const score = before + after + PLAINNESS[edit.op];
      if (before + after > unedited && score > record) [best, record] = [edit, score];
    }
    return best;
  }

  /** The golden values that the gates from one on give. It stops where every line has long had none. */
  private sharedFrom(lanes: Lanes, from: number, gates: readonly Gate[]): number {
    const { golden } = this;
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
}

function isSharedAfter(lanes: Lanes, gate: Gate, shared: ReadonlySet<number>): boolean {
  lanes.apply(gate);
  return shared.has(signatureOf(lanes, gate.targets[0]));
}
