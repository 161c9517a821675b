import { Random } from '../../../base/random.js';
import { wordOf } from '../../../encode/graph-simulation.js';
import { AND, type Xag } from '../../../encode/xag.js';
import type { Miter } from '../miter.js';

const FIRST_WORDS = 16;
/** At the start, simulation goes on until so many words in a row have split no class. */
const PATIENCE = 4;
const MOST_WORDS = 32;
/** The latest inputs that split a class are the parents of new ones. */
const PARENTS = 64;

/**
 * Classes of a miter's nodes that agree, up to negation, on every input simulated so far.
 * Each class is led by its earliest node.
 */
export class Candidates {
  /** The nodes that the goals need, in order, without the inputs. */
  readonly nodes: Int32Array;
  /** An input that met a goal, once one has. */
  finding: Uint8Array | undefined;
  private readonly xag: Xag;
  private readonly random = new Random();
  /** Each node's value on the 32 latest inputs. */
  private readonly values: Int32Array;
  /** Each node's value on the very first input, as 0 or -1. */
  private readonly phases: Int32Array;
  /** In how many of the first words each node took both values. */
  private readonly mixedWords: Uint8Array;
  private readonly leaders: Int32Array;
  /** The nodes that have another as their leader, and are not yet settled. */
  private followers: Int32Array;
  private readonly parents: Uint8Array[] = [];

  constructor(private readonly miter: Miter) {
    const { xag } = miter;
    this.xag = xag;
    const used = xag.cone(miter.goals);
    this.nodes = select(used, (node) => node > xag.inputCount);
    this.values = new Int32Array(xag.size);
    this.phases = new Int32Array(xag.size);
    this.mixedWords = new Uint8Array(xag.size);
    // Two words a node: with one, a graph of 100,000 nodes would have a false candidate more often than not.
    const signatures = new Int32Array(2 * xag.size);
    for (let word = 0; word < FIRST_WORDS; word++) {
      this.drawInputs(word);
      this.simulate();
      if (word === 0)
        for (let node = 0; node < xag.size; node++) this.phases[node] = -(this.values[node] & 1);
      extendSignatures(signatures, this.mixedWords, this.values, this.phases);
    }
    this.leaders = firstWithSameSignature(signatures, used);
    this.followers = select(used, (node) => node > xag.inputCount && this.leaders[node] !== node);
    this.explore();
  }

  /** Whether random inputs so seldom change a node that its class says little. */
  isRare(node: number): boolean {
    return this.mixedWords[node] < FIRST_WORDS / 2;
  }

  /** The earliest edge that may equal `node`: its own if there is no other. */
  candidateFor(node: number): number {
    const leader = this.leaders[node];
    return (leader << 1) | ((this.phases[node] ^ this.phases[leader]) & 1);
  }

  /** Splits the classes of the nodes from `first` on by an input and 31 of its neighbours, which often split others. */
  refine(input: Uint8Array, first: number): void {
    this.parents.length = 0;
    this.parents.push(input);
    this.mutateInputs();
    this.simulate();
    this.split(first);
  }

  /** An input that splits a class has reached a corner of the logic, in which its neighbours find more. */
  private explore(): void {
    for (let word = 0, idle = 0; idle < PATIENCE && word < MOST_WORDS && !this.finding; word++) {
      if (this.parents.length === 0 || word % 4 === 0) this.drawInputs(1);
      else this.mutateInputs();
      this.simulate();
      idle = this.split(0) ? 0 : idle + 1;
    }
  }

  private split(first: number): boolean {
    const { leaders, values, phases, followers, parents } = this;
    const splinters = new Map<number, Map<number, number>>();
    let lanes = 0;
    let kept = 0;
    for (let i = 0; i < followers.length; i++) {
      const node = followers[i];
      if (node < first) continue;
      const leader = leaders[node];
      const difference = values[node] ^ phases[node] ^ values[leader] ^ phases[leader];
      if (difference !== 0) {
        if ((difference & lanes) === 0) lanes |= difference & -difference;
        const parts = splinters.get(leader) ?? new Map<number, number>();
        splinters.set(leader, parts.set(difference, (leaders[node] = parts.get(difference) ?? node)));
      }
      if (leaders[node] !== node) followers[kept++] = node;
    }
    this.followers = followers.subarray(0, kept);
    for (; lanes !== 0; lanes &= lanes - 1) parents.push(this.inputIn(lanes));
    parents.splice(0, parents.length - PARENTS);
    return splinters.size > 0;
  }

