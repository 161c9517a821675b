import { allocateWords } from '../base/allocate.js';
import { hash3, hashWords, powerOfTwoUpTo, shiftFor } from '../base/hash.js';

// Node n occupies words[n * stride ...]: level, next, then its fields. One array rather than one a
// field, because a probe reads them together; a node with two fields is a quarter of a cache line.
// `next` chains a bucket of the unique table, the free list, or the stack of a collection.
// Terminals come first and are in no chain, so 0 ends one.
export const LEVEL = 0;
export const NEXT = 1;
export const FIELDS = 2;
/** The two fields of a binary node, whose stride is 4: `words[(node << 2) + LOW]`. */
export const LOW = 2;
export const HIGH = 3;

/** The level of terminals. Other levels (or labels) lie in [0, TERMINAL_LEVEL). */
export const TERMINAL_LEVEL = 2 ** 30 - 1;
const FREE = -(2 ** 30) - 1;
const FIRST_CAPACITY = 128;
/** 256 KiB of buckets. A node with more parents than these have room for makes long chains. */
const STRETCH_BITS = 16;

// A bucket is its first node, shifted left over a filter in which each node of the chain sets one bit.
// Most searches for a new node end at the filter, which spares a cache miss for each node of the chain.
const FILTER_BITS = 4;
const FILTER = (1 << FILTER_BITS) - 1;
const filterBit = (hash: number): number => 1 << ((hash >>> 2) & (FILTER_BITS - 1));

export interface NodeShape {
  /** Nodes 0 to `terminals - 1` are terminals, with zeroed fields; at least 1. */
  readonly terminals: number;
  /** Words of a node besides its level. */
  readonly fields: number;
  /** How many of the first fields are edges to children. The others are data, such as weights. */
  readonly children: number;
  /** An edge points to node `edge >> edgeShift`; the bits below are the package's own. */
  readonly edgeShift: number;
}

/** Nodes in a typed array, with a unique table and a free list. It knows no reduction rule. */
export class NodeTable {
  /** Replaced when the table grows: read it again after anything that may make a node. */
  words: Int32Array;
  readonly stride: number;
  capacity = FIRST_CAPACITY;
  /** Nodes in use, terminals and garbage included. */
  count: number;
  /** No node from this one on is in use. */
  end: number;
  lookups = 0;
  created = 0;
  private buckets = allocateWords(FIRST_CAPACITY);
  private shift = shiftFor(FIRST_CAPACITY);
  private firstFree = 0;

  /** `whenFull` must {@link grow} the table or throw. */
  constructor(
    readonly shape: NodeShape,
    private readonly whenFull: () => void,
  ) {
    this.stride = FIELDS + shape.fields;
    this.words = allocateWords(this.stride * FIRST_CAPACITY);
    this.count = this.end = shape.terminals;
    for (let node = 0; node < shape.terminals; node++) this.words[node * this.stride] = TERMINAL_LEVEL;
  }

  level(node: number): number {
    return this.words[node * this.stride + LEVEL];
  }

  private field(node: number, index: number): number {
    return this.words[node * this.stride + FIELDS + index];
  }

  isInUse(node: number): boolean {
    return node >= 0 && node < this.end && this.level(node) !== FREE;
  }

  /** The one node with this level and these two fields, made if need be. Only for `fields: 2`. */
  binaryNode(level: number, low: number, high: number): number {
    const { words } = this;
    const hash = this.binaryHash(level, low, high);
    this.lookups++;
    for (let node = this.chain(hash); node !== 0;) {
      const at = node << 2;
      if (words[at + LOW] === low && words[at + HIGH] === high && words[at + LEVEL] === level) return node;
      node = words[at + NEXT];
    }
    return this.allocateBinary(level, low, high);
  }

  /** The same for a node that is known not to exist. No branch then waits for its bucket to be read. */
  newBinaryNode(level: number, low: number, high: number): number {
    this.lookups++;
    return this.allocateBinary(level, low, high);
  }

  /** The one node with this level and the fields from `fields[start]` on. For more than two fields. */
  wideNode(level: number, fields: Int32Array, start = 0): number {
    const { words, stride } = this;
    const width = stride - FIELDS;
    const hash = hashWords(level, fields, start, width);
    this.lookups++;
    for (let node = this.chain(hash); node !== 0; node = words[node * stride + NEXT]) {
      const at = node * stride;
      if (words[at + LEVEL] !== level) continue;
      let i = 0;
      while (i < width && words[at + FIELDS + i] === fields[start + i]) i++;
      if (i === width) return node;
    }
    const node = this.allocate(level);
    this.link(node, hash);
    for (let i = 0; i < width; i++) this.words[node * stride + FIELDS + i] = fields[start + i];
    return node;
  }

  /** If memory is refused, the table stays as it was. */
  grow(capacity: number): void {
    const words = allocateWords(capacity * this.stride);
    const bucketCount = powerOfTwoUpTo(capacity);
    const buckets = bucketCount > this.buckets.length ? allocateWords(bucketCount) : this.buckets;
    words.set(this.words);
    this.words = words;
    this.capacity = capacity;
    if (buckets === this.buckets) return;
    this.buckets = buckets;
    this.shift = shiftFor(bucketCount);
    this.linkAll();
  }

