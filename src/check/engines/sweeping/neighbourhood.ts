import { resized } from '../../../base/allocate.js';
import { Random } from '../../../base/random.js';
import { AND, type Xag } from '../../../encode/xag.js';

/** How many nodes below a node are opened, beyond those that the second side has to itself. */
const OPENED = 24;
const MOST_OPENED = 96;
const MOST_MEMBERS = 512;
/** What so busy a node feeds is found through its other operand. */
const MOST_FANOUT = 300;
const WORDS = 4;
const MOST_PARTNERS = 3;

/**
 * Finds a node's likely partners in the first side where simulation from the inputs cannot: deep in a circuit,
 * thousands of nodes may look constant. It simulates from a cut just below the node instead.
 */
export class Neighbourhood {
  /** The first side's nodes that node n feeds are `fanouts[starts[n]]` up to `fanouts[starts[n + 1]]`. */
  private readonly starts: Int32Array;
  private readonly fanouts: Int32Array;
  private readonly firstSide: number;
  /** Each member's place in `members`, plus 1. */
  private slots = new Int32Array(0);
  private readonly members = new Int32Array(MOST_MEMBERS + 2 * MOST_OPENED + 2);
  private count = 0;
  private readonly values = new Int32Array(WORDS * (this.members.length + 1));
  private readonly samples = this.values.slice();
  /** A bit for each leaf that a member depends on, modulo 32. */
  private readonly supports = new Int32Array(this.members.length + 1);

  /** @param xag It holds the first side, and nothing else yet. */
  constructor(private readonly xag: Xag) {
    const { size, inputCount, left, right } = xag;
    this.firstSide = size;
    const starts = (this.starts = new Int32Array(size + 2));
    for (let node = inputCount + 1; node < size; node++) {
      starts[(left[node] >> 1) + 2]++;
      starts[(right[node] >> 1) + 2]++;
    }
    for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
    this.fanouts = new Int32Array(2 * size);
    for (let node = inputCount + 1; node < size; node++) {
      this.fanouts[starts[(left[node] >> 1) + 1]++] = node;
      this.fanouts[starts[(right[node] >> 1) + 1]++] = node;
    }
    const random = new Random();
    for (let at = 0; at < this.samples.length; at++) this.samples[at] = random.word();
  }

  /** The first side's nodes in the class of `root` that also agree with it near by, up to negation; the likeliest first. */
  partnersOf(root: number, classes: Int32Array, wanted: number): number[] {
    this.openBelow(root);
    this.addWhatMembersFeed();
    const { members, values, supports } = this;
    const [alike, others]: number[][] = [[], []];
    for (let slot = 2; slot <= this.count; slot++) {
      const node = members[slot - 1];
      if (node >= this.firstSide || classes[node] !== wanted) continue;
      const flip = -((values[WORDS * slot] ^ values[WORDS]) & 1);
      let word = 0;
      while (word < WORDS && (values[WORDS * slot + word] ^ values[WORDS + word]) === flip) word++;
      if (word < WORDS) continue;
      if (supports[slot] === supports[1]) alike.push(node);
      else if (!this.looksConstant()) others.push(node);
    }
    return [...alike, ...others].slice(0, MOST_PARTNERS);
  }

  /** Whether the latest root is constant near by. */
  private looksConstant(): boolean {
    const { values } = this;
    for (let word = 0; word < WORDS; word++) if (values[WORDS + word] !== -(values[WORDS] & 1)) return false;
    return true;
  }

  private openBelow(root: number): void {
    const { xag, members, firstSide } = this;
    if (this.slots.length < xag.size) this.slots = resized(this.slots, new Int32Array(xag.kind.length));
    for (let i = 0; i < this.count; i++) this.slots[members[i]] = 0;
    this.count = 0;
    this.add(root);
    let open = 0;
    for (let i = 0, shared = 0; i < this.count; i++) {
      const node = members[i];
      if (node > xag.inputCount && open < MOST_OPENED && (node >= firstSide || shared++ < OPENED)) {
        open++;
        this.add(xag.left[node] >> 1);
        this.add(xag.right[node] >> 1);
      } else {
        for (let at = WORDS * (i + 1); at < WORDS * (i + 2); at++) this.values[at] = this.samples[at];
        this.supports[i + 1] = 1 << (i - open);
      }
    }
    // A leaf whose operands are both members is no free variable.
    const sorted = members.slice(0, this.count).sort();
    for (let i = 0; i < sorted.length; i++) if (this.hasOperands(sorted[i])) this.simulate(sorted[i]);
  }

  private addWhatMembersFeed(): void {
    const { members, starts, fanouts, slots } = this;
    for (let i = 0; i < this.count; i++) {
      const node = members[i];
      if (node >= this.firstSide || starts[node + 1] - starts[node] > MOST_FANOUT) continue;
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        if (slots[fanouts[at]] !== 0 || !this.hasOperands(fanouts[at])) continue;
        if (this.count >= MOST_MEMBERS) return;
        this.add(fanouts[at]);
        this.simulate(fanouts[at]);
      }
    }
  }

  private add(node: number): void {
    if (this.slots[node] !== 0) return;
    this.members[this.count] = node;
    this.slots[node] = ++this.count;
  }

  private hasOperands(node: number): boolean {
    const { slots, xag } = this;
    return node > xag.inputCount && slots[xag.left[node] >> 1] !== 0 && slots[xag.right[node] >> 1] !== 0;
  }

  private simulate(node: number): void {
    const { slots, values, supports } = this;
    const { kind, left, right } = this.xag;
    const out = slots[node];
    const a = slots[left[node] >> 1];
    const b = slots[right[node] >> 1];
    supports[out] = supports[a] | supports[b];
    for (let word = 0; word < WORDS; word++) {
      const x = values[WORDS * a + word] ^ -(left[node] & 1);
      const y = values[WORDS * b + word] ^ -(right[node] & 1);
      values[WORDS * out + word] = kind[node] === AND ? x & y : x ^ y;
    }
  }
}
