import { Budget, BudgetExceeded } from '../base/budget.js';
import type { Cache } from './computed-table.js';
import { powerOfTwoUpTo } from '../base/hash.js';
import { type NodeShape, NodeTable } from './node-table.js';

/** What a manager's tables hold and have done. */
export interface DiagramStatistics {
  /** Nodes in the table, terminals and uncollected garbage included. */
  readonly nodes: number;
  /** The most that `nodes` has been. */
  readonly peakNodes: number;
  /** Nodes that fit before the tables grow. */
  readonly capacity: number;
  /** Bytes allocated for nodes, the unique table and the computed tables. */
  readonly bytes: number;
  /** Times that a node was asked for. */
  readonly uniqueLookups: number;
  /** Times that it existed already. */
  readonly uniqueHits: number;
  /** Times that a result was looked for in a computed table. */
  readonly cacheLookups: number;
  /** Times that it was found. */
  readonly cacheHits: number;
  /** Garbage collections so far. */
  readonly collections: number;
}

export interface StoreOptions {
  readonly budget?: Budget;
  /** Makes a collection due at every chance, so that tests find a root that is not held. */
  readonly collectAlways?: boolean;
  /** Bytes in the package's own tables (weights, say), to be counted against the budget. */
  readonly extraBytes?: () => number;
}

/** Steps between looks at the clock: some 0.1 ms of work against 50 ns for a look. */
const STEPS_PER_POLL = 2048;
/** Below this many nodes a collection costs more in lost cache entries than the memory is worth. */
const FIRST_COLLECTION = 1 << 15;
/**
 * Node slots for each entry of a large cache. Most hits are on recent entries, and a cache that fits
 * the processor's is faster: on a 12-bit multiplier's BDDs, 16 takes only a tenth more steps than 4.
 */
const SLOTS_PER_ENTRY = 16;
/** Caches up to this size have an entry for each node slot. */
const SMALL_CACHE = 1 << 16;
/** A cache that is too small shows as many steps and few new nodes. It doubles at this many steps an entry. */
const STEPS_PER_ENTRY = 32;
/** It stops doubling here, or at an entry for two node slots if that is more. */
const LARGE_CACHE = 1 << 20;
/** Keeps word indexes and edges within 31 bits. */
const MAX_WORDS = 2 ** 30;

/**
 * A node table and its caches under one budget: they grow together, and are collected together.
 * An operation that runs out throws {@link BudgetExceeded} and leaves only garbage behind.
 */
export class DiagramStore {
  readonly nodes: NodeTable;
  budget: Budget;
  private stepsToPoll = STEPS_PER_POLL;
  private stepsSinceCollection = 0;
  private cacheSize: number;
  private collectAt = FIRST_COLLECTION;
  private survivors = 0;
  private peakNodes = 0;
  private collections = 0;

  constructor(
    shape: NodeShape,
    private readonly caches: readonly Cache[],
    private readonly options: StoreOptions = {},
  ) {
    this.budget = options.budget ?? new Budget();
    this.nodes = new NodeTable(shape, () => this.grow());
    this.cacheSize = cacheSizeAt(this.nodes.capacity);
  }

  /** Call once for each step of a recursion that misses the cache. */
  tick(steps = 1): void {
    if ((this.stepsToPoll -= steps) <= 0) this.poll();
  }

  /** Whether enough nodes were made since the last collection to pay for another. */
  get isCollectionDue(): boolean {
    const { count, capacity } = this.nodes;
    if (count >= this.collectAt || this.options.collectAlways) return true;
    // Where the tables cannot grow, collect each time half of the room is gone.
    const { maxMemory } = this.budget;
    if (maxMemory === Infinity || 2 * count <= capacity + this.survivors) return false;
    return this.bytesAt(nextCapacity(capacity)) > maxMemory;
  }

  /** Frees what no edge in `roots` reaches, and clears the caches, which may name it. */
  collect(roots: Iterable<number>): void {
    const { nodes } = this;
    this.peakNodes = Math.max(this.peakNodes, nodes.count);
    nodes.keepOnly(Array.from(roots));
    for (const cache of this.caches) cache.clear();
    this.collections++;
    this.survivors = nodes.count;
    this.collectAt = Math.max(FIRST_COLLECTION, 2 * nodes.count, 0.75 * nodes.capacity);
    this.stepsSinceCollection = 0;
  }

  /** Grows the tables until `count` more nodes fit. */
  reserve(count: number): void {
    while (this.nodes.count + count > this.nodes.capacity) this.grow();
  }

  get bytes(): number {
    let bytes = this.nodeBytesAt(this.nodes.capacity);
    for (const cache of this.caches) bytes += cache.size * cache.entryBytes;
    return bytes;
  }

  get statistics(): DiagramStatistics {
    const { nodes, caches } = this;
    return {
      nodes: nodes.count,
      peakNodes: Math.max(this.peakNodes, nodes.count),
      capacity: nodes.capacity,
      bytes: this.bytes,
      uniqueLookups: nodes.lookups,
      uniqueHits: nodes.lookups - nodes.created,
      cacheLookups: caches.reduce((sum, cache) => sum + cache.lookups, 0),
      cacheHits: caches.reduce((sum, cache) => sum + cache.hits, 0),
      collections: this.collections,
    };
  }

  private poll(): void {
    this.stepsToPoll = STEPS_PER_POLL;
    this.budget.poll();
    if (this.options.extraBytes) this.budget.checkMemory(this.bytes);
    this.stepsSinceCollection += STEPS_PER_POLL;
    if (this.stepsSinceCollection > STEPS_PER_ENTRY * this.cacheSize) this.relieveCaches();
  }

  private grow(): void {
    const capacity = nextCapacity(this.nodes.capacity);
    if (capacity * this.nodes.stride > MAX_WORDS) throw new BudgetExceeded('memory');
    this.budget.checkMemory(this.bytesAt(capacity));
    this.nodes.grow(capacity);
    this.growCaches(cacheSizeAt(capacity));
  }

  private relieveCaches(): void {
    const { capacity } = this.nodes;
    const size = 2 * this.cacheSize;
    if (size > Math.max(LARGE_CACHE, capacity / 2)) return;
    // Under a tight limit nodes come first: a cache takes no room that they could grow into.
    if (this.bytesAt(nextCapacity(capacity), size) <= this.budget.maxMemory) this.growCaches(size);
  }

  private growCaches(size: number): void {
    for (const cache of this.caches) if (cache.size < size) cache.resize(size);
    this.cacheSize = Math.max(this.cacheSize, size);
  }

  private nodeBytesAt(capacity: number): number {
    return this.nodes.bytesAt(capacity) + (this.options.extraBytes?.() ?? 0);
  }

  private bytesAt(capacity: number, cacheSize = cacheSizeAt(capacity)): number {
    let bytes = this.nodeBytesAt(capacity);
    for (const cache of this.caches) bytes += Math.max(cache.size, cacheSize) * cache.entryBytes;
    return bytes;
  }
}

function cacheSizeAt(capacity: number): number {
  return powerOfTwoUpTo(Math.max(Math.min(capacity, SMALL_CACHE), capacity / SLOTS_PER_ENTRY));
}

/** Small tables double. Large ones stop half-way too, so that no more than a third is empty after growth. */
function nextCapacity(capacity: number): number {
  return capacity < SMALL_CACHE ? 2 * capacity : capacity + powerOfTwoUpTo(capacity) / 2;
}