  bytesAt(capacity: number): number {
    return 4 * (capacity * this.stride + powerOfTwoUpTo(capacity));
  }

  /** Frees every node that no edge in `roots` reaches. */
  keepOnly(roots: readonly number[]): void {
    for (const root of roots) {
      if (!this.isInUse(root >> this.shape.edgeShift)) throw new RangeError(`root ${root} was freed before`);
    }
    this.mark(roots);
    const { words, stride } = this;
    const { terminals } = this.shape;
    while (this.end > terminals && !isMarked(words[(this.end - 1) * stride])) this.end--;
    this.buckets.fill(0);
    this.firstFree = 0;
    this.count = this.end;
    // Downwards, so that the free list hands out neighbours in rising order.
    for (let node = this.end - 1; node >= terminals; node--) {
      const at = node * stride;
      if (isMarked(words[at + LEVEL])) {
        words[at + LEVEL] = ~words[at + LEVEL];
        this.link(node);
      } else this.free(node);
    }
  }

  /** Gives every node the level `levels[its level]`. */
  relabel(levels: ArrayLike<number>): void {
    const { words, stride } = this;
    for (let at = this.shape.terminals * stride; at < this.end * stride; at += stride) {
      if (words[at + LEVEL] !== FREE) words[at + LEVEL] = levels[words[at + LEVEL]];
    }
    this.buckets.fill(0);
    this.linkAll();
  }

  /** Takes a node out of the unique table, to {@link free} it or to change it and {@link link} it again. */
  unlink(node: number): void {
    const { words, stride, buckets } = this;
    const bucket = this.hashOf(node) >>> this.shift;
    const next = words[node * stride + NEXT];
    let before = buckets[bucket] >>> FILTER_BITS;
    if (before === node) {
      buckets[bucket] = next === 0 ? 0 : (next << FILTER_BITS) | (buckets[bucket] & FILTER);
      return;
    }
    while (words[before * stride + NEXT] !== node) before = words[before * stride + NEXT];
    words[before * stride + NEXT] = next;
  }

  link(node: number, hash = this.hashOf(node)): void {
    const { buckets } = this;
    const bucket = hash >>> this.shift;
    const before = buckets[bucket];
    this.words[node * this.stride + NEXT] = before >>> FILTER_BITS;
    buckets[bucket] = (node << FILTER_BITS) | (before & FILTER) | filterBit(hash);
  }

  /** Frees a node that is not in the unique table. */
  free(node: number): void {
    this.words[node * this.stride + LEVEL] = FREE;
    this.words[node * this.stride + NEXT] = this.firstFree;
    this.firstFree = node;
    this.count--;
  }

  private allocate(level: number): number {
    let node = this.firstFree;
    if (node !== 0) this.firstFree = this.words[node * this.stride + NEXT];
    else {
      if (this.end === this.capacity) this.whenFull();
      node = this.end++;
    }
    this.words[node * this.stride + LEVEL] = level;
    this.count++;
    this.created++;
    return node;
  }

  private allocateBinary(level: number, low: number, high: number): number {
    const node = this.allocate(level);
    this.words[(node << 2) + LOW] = low;
    this.words[(node << 2) + HIGH] = high;
    // Allocating may have grown the table, which changes the hash.
    this.link(node, this.binaryHash(level, low, high));
    return node;
  }

  /** The first node of the chain that may hold a node with this hash, or 0. */
  private chain(hash: number): number {
    const bucket = this.buckets[hash >>> this.shift];
    return bucket & filterBit(hash) ? bucket >>> FILTER_BITS : 0;
  }

  /**
   * The bucket lies in a stretch that the later child's number selects. Nodes are made, and collected, in about
   * the order of those, so that stretch is mostly in the processor's cache.
   */
  private binaryHash(level: number, low: number, high: number): number {
    const { shift } = this;
    const stretch = ((low > high ? low : high) >> this.shape.edgeShift) << shift;
    return (stretch + (hash3(low, high, level) >>> Math.max(0, 32 - STRETCH_BITS - shift))) | 0;
  }

  private hashOf(node: number): number {
    const { words, stride } = this;
    const at = node * stride;
    return stride === 4
      ? this.binaryHash(words[at + LEVEL], words[at + LOW], words[at + HIGH])
      : hashWords(words[at + LEVEL], words, at + FIELDS, stride - FIELDS);
  }

  private linkAll(): void {
    for (let node = this.shape.terminals; node < this.end; node++) {
      if (this.level(node) !== FREE) this.link(node);
    }
  }

  /** Complements the level of each reached node. The stack is threaded through `next`: no recursion. */
  private mark(roots: readonly number[]): void {
    const { words, stride } = this;
    const { terminals, children, edgeShift } = this.shape;
    let top = 0;
    const push = (edge: number): void => {
      const node = edge >> edgeShift;
      const at = node * stride;
      if (node < terminals || words[at + LEVEL] < 0) return;
      words[at + LEVEL] = ~words[at + LEVEL];
      words[at + NEXT] = top;
      top = node;
    };
    for (const root of roots) push(root);
    while (top !== 0) {
      const at = top * stride;
      top = words[at + NEXT];
      for (let i = 0; i < children; i++) push(words[at + FIELDS + i]);
    }
  }
}

function isMarked(level: number): boolean {
  return level < 0 && level !== FREE;
}
