import { resized } from '../base/allocate.js';
import { Random } from '../base/random.js';
import { AND, type Graph } from '../circuit/netlist.js';

export const SAMPLE_WORDS = 16;

/** An edge's value on 32 inputs, where `values` has a word for each node. */
export function wordOf(values: Int32Array, edge: number): number {
  return values[edge >> 1] ^ -(edge & 1);
}

/** Sets an AND or XOR node's words from those of its operands. `values` has `words` for each node. */
export function simulateNode(
  { kind, left, right }: Graph,
  values: Int32Array,
  node: number,
  words = 1,
): void {
  for (let word = 0; word < words; word++) {
    const a = values[words * (left[node] >> 1) + word] ^ -(left[node] & 1);
    const b = values[words * (right[node] >> 1) + word] ^ -(right[node] & 1);
    values[words * node + word] = kind[node] === AND ? a & b : a ^ b;
  }
}

/** The values of a growing graph's nodes on 512 random inputs. */
export class SampledGraph {
  private values = new Int32Array(0);
  private known = 1;
  private readonly random = new Random();

  constructor(private readonly graph: Graph) {}

  /** A node's value on the 32 inputs of one word. */
  valueOf(node: number, word: number): number {
    if (node >= this.known) this.catchUp();
    return this.values[SAMPLE_WORDS * node + word];
  }

  private catchUp(): void {
    const { size, inputCount } = this.graph;
    if (this.values.length < SAMPLE_WORDS * size)
      this.values = resized(this.values, new Int32Array(2 * SAMPLE_WORDS * size));
    const { graph, values, random } = this;
    for (let node = this.known; node < size; node++) {
      if (node > inputCount) simulateNode(graph, values, node, SAMPLE_WORDS);
      else
        for (let at = SAMPLE_WORDS * node; at < SAMPLE_WORDS * (node + 1); at++) values[at] = random.word();
    }
    this.known = size;
  }
}
