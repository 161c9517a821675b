// Likely placements of one circuit's qubits on another's. They are only guesses: the ordinary check has the last word.
import type { Budget } from '../../base/budget.js';
import { finish } from '../../base/finish.js';
import { range } from '../../base/range.js';
import type { Circuit } from '../../circuit/circuit.js';
import { inverseOf } from '../../circuit/layout.js';
import { lower } from '../../circuit/steps.js';
import type { Placement } from '../../problem/placement.js';
import { ZERO } from '../../problem/problem.js';
import { sweepAll } from '../engines/dense-blocks/distance.js';
import { constant, wire } from '../engines/dense-blocks/ends.js';
import { fused, type Fused } from '../engines/dense-blocks/fusion.js';
import { GateQueues } from '../engines/dense-blocks/gate-queues.js';
import { Sweep } from '../engines/dense-blocks/sweep.js';
import { Correspondence, type Partners } from './correspondence.js';

export interface Guess extends Placement {
  /** Whether a sweep has led from one of its ends to the other. Then it is as good as certain. */
  readonly isFollowed: boolean;
  /** How many two-qubit gates it accounts for. */
  readonly agreement: number;
}

/** Loose enough to pass over the small rotations that a compiler drops. */
const REACH = { looseness: 1e-4, mostLegs: 12, mostError: Infinity };
const SEEDS = 8;

/** Follows a narrower circuit and a wider one. All pairs of wires here are those of their fused forms. */
export class Tracker {
  private readonly sides: Fused[];
  private readonly correspondence: Correspondence;

  constructor(
    circuits: readonly Circuit[],
    private readonly budget: Budget,
  ) {
    this.sides = circuits.map((circuit) => fused(lower(circuit), budget));
    this.correspondence = new Correspondence(this.sides);
  }

  agreement(inputs: Partners): number {
    return this.correspondence.agreement(inputs);
  }

  /** @param ends For each line, the qubit on which it is known to end, or −1. */
  *guesses(ends: Partners): Generator<Guess> {
    const { correspondence } = this;
    const [a, b] = this.sides.map(({ wireOn }) => wireOn);
    const known = inverseOf(a).map((line) => b[ends[line]] ?? -1);
    const inPlace = ends.some((end) => end >= 0)
      ? []
      : [range(a.length), inverseOf(a).map((line) => b[line])];
    const starts = [correspondence.withUnmistakable(known), known, ...correspondence.seeds(known, SEEDS)];
    const completed = starts.map((each) => correspondence.completed(each));
    const distinct = new Map([...inPlace, ...completed].map((partners) => [partners.join(), partners]));
    const ranked = [...distinct.values()].sort((x, y) => this.agreement(y) - this.agreement(x));
    for (const partners of ranked) {
      const start = this.followed(partners, true);
      if (start) yield this.guess(start, partners, true);
      // Gates that a compiler drops before measurements are in the way from that end, but not from the other.
      const end = this.followed(partners, false, known);
      if (end && known.every((other, own) => other < 0 || other === end[own]))
        yield this.guess(partners, end, true);
    }
    for (const partners of ranked) yield this.guess(partners, partners, false);
  }

  private guess(inputs: Partners, atEnd: Partners, isFollowed: boolean): Guess {
    const lineOf = inverseOf(this.sides[1].wireOn);
    const outputs = this.sides[0].wireOn.map((own) => lineOf[atEnd[own]]);
    return { inputs, outputs, isFollowed, agreement: this.agreement(inputs) };
  }

  /** The partners at one end that these at the other lead to, if each leads to one. */
  private followed(partners: Partners, isBackwards: boolean, measured: Partners = []): Partners | undefined {
    const queues = new GateQueues(this.sides, partners.length < this.sides[1].wireOn.length);
    const { firstOfB } = queues;
    const spare = range(queues.legCount - firstOfB).filter((other) => !partners.includes(other));
    const start = [
      ...partners.map((other, own) => wire(own, firstOfB + other)),
      ...spare.map((other) => constant(firstOfB + other, ZERO)),
    ];
    const sweep = new Sweep(queues, isBackwards, start, REACH.looseness, this.budget);
    if (!finish(sweepAll([sweep], queues, REACH, this.budget))) return undefined;
    const reached = partners.map((other, own) => {
      const [ofA, ofB] = queues.bySide(sweep.blockOf[own].legs);
      if (ofA.length === 1 && ofB.length === 1) return ofB[0] - firstOfB;
      return measured[own] >= 0 && ofB.includes(firstOfB + other) ? other : -1;
    });
    return reached.includes(-1) ? undefined : reached;
  }
}
