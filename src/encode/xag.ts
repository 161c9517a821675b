import { resized } from '../base/allocate.js';
import { Budget } from '../base/budget.js';
import { FALSE, TRUE, type BooleanAlgebra } from './algebra.js';
import { MaxHeap } from '../base/max-heap.js';
import { AND, coneOf, imageOf, XOR, type Graph, type Netlist } from '../circuit/netlist.js';

export { AND, imageOf, XOR };

/** The longest comparison of two sums. Giving up only leaves two equal nodes unmerged. */
const MAX_EXPANSIONS = 4096;
const BYTES_PER_NODE = 22;
const POLL_MASK = 0x3fff;

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/**
 * A growing XOR-AND graph with structural hashing.
 *
 * Sums are in a normal form: XORs of the same inputs and products are one node however they were
 * bracketed, so what is computed and later uncomputed vanishes. A node's key is linear in its terms,
 * which finds the candidate; an exact comparison confirms it.
 */
export class Xag implements BooleanAlgebra, Graph {
  size: number;
  kind: Uint8Array;
  left: Int32Array;
  right: Int32Array;
  private key: Int32Array;
  private odd: Uint8Array;
  /** Open addressing by key, twice as long as the node arrays; 0 is an empty slot. */
  private table: Int32Array;
  private readonly pending = new MaxHeap();

  constructor(
    readonly inputCount: number,
    public budget = new Budget(),
  ) {
    const capacity = 2 ** Math.ceil(Math.log2(inputCount + 64));
    this.size = inputCount + 1;
    this.kind = new Uint8Array(capacity);
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
    this.key = new Int32Array(capacity);
    this.odd = new Uint8Array(capacity);
    this.table = new Int32Array(2 * capacity);
    for (let node = 1; node <= inputCount; node++) {
      this.key[node] = scramble(node);
      this.insert(node);
    }
  }

  variable(index: number): number {
    return (index + 1) << 1;
  }

  and(f: number, g: number): number {
    const low = Math.min(f, g);
    const high = Math.max(f, g);
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    const key = scramble(scramble(low) + high);
    const { table } = this;
    for (let slot = key & (table.length - 1); table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      const node = table[slot];
      if (this.left[node] === low && this.right[node] === high && this.kind[node] === AND) return node << 1;
    }
    return this.create(AND, low, high, key) << 1;
  }

  xor(f: number, g: number): number {
    const negated = (f ^ g) & 1;
    const low = Math.min(f, g) >> 1;
    const high = Math.max(f, g) >> 1;
    if (low === high) return negated;
    if (low === 0) return (high << 1) | negated;
    const key = this.key[low] ^ this.key[high];
    if (key === 0 && this.cancels(low, high, 0)) return negated;
    const { table } = this;
    for (let slot = key & (table.length - 1); table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      const node = table[slot];
      if (this.key[node] === key && this.cancels(low, high, node)) return (node << 1) | negated;
    }
    return (this.create(XOR, low << 1, high << 1, key) << 1) | negated;
  }

  cone(roots: Iterable<number>): Uint8Array {
    return coneOf(this, roots);
  }

  toNetlist(outputs: Iterable<number>, inputNames: string[] = [], outputNames: string[] = []): Netlist {
    const { inputCount, size } = this;
    const [left, right] = [this.left.slice(0, size), this.right.slice(0, size)];
    const graph = { inputCount, size, kind: this.kind.slice(0, size), left, right };
    return { ...graph, outputs: Int32Array.from(outputs), inputNames, outputNames };
  }

  /** Whether three nodes sum to zero, by expanding the latest XOR until nothing is left. */
  private cancels(a: number, b: number, c: number): boolean {
    const { odd, pending, kind, left, right } = this;
    if (kind[c] === XOR && left[c] === a << 1 && right[c] === b << 1) return true;
    this.toggle(a);
    this.toggle(b);
    if (c !== 0) this.toggle(c);
    let expansions = 0;
    while (pending.size > 0) {
      const node = pending.pop();
      if (!odd[node]) continue;
      odd[node] = 0;
      if (kind[node] !== XOR || ++expansions > MAX_EXPANSIONS) {
        while (pending.size > 0) odd[pending.pop()] = 0;
        return false;
      }
      this.toggle(left[node] >> 1);
      this.toggle(right[node] >> 1);
    }
    if (expansions > 256) this.budget.poll();
    return true;
  }

  private toggle(node: number): void {
    if ((this.odd[node] ^= 1)) this.pending.push(node);
  }

  private create(kind: number, left: number, right: number, key: number): number {
    if ((this.size & POLL_MASK) === 0) this.budget.poll();
    if (this.size === this.kind.length) this.grow();
    const node = this.size++;
    this.kind[node] = kind;
    this.left[node] = left;
    this.right[node] = right;
    this.key[node] = key;
    this.insert(node);
    return node;
  }

  private insert(node: number): void {
    const { table } = this;
    let slot = this.key[node] & (table.length - 1);
    while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
    table[slot] = node;
  }

  private grow(): void {
    const capacity = 2 * this.kind.length;
    this.budget.checkMemory(capacity * BYTES_PER_NODE);
    this.kind = resized(this.kind, new Uint8Array(capacity));
    this.left = resized(this.left, new Int32Array(capacity));
    this.right = resized(this.right, new Int32Array(capacity));
    this.key = resized(this.key, new Int32Array(capacity));
    this.odd = new Uint8Array(capacity);
    this.table = new Int32Array(2 * capacity);
    for (let node = 1; node < this.size; node++) this.insert(node);
  }
}

/** Builds an AND or XOR node of `xag` in `algebra`, from the images of its operands. */
export function rebuild(xag: Xag, node: number, algebra: BooleanAlgebra, images: Int32Array): number {
  const left = imageOf(images, xag.left[node]);
  const right = imageOf(images, xag.right[node]);
  return xag.kind[node] === AND ? algebra.and(left, right) : algebra.xor(left, right);
}