  /**
   * Random inputs. In every second word, each pattern has a run of neighbouring inputs all 0 or all 1:
   * arithmetic treats small numbers and long carries specially, and uniform patterns never reach them.
   */
  private drawInputs(word: number): void {
    const { random, values } = this;
    const { inputCount } = this.xag;
    const runEdges = new Int32Array(inputCount + 1);
    for (let lane = 0; lane < 32 * (word & 1); lane++) {
      runEdges[random.below(inputCount + 1)] ^= 1 << lane;
      runEdges[lane & 4 ? random.below(inputCount + 1) : inputCount] ^= 1 << lane;
    }
    const runValues = 0x11111111;
    for (let input = 0, inRun = 0; input < inputCount; input++) {
      inRun ^= runEdges[input];
      values[input + 1] = (random.word() & ~inRun) | (runValues & inRun);
    }
  }

  /** Neighbours of one parent, which itself stays in the first lane: a few bits flipped, or a run of them replaced. */
  private mutateInputs(): void {
    const { random, values, parents } = this;
    const { inputCount } = this.xag;
    const parent = parents[parents.length - 1 - random.below(random.below(parents.length) + 1)];
    for (let input = 0; input < inputCount; input++) values[input + 1] = -parent[input];
    for (let lane = 1; lane < 32 && inputCount > 0; lane++) {
      const bit = 1 << lane;
      const flips = 1 + (lane & 2 ? random.below(1 + (inputCount >> 4)) : 0);
      if (lane & 1) for (let k = 0; k < flips; k++) values[1 + random.below(inputCount)] ^= bit;
      else {
        const from = 1 + random.below(inputCount);
        const to = Math.min(inputCount, from + random.below(1 + random.below(1 + (inputCount >> 1))));
        for (let at = from; at <= to; at++)
          values[at] = (values[at] & ~bit) | ((lane & 2 ? random.word() : -((lane >> 2) & 1)) & bit);
      }
    }
  }

  /** The input in the lowest of some lanes. */
  private inputIn(lanes: number): Uint8Array {
    const input = new Uint8Array(this.xag.inputCount);
    for (let k = 0; k < input.length; k++) input[k] = this.values[k + 1] & lanes & -lanes ? 1 : 0;
    return input;
  }

  private simulate(): void {
    const { values, nodes } = this;
    const { kind, left, right, budget } = this.xag;
    budget.poll();
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const a = values[left[node] >> 1] ^ -(left[node] & 1);
      const b = values[right[node] >> 1] ^ -(right[node] & 1);
      // Without a branch, which would be taken at random.
      const isSum = AND - kind[node];
      values[node] = (a & b & ~isSum) | ((a ^ b) & isSum);
    }
    for (const goal of this.miter.goals) {
      if (wordOf(values, goal) !== 0) this.finding ??= this.inputIn(wordOf(values, goal));
    }
  }
}

function select(used: Uint8Array, isWanted: (node: number) => boolean): Int32Array {
  const nodes = new Int32Array(used.length);
  let count = 0;
  for (let node = 0; node < used.length; node++) if (used[node] && isWanted(node)) nodes[count++] = node;
  return nodes.subarray(0, count);
}

function extendSignatures(
  signatures: Int32Array,
  mixedWords: Uint8Array,
  values: Int32Array,
  phases: Int32Array,
): void {
  for (let node = 0; node < values.length; node++) {
    const value = values[node] ^ phases[node];
    if (value !== 0 && value !== -1) mixedWords[node]++;
    const mixed = Math.imul(signatures[2 * node] ^ value, 0x9e3779b1);
    signatures[2 * node] = mixed ^ (mixed >>> 15);
    signatures[2 * node + 1] = Math.imul(signatures[2 * node + 1], 0x85ebca6b) + value;
  }
}

/** Node 0 takes part whether it is used or not, so that constant nodes find it. */
function firstWithSameSignature(signatures: Int32Array, used: Uint8Array): Int32Array {
  const leaders = new Int32Array(used.length);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * used.length))).fill(-1);
  const mask = table.length - 1;
  const differ = (a: number, b: number): boolean =>
    signatures[2 * a] !== signatures[2 * b] || signatures[2 * a + 1] !== signatures[2 * b + 1];
  for (let node = 0; node < used.length; node++) {
    if (node > 0 && !used[node]) continue;
    let slot = signatures[2 * node] & mask;
    while (table[slot] >= 0 && differ(table[slot], node)) slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = node;
    leaders[node] = table[slot];
  }
  return leaders;
}
