import { Random } from '../../../base/random.js';
import { simulateNode, wordOf } from '../../../encode/graph-simulation.js';
import type { Xag } from '../../../encode/xag.js';
import type { Miter } from '../miter.js';

const FIRST_WORDS = 32;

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
  private readonly leaders: Int32Array;

  constructor(private readonly miter: Miter) {
    const { xag } = miter;
    this.xag = xag;
    const used = xag.cone(miter.goals);
    this.nodes = new Int32Array(xag.size)
      .map((_, node) => node)
      .filter((node) => node > xag.inputCount && used[node]);
    this.values = new Int32Array(xag.size);
    this.phases = new Int32Array(xag.size);
    // Two words a node: with one, a graph of 100,000 nodes would have a false candidate more often than not.
    const signatures = new Int32Array(2 * xag.size);
    for (let word = 0; word < FIRST_WORDS; word++) {
      this.simulate(this.randomInputs(word));
      if (word === 0) this.values.forEach((value, node) => (this.phases[node] = -(value & 1)));
      for (let node = 0; node < xag.size; node++) {
        const value = this.values[node] ^ this.phases[node];
        const mixed = Math.imul(signatures[2 * node] ^ value, 0x9e3779b1);
        signatures[2 * node] = mixed ^ (mixed >>> 15);
        signatures[2 * node + 1] = Math.imul(signatures[2 * node + 1], 0x85ebca6b) + value;
      }
    }
    this.leaders = firstWithSameSignature(signatures, used);
  }

  /** The earliest edge that may equal `node`: its own if there is no other. */
  candidateFor(node: number): number {
    const leader = this.leaders[node];
    return (leader << 1) | ((this.phases[node] ^ this.phases[leader]) & 1);
  }

  /** Splits the classes by an input and 31 of its neighbours, which often split others. */
  refine(input: Uint8Array): void {
    const flips = new Int32Array(input.length);
    for (let lane = 1; lane < 32; lane++) flips[this.random.below(input.length)] |= 1 << lane;
    this.simulate((index) => -input[index] ^ flips[index]);
    const { leaders, values, phases } = this;
    const splinters = new Map<string, number>();
    for (const node of this.nodes) {
      const leader = leaders[node];
      const value = values[node] ^ phases[node];
      if (value === (values[leader] ^ phases[leader])) continue;
      const key = `${leader} ${value}`;
      leaders[node] = splinters.get(key) ?? node;
      splinters.set(key, leaders[node]);
    }
  }

  /**
   * Random inputs. In every second word, each pattern has a run of neighbouring inputs all 0 or all 1:
   * arithmetic treats small numbers and long carries specially, and uniform patterns never reach them.
   */
  private randomInputs(word: number): (input: number) => number {
    const { random } = this;
    const { inputCount } = this.xag;
    const runEdges = new Int32Array(inputCount + 1);
    for (let lane = 0; lane < 32 * (word & 1); lane++) {
      runEdges[random.below(inputCount + 1)] ^= 1 << lane;
      runEdges[lane & 4 ? random.below(inputCount + 1) : inputCount] ^= 1 << lane;
    }
    const runValues = 0x11111111;
    let inRun = 0;
    return (input) => {
      inRun ^= runEdges[input];
      return (random.word() & ~inRun) | (runValues & inRun);
    };
  }

  private simulate(inputWord: (input: number) => number): void {
    const { xag, values, nodes } = this;
    const { inputCount, budget } = xag;
    budget.poll();
    for (let input = 0; input < inputCount; input++) values[input + 1] = inputWord(input);
    for (let i = 0; i < nodes.length; i++) simulateNode(xag, values, nodes[i]);
    for (const goal of this.miter.goals) {
      const met = wordOf(values, goal);
      if (met !== 0)
        this.finding ??= Uint8Array.from(values.subarray(1, inputCount + 1), (word) =>
          word & met & -met ? 1 : 0,
        );
    }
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
