import { resized } from '../../../base/allocate.js';
import { Random } from '../../../base/random.js';
import { AND, type Xag } from '../../../encode/xag.js';
import { VARIABLE_WORDS } from '../../../encode/cut-clauses.js';

/** A truth table over more leaves costs more than a call of the solver. */
const MAX_TABLE_LEAVES = 14;
/** A cut may widen this far on its way to a narrow one. */
const MAX_LEAVES = 24;
const MAX_INNER = 96;
/** A table is worked out in pieces of so many words, since most that differ do so at once. */
const WORDS = 16;
/** Each failure in a row allows the next window a little less, down to this. */
const LEAST_INNER = 24;
const BOTH = 3;

/**
 * Proves two nodes equal by their truth tables over a cut below both. The leaves count as free, so a
 * difference proves nothing, and only moves the cut down.
 */
export class WindowProver {
  /** For the nodes of the window: their slot, plus 1. A slot has values and the sides that it was reached from. */
  private slots = new Int32Array(0);
  private readonly members: number[] = [];
  private readonly sides = new Uint8Array(2 * MAX_INNER + 4);
  private readonly values = new Int32Array(WORDS * this.sides.length);
  private readonly samples = new Int32Array(2 * this.sides.length);
  private readonly leaves: number[] = [];
  /** In ascending order, which is topological. */
  private readonly inner: number[] = [];
  private mostInner = MAX_INNER;

  constructor(private readonly xag: Xag) {
    const random = new Random();
    this.samples.forEach((_, at) => (this.samples[at] = random.word()));
  }

  /** False means only that no small window shows it. */
  provesEqual(f: number, g: number): boolean {
    if (this.slots.length < this.xag.size)
      this.slots = resized(this.slots, new Int32Array(this.xag.kind.length));
    const proved = this.descends(f, g, true) || this.descends(f, g, false);
    this.mostInner = proved ? MAX_INNER : Math.max(LEAST_INNER, 0.95 * this.mostInner);
    return proved;
  }

  /** @param sparesShared Whether leaves that both sides reach wait until there are no others. */
  private descends(f: number, g: number, sparesShared: boolean): boolean {
    const { leaves, inner, members, slots, sides, xag } = this;
    for (let i = 0; i < members.length; i++) slots[members[i]] = 0;
    members.length = leaves.length = inner.length = 0;
    this.reach(f >> 1, 1);
    this.reach(g >> 1, 2);
    while (inner.length < this.mostInner && leaves.length <= MAX_LEAVES) {
      let best = -1;
      let bestRank = 0;
      for (let i = 0; i < leaves.length; i++) {
        const leaf = leaves[i];
        if (leaf <= xag.inputCount) continue;
        const rank = sparesShared && sides[slots[leaf] - 1] !== BOTH ? xag.size + leaf : leaf;
        if (rank > bestRank) {
          best = i;
          bestRank = rank;
        }
      }
      if (best < 0) return false;
      const node = leaves[best];
      leaves[best] = leaves[leaves.length - 1];
      leaves.pop();
      let at = inner.length;
      for (; at > 0 && inner[at - 1] > node; at--) inner[at] = inner[at - 1];
      inner[at] = node;
      const before = leaves.length;
      this.reach(xag.left[node] >> 1, sides[slots[node] - 1]);
      this.reach(xag.right[node] >> 1, sides[slots[node] - 1]);
      // Two new leaves can give the node any value, so they show nothing that the last cut did not.
      if (leaves.length < before + 2 && leaves.length <= MAX_TABLE_LEAVES && this.agree(f, g)) return true;
    }
    return false;
  }

  private reach(node: number, side: number): void {
    if (node === 0) return;
    if (this.slots[node] === 0) {
      this.slots[node] = this.members.push(node);
      this.sides[this.slots[node] - 1] = 0;
      this.leaves.push(node);
    }
    this.sides[this.slots[node] - 1] |= side;
  }

  private agree(f: number, g: number): boolean {
    const { leaves, slots, values, samples } = this;
    if (leaves.length > 6) {
      for (let i = 0; i < leaves.length; i++) {
        const at = WORDS * slots[leaves[i]];
        values[at] = samples[2 * i];
        values[at + 1] = samples[2 * i + 1];
      }
      if (!this.simulate(f, g, 2)) return false;
    }
    const total = 1 << Math.max(0, leaves.length - 5);
    const words = Math.min(total, WORDS);
    for (let first = 0; first < total; first += words) {
      for (let i = 0; i < leaves.length; i++) {
        const at = WORDS * slots[leaves[i]];
        for (let word = 0; word < words; word++)
          values[at + word] = i < 5 ? VARIABLE_WORDS[i] : -(((first + word) >> (i - 5)) & 1);
      }
      if (!this.simulate(f, g, words)) return false;
    }
    return true;
  }

  /** The constant node has the slot before the first, whose values stay 0. */
  private simulate(f: number, g: number, words: number): boolean {
    const { inner, slots, values } = this;
    const { kind, left, right } = this.xag;
    for (let i = 0; i < inner.length; i++) {
      const node = inner[i];
      const out = WORDS * slots[node];
      const a = WORDS * slots[left[node] >> 1];
      const b = WORDS * slots[right[node] >> 1];
      const notA = -(left[node] & 1);
      const notB = -(right[node] & 1);
      if (kind[node] === AND)
        for (let k = 0; k < words; k++) values[out + k] = (values[a + k] ^ notA) & (values[b + k] ^ notB);
      else for (let k = 0; k < words; k++) values[out + k] = values[a + k] ^ values[b + k];
    }
    const [x, y, flip] = [WORDS * slots[f >> 1], WORDS * slots[g >> 1], -((f ^ g) & 1)];
    for (let k = 0; k < words; k++) if ((values[x + k] ^ values[y + k]) !== flip) return false;
    return true;
  }
}
