// Where the two sweeps have met, the sides are equivalent exactly if their blocks are the same up to a phase.
import type { Budget } from '../../../base/budget.js';
import type { GateQueues } from './gate-queues.js';
import {
  asMatrix,
  frobenius,
  joined,
  normBound,
  Pool,
  PRODUCT_ERROR,
  timesAdjoint,
  ULP,
  type Block,
  type Dense,
} from './tensor.js';

/** Blocks of both sweeps that cover the same legs. */
interface Component {
  readonly legs: number[];
  readonly blocks: readonly [Block[], Block[]];
}

/** How two tensor products differ. */
export interface Gap {
  /** At least their distance in the operator norm, under the best phase. */
  readonly atMost: number;
  /** At most the sine of the angle between them. */
  readonly atLeast: number;
  /** The legs on which that angle shows. */
  readonly legs: readonly number[];
}

/** What the comparison may assume and ignore. */
export interface Terms {
  /** The blocks from the inputs allow fewer states than those from the outputs, and only those states count. */
  readonly isRestricted: boolean;
  /** Legs of A on which each basis state may have a phase of its own. */
  readonly dephased: ReadonlySet<number>;
  readonly mostLegs: number;
}

/** Products of matrices take the cube of their size. */
const MOST_RESTRICTED_LEGS = 16;
/** More than the rounding error of a purity. */
const PURITY_ERROR = 1e-9;

function componentsOf(blockOf: readonly (readonly Block[])[]): Component[] {
  const seen = new Set<number>();
  return blockOf[0].flatMap((_, first): Component[] => {
    if (seen.has(first)) return [];
    const legs = [first];
    const blocks: Component['blocks'] = [[], []];
    seen.add(first);
    for (const leg of legs) {
      blocks.forEach((own, end) => {
        const block = blockOf[end][leg];
        if (own.includes(block)) return;
        own.push(block);
        legs.push(...block.legs.filter((other) => !seen.has(other) && seen.add(other)));
      });
    }
    return [{ legs, blocks }];
  });
}

/** Compares x with y, whose rows that agree under `rowMask` share a phase. It overwrites y. */
function gapBetween(x: Dense, y: Dense, rowMask: number, rounding: number): Omit<Gap, 'legs'> {
  const [p, q] = [x.data, y.data];
  const overlaps = new Float64Array(2 * x.rows);
  const groupOf = (at: number): number => 2 * (Math.floor(at / (2 * x.columns)) & rowMask);
  for (let i = 0; i < p.length; i += 2) {
    overlaps[groupOf(i)] += q[i] * p[i] + q[i + 1] * p[i + 1];
    overlaps[groupOf(i) + 1] += q[i] * p[i + 1] - q[i + 1] * p[i];
  }
  const [lengthX, lengthY] = [frobenius(p), frobenius(q)];
  for (let group = 0; group < overlaps.length; group += 2) {
    const size = Math.hypot(overlaps[group], overlaps[group + 1]);
    overlaps[group] = size > 1e-100 ? overlaps[group] / size : 1;
    overlaps[group + 1] = size > 1e-100 ? overlaps[group + 1] / size : 0;
  }
  let chordSquared = 0;
  for (let i = 0; i < p.length; i += 2) {
    const group = groupOf(i);
    const re = overlaps[group] * q[i] - overlaps[group + 1] * q[i + 1];
    const im = overlaps[group] * q[i + 1] + overlaps[group + 1] * q[i];
    chordSquared += (p[i] / lengthX - re / lengthY) ** 2 + (p[i + 1] / lengthX - im / lengthY) ** 2;
    q[i] = p[i] - re;
    q[i + 1] = p[i + 1] - im;
  }
  const sine = lengthY > 0 ? Math.sqrt(chordSquared * Math.max(0, 1 - chordSquared / 4)) : 1;
  return {
    atMost: normBound(y) + rounding * (lengthX + lengthY),
    // Long sums round the phase and the lengths, which can only make the chord look longer.
    atLeast: sine - 2 * rounding - 4 * p.length * ULP,
  };
}

const conjugated = (matrix: Dense): Dense => ({
  ...matrix,
  data: matrix.data.map((entry, at) => (at & 1 ? -entry : entry)),
});

function denseGap({ legs, blocks }: Component, queues: GateQueues, terms: Terms): Gap {
  const [ahead, behind] = blocks.map((each) => joined(each, new Pool()));
  const [ofA, ofB] = queues.bySide(legs);
  const rounding = (blocks[0].length + blocks[1].length) * PRODUCT_ERROR;
  const mask = ofA.reduce((all, leg, bit) => all | (Number(terms.dephased.has(leg)) << bit), 0);
  if (!terms.isRestricted)
    return { ...gapBetween(asMatrix(ahead, ofA, ofB), asMatrix(behind, ofA, ofB), mask, rounding), legs };
  // M must be N·M†M, and M·M†·N too: each of the two shows that one side's constants come back.
  const [forth, back] = [
    [ofA, ofB],
    [ofB, ofA],
  ].map(([rows, columns]) => {
    const turned = conjugated(asMatrix(ahead, columns, rows));
    const reached = timesAdjoint(asMatrix(behind, rows, columns), timesAdjoint(turned, turned));
    const productError =
      8 * (turned.rows + turned.columns) * ULP * frobenius(turned.data) * frobenius(behind.data);
    return gapBetween(asMatrix(ahead, rows, columns), reached, 0, 3 * rounding + productError);
  });
  return { atMost: forth.atMost + back.atMost, atLeast: forth.atLeast, legs };
}

/**
 * For blocks that are too many to multiply out. Were the products the same, no block would be entangled across the
 * border of one from the other end. Their squared overlap is at most the root of the purity there.
 */
function gapByEntanglement({ legs, blocks }: Component): Gap {
  let best: Gap = { atMost: Infinity, atLeast: 0, legs };
  blocks.forEach((own, end) => {
    for (const block of own) {
      for (const other of blocks[1 - end]) {
        const inside = block.legs.filter((leg) => other.legs.includes(leg));
        const outside = block.legs.filter((leg) => !inside.includes(leg));
        const [few, many] = inside.length < outside.length ? [inside, outside] : [outside, inside];
        if (few.length === 0 || few.length + block.legs.length > 22 || best.atLeast > 0.5) continue;
        const matrix = asMatrix(block, few, many);
        const rootOfPurity = frobenius(timesAdjoint(matrix, matrix).data) / frobenius(block.data) ** 2;
        const atLeast = Math.sqrt(Math.max(0, 1 - rootOfPurity - PURITY_ERROR));
        if (atLeast > best.atLeast) best = { atMost: Infinity, atLeast, legs };
      }
    }
  });
  return best;
}

/** @param blockOf The block of each leg, from the inputs and from the outputs. */
export function gapAtMeeting(
  blockOf: readonly (readonly Block[])[],
  queues: GateQueues,
  terms: Terms,
  budget: Budget,
): Gap {
  let total: Gap = { atMost: 0, atLeast: 0, legs: [] };
  const mostLegs = Math.min(terms.mostLegs, terms.isRestricted ? MOST_RESTRICTED_LEGS : Infinity);
  for (const component of componentsOf(blockOf)) {
    budget.poll();
    const gap =
      component.legs.length <= mostLegs
        ? denseGap(component, queues, terms)
        : terms.isRestricted
          ? { atMost: Infinity, atLeast: 0, legs: [] }
          : gapByEntanglement(component);
    total = { ...(gap.atLeast > total.atLeast ? gap : total), atMost: total.atMost + gap.atMost };
  }
  return total;
}
