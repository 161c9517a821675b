// Which wire of one fused circuit is which of another, going by whom each meets, in what order and how strongly.
import { PAULIS } from '../../numbers/matrix.js';
import { applyOne, asMatrix, timesAdjoint, type Dense } from '../engines/dense-blocks/tensor.js';
import { productness, type Fused } from '../engines/dense-blocks/fusion.js';

/** For each wire of the narrower circuit, one of the other, or −1. */
export type Partners = readonly number[];

/** The gates of one wire. */
interface History {
  /** The other wires of its gates, in order. */
  readonly met: number[];
  /** For each gate, a number that one-qubit gates around it do not change. */
  readonly strengths: number[];
  /** How its first gate treats each axis of its input. Nothing that follows changes this. */
  axes?: number[];
  /** All that it does, if it meets no other. */
  alone?: Float64Array;
}

const IDLE = [1, 0, 0, 0, 0, 0, 1, 0];
const SAME_STRENGTH = 1e-6;

/** The Gram matrix of what a run leaves on one wire of X, Y and Z on that wire. */
function axesOf(matrix: Float64Array, k: number): number[] {
  const byRow = (data: Float64Array): Dense => asMatrix({ legs: [0, 1, 2, 3], data }, [2 + k], [0, 1, 3 - k]);
  const images = PAULIS.map((pauli) => {
    const turned = matrix.slice();
    applyOne(turned, Float64Array.from(pauli), 0, k);
    return timesAdjoint(byRow(turned), byRow(matrix)).data;
  });
  return images.flatMap((x) => images.map((y) => x.reduce((sum, entry, at) => sum + entry * y[at], 0)));
}

const startAlike = ({ axes: x }: History, { axes: y }: History): boolean =>
  !!x && !!y && x.every((entry, at) => Math.abs(entry - y[at]) < SAME_STRENGTH);

function historiesOf({ gates, wireOn }: Fused): History[] {
  const histories = wireOn.map((): History => ({ met: [], strengths: [] }));
  for (const { wires, matrix } of gates) {
    const strength = wires.length === 2 ? productness(matrix, 2) : -wires.length;
    wires.forEach((wire, k) => {
      if (wires.length === 2 && histories[wire].met.length === 0) histories[wire].axes = axesOf(matrix, k);
      if (wires.length === 1) histories[wire].alone = matrix;
      else histories[wire].strengths.push(wires.length > 2 && k === 0 ? strength - 0.5 : strength);
      histories[wire].met.push(...wires.filter((other) => other !== wire));
    });
  }
  return histories;
}

/** From 0 to 2. */
function likeness(x: History, y: History): number {
  const [p, q] = [x.strengths, y.strengths];
  if (p.length + q.length === 0) {
    const [m, n] = [x.alone ?? IDLE, y.alone ?? IDLE];
    let [re, im] = [0, 0];
    for (let k = 0; k < 8; k += 2) {
      re += m[k] * n[k] + m[k + 1] * n[k + 1];
      im += m[k] * n[k + 1] - m[k + 1] * n[k];
    }
    return 0.5 + Math.hypot(re, im) / 4;
  }
  let same = 0;
  for (let k = 0; k < Math.min(p.length, q.length); k++) {
    same += Number(Math.abs(p[k] - q[k]) < SAME_STRENGTH);
    same += Number(Math.abs(p[p.length - 1 - k] - q[q.length - 1 - k]) < SAME_STRENGTH);
  }
  return (
    (same + Math.min(p.length, q.length)) / (3 * Math.max(p.length, q.length)) + Number(startAlike(x, y))
  );
}

function countsOf(met: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const wire of met) counts.set(wire, (counts.get(wire) ?? 0) + 1);
  return counts;
}

export class Correspondence {
  private readonly histories: History[][];
  private readonly counts: Map<number, number>[][];
  private likenesses: Float64Array[] | undefined;

  /** @param sides The narrower first. */
  constructor(sides: readonly Fused[]) {
    this.histories = sides.map(historiesOf);
    this.counts = this.histories.map((side) => side.map(({ met }) => countsOf(met)));
  }

  /** How many meetings of two wires both circuits have, if these are partners. */
  agreement(partners: Partners): number {
    let total = 0;
    this.counts[0].forEach((counts, wire) => {
      for (const [other, count] of counts)
        total += Math.min(count, this.counts[1][partners[wire]]?.get(partners[other]) ?? 0);
    });
    return total;
  }

  /** Also pairs the open wires that start like one wire of the other circuit, and like no other. */
  withUnmistakable(known: Partners): Partners {
    const [own, others] = this.histories;
    return known.map((partner, wire) => {
      if (partner >= 0) return partner;
      const alike = [...others.keys()].filter((other) => startAlike(own[wire], others[other]));
      const isUnique =
        alike.length === 1 && own.filter((each) => startAlike(each, others[alike[0]])).length === 1;
      return isUnique && !known.includes(alike[0]) ? alike[0] : -1;
    });
  }

  /** Ways to pair the busiest wire that is still open, the likeliest first. */
  seeds(known: Partners, count: number): Partners[] {
    const [own, others] = this.histories;
    const open = [...known.keys()].filter((wire) => known[wire] < 0);
    if (open.length === 0) return [];
    const wire = open.reduce((x, y) => (own[y].met.length > own[x].met.length ? y : x));
    const row = this.alike[wire];
    return [...others.keys()]
      .filter((other) => !known.includes(other))
      .sort((x, y) => row[y] - row[x])
      .slice(0, count)
      .map((other) => known.with(wire, other));
  }

  /** Pairs the open wires one by one. Each pair votes for pairing the wires that they meet, and more for those met in step. */
  completed(known: Partners): Partners {
    if (!known.includes(-1)) return known;
    const partners = [...known];
    const scores = this.alike.map((row) => row.slice());
    const isTaken = new Uint8Array(this.histories[1].length);
    const pair = (wire: number, other: number): void => {
      partners[wire] = other;
      isTaken[other] = 1;
      const [p, q] = [this.histories[0][wire].met, this.histories[1][other].met];
      const [own, others] = [this.counts[0][wire], this.counts[1][other]];
      for (const [x, m] of own) for (const [y, n] of others) scores[x][y] += Math.min(m, n) / Math.max(m, n);
      const [firstP, firstQ] = [[...own.keys()], [...others.keys()]];
      for (let k = 0; k < Math.min(own.size, others.size); k++) scores[firstP[k]][firstQ[k]] += 0.5;
      for (let k = 1; k <= Math.min(p.length, q.length); k++)
        scores[p[p.length - k]][q[q.length - k]] += 0.5 / (own.get(p[p.length - k]) as number);
    };
    known.forEach((other, wire) => other >= 0 && pair(wire, other));
    while (partners.includes(-1)) {
      let [best, wire, other] = [-1, 0, 0];
      scores.forEach((row, x) => {
        for (let y = 0; partners[x] < 0 && y < row.length; y++)
          if (!isTaken[y] && row[y] > best) [best, wire, other] = [row[y], x, y];
      });
      pair(wire, other);
    }
    return partners;
  }

  private get alike(): Float64Array[] {
    const [own, others] = this.histories;
    return (this.likenesses ??= own.map((x) => Float64Array.from(others, (y) => likeness(x, y))));
  }
}
