import { resized } from '../base/allocate.js';
import { AND, coneOf, imageOf, XOR, type Netlist } from './netlist.js';

/**
 * Collects a file's gates as a netlist. It folds constants, merges equal gates, and finds the XORs that were
 * spelled with three ANDs.
 */
export class NetlistBuilder {
  size: number;
  private kind: Uint8Array;
  private left: Int32Array;
  private right: Int32Array;
  /** Open addressing, at most half full; 0 is an empty slot. */
  private table = new Int32Array(64);

  constructor(readonly inputCount: number) {
    this.size = inputCount + 1;
    this.kind = new Uint8Array(this.size + 64);
    this.left = new Int32Array(this.size + 64);
    this.right = new Int32Array(this.size + 64);
  }

  variable(index: number): number {
    return (index + 1) << 1;
  }

  and(f: number, g: number): number {
    const low = Math.min(f, g);
    const high = Math.max(f, g);
    if (low === 0 || low === (high ^ 1)) return 0;
    if (low === 1 || low === high) return high;
    const { kind, left, right } = this;
    const p = low >> 1;
    const q = high >> 1;
    const isNor = (low & high & 1) === 1 && kind[p] === AND && kind[q] === AND;
    if (isNor && left[p] === (left[q] ^ 1) && right[p] === (right[q] ^ 1)) return this.xor(left[p], right[p]);
    return this.nodeOf(AND, low, high);
  }

  xor(f: number, g: number): number {
    const low = Math.min(f, g) & ~1;
    const high = Math.max(f, g) & ~1;
    return (low === high ? 0 : low === 0 ? high : this.nodeOf(XOR, low, high)) | ((f ^ g) & 1);
  }

  /** The netlist of these outputs, without the nodes that none of them needs. */
  finish(
    roots: { readonly outputs: readonly number[]; readonly dontCares?: readonly number[] },
    inputNames: readonly string[],
    outputNames: readonly string[],
  ): Netlist {
    const { inputCount, kind, left, right } = this;
    const { outputs, dontCares = [] } = roots;
    const used = coneOf({ inputCount, size: this.size, kind, left, right }, outputs.concat(dontCares));
    const images = new Int32Array(this.size);
    const kept = new NetlistBuilder(inputCount);
    for (let node = 1; node < this.size; node++) {
      if (node <= inputCount) images[node] = node << 1;
      else if (used[node])
        images[node] = kept.add(kind[node], imageOf(images, left[node]), imageOf(images, right[node]));
    }
    const moved = (edges: readonly number[]): Int32Array =>
      Int32Array.from(edges, (edge) => imageOf(images, edge));
    const { size } = kept;
    return {
      inputCount,
      size,
      kind: kept.kind.slice(0, size),
      left: kept.left.slice(0, size),
      right: kept.right.slice(0, size),
      outputs: moved(outputs),
      ...(dontCares.some((edge) => edge !== 0) && { dontCares: moved(dontCares) }),
      inputNames,
      outputNames,
    };
  }

  private nodeOf(kind: number, left: number, right: number): number {
    if (2 * this.size > this.table.length) {
      this.table = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.size)));
      for (let node = this.inputCount + 1; node < this.size; node++)
        this.table[this.slotOf(this.kind[node], this.left[node], this.right[node])] = node;
    }
    return (this.table[this.slotOf(kind, left, right)] ||= this.add(kind, left, right) >> 1) << 1;
  }

  /** The slot that holds this gate, or the empty one where it belongs. */
  private slotOf(kind: number, left: number, right: number): number {
    const { table } = this;
    const hash = Math.imul(Math.imul(left, 0x9e3779b1) + right, 0x85ebca6b);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      const node = table[(slot &= table.length - 1)];
      if (node === 0 || (this.left[node] === left && this.right[node] === right && this.kind[node] === kind))
        return slot;
    }
  }

  private add(kind: number, left: number, right: number): number {
    if (this.size === this.kind.length) {
      this.kind = resized(this.kind, new Uint8Array(2 * this.size));
      this.left = resized(this.left, new Int32Array(2 * this.size));
      this.right = resized(this.right, new Int32Array(2 * this.size));
    }
    this.kind[this.size] = kind;
    this.left[this.size] = left;
    this.right[this.size] = right;
    return this.size++ << 1;
  }
}
