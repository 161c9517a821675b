import { BudgetExceeded, type Budget } from '../base/budget.js';
import { ComputedTable } from '../dd/computed-table.js';
import { DepthGuard } from '../dd/depth-guard.js';
import { FIELDS, LEVEL, type NodeTable } from '../dd/node-table.js';
import { DiagramStore } from '../dd/store.js';
import { PIVOT_TIE } from '../numbers/tolerances.js';
import { createWeights, type Weights } from './weights.js';

// An edge is one integer. An even edge is `node << 1` with the weight 1. A node has a level and four
// edges, to its blocks 00, 01, 10 and 11 (row first). An odd edge is `(record << 1) | 1`, where the
// record lies in the same table, with MAX_LEVELS + weight for a level and an even edge in its first
// field. Against a weight beside every edge, this costs a lookup for each weighted edge, but results
// are single integers, and permutations never touch a weight.
//
// Level 0 is on top. A level that an edge skips is the identity. A vector is a matrix whose
// columns other than the first are zero.

/** The zero matrix and the identity, of any size. */
export const ZERO = 0;
export const IDENTITY = 2;
export const MAX_LEVELS = 1 << 24;

const STRIDE = FIELDS + 4;
/** Cache tags from here down are handed out by {@link QmddCore.reserveTags}. */
const FIRST_FREE_TAG = -8;

export interface KernelOptions {
  /** Cyclotomic weights, or floating point. */
  readonly exact: boolean;
  readonly budget?: Budget;
  /** For tests: collects at every chance. */
  readonly collectAlways?: boolean;
}

/** Nodes, weights and their collection. Nodes are freed only by {@link collect}. */
export class QmddCore {
  readonly store: DiagramStore;
  readonly weights: Weights;
  readonly cache = new ComputedTable();
  readonly guard = new DepthGuard();
  /** Changes whenever reserved tags and unheld weights lose their meaning. */
  epoch = 0;
  private readonly nodes: NodeTable;
  private readonly fields = new Int32Array(4);
  private readonly collectAlways: boolean;
  private nextTag = FIRST_FREE_TAG;
  private stamps = new Int32Array(0);
  private stamp = 0;
  private arithmeticWork = 0;

  constructor({ exact, budget, collectAlways = false }: KernelOptions) {
    const shape = { terminals: 2, fields: 4, children: 4, edgeShift: 1 };
    const extraBytes = (): number => this.weights.bytes;
    this.store = new DiagramStore(shape, [this.cache], { budget, collectAlways, extraBytes });
    this.weights = createWeights(exact, (steps) => this.spend(steps));
    this.nodes = this.store.nodes;
    this.collectAlways = collectAlways;
  }

  /** A measure of the time spent so far that is the same on every run. */
  get work(): number {
    return this.cache.lookups + this.nodes.lookups + this.arithmeticWork;
  }

  /** Counts work that is done outside the tables. */
  spend(steps: number): void {
    this.arithmeticWork += steps;
    this.store.tick(steps);
  }

  /** The result of an operation, or undefined if it takes more than about `work`. */
  within<T>(work: number, operation: () => T): T | undefined {
    const { store } = this;
    const { budget } = store;
    const end = this.work + work;
    const isOver = (): boolean => this.work > end;
    store.budget = budget.part({
      signal: {
        get aborted() {
          return isOver();
        },
      },
    });
    try {
      return operation();
    } catch (error) {
      if (error instanceof BudgetExceeded && error.resource === 'cancelled' && isOver()) return undefined;
      throw error;
    } finally {
      store.budget = budget;
    }
  }

  /** The edge without its weight. */
  base(edge: number): number {
    return edge & 1 ? this.nodes.words[(edge >> 1) * STRIDE + FIELDS] : edge;
  }

  weight(edge: number): number {
    if (edge & 1) return this.nodes.words[(edge >> 1) * STRIDE + LEVEL] - MAX_LEVELS;
    return edge === ZERO ? 0 : 1;
  }

  /** Above MAX_LEVELS for multiples of the identity. */
  level(edge: number): number {
    return this.nodes.words[(this.base(edge) >> 1) * STRIDE + LEVEL];
  }

  /** Block `2 * row + column` of an edge, split at a level that is not below its own. */
  block(edge: number, level: number, index: number): number {
    const { words } = this.nodes;
    const at = (this.base(edge) >> 1) * STRIDE;
    if (words[at + LEVEL] !== level) return index === 0 || index === 3 ? edge : ZERO;
    const child = words[at + FIELDS + index];
    return edge & 1 ? this.scale(child, this.weight(edge)) : child;
  }

  scale(edge: number, weight: number): number {
    if (weight === 1 || edge === ZERO) return edge;
    const product = this.weights.multiply(this.weight(edge), weight);
    if (product <= 1) return product * this.base(edge);
    return this.find(MAX_LEVELS + product, this.base(edge), ZERO, ZERO, ZERO) | 1;
  }

  /** The matrix with these four blocks, which lie below `level`. */
  node(level: number, e0: number, e1: number, e2: number, e3: number): number {
    if (e0 === e3 && (e1 | e2) === ZERO) return e0;
    if (((e0 | e1 | e2 | e3) & 1) === 0) return this.find(level, e0, e1, e2, e3);
    const { weights } = this;
    // Exact weights take out the first; floating point the largest, which keeps the others at most 1.
    const pivot = weights.exact
      ? e0 || e1 || e2 || e3
      : this.larger(this.larger(e0, e1), this.larger(e2, e3));
    const weight = this.weight(pivot);
    const by = weights.scaler(weight);
    const node = this.find(
      level,
      this.scale(e0, by),
      this.scale(e1, by),
      this.scale(e2, by),
      this.scale(e3, by),
    );
    return this.scale(node, weights.factor(weight));
  }

  /** The nodes that an edge reaches, as even edges, without the terminal. */
  reachable(edge: number): number[] {
    if (this.stamps.length < this.nodes.end || this.stamp === 2 ** 31 - 1) {
      this.stamps = new Int32Array(this.nodes.capacity);
      this.stamp = 0;
    }
    const { stamps } = this;
    const { words } = this.nodes;
    const stamp = (stamps[0] = stamps[1] = ++this.stamp);
    const found = this.base(edge) > IDENTITY ? [this.base(edge)] : [];
    for (let i = 0; i < found.length; i++) {
      const at = (found[i] >> 1) * STRIDE + FIELDS;
      for (let index = 0; index < 4; index++) {
        const child = this.base(words[at + index]);
        if (stamps[child >> 1] === stamp) continue;
        stamps[child >> 1] = stamp;
        found.push(child);
      }
    }
    return found;
  }

  /** The first of `count` descending cache tags, the caller's own until the epoch changes. */
  reserveTags(count: number): number {
    if (this.nextTag - count < -(2 ** 30)) {
      this.cache.clear();
      this.newEpoch();
    }
    return (this.nextTag -= count) + count;
  }

  get isCollectionDue(): boolean {
    return this.store.isCollectionDue || this.weights.isSweepDue;
  }

  /** Frees the nodes, and from time to time the weights, that no edge in `roots` reaches. */
  collect(roots: Iterable<number>): void {
    const { nodes } = this;
    this.store.collect(roots);
    this.newEpoch();
    if (!this.weights.isSweepDue && !this.collectAlways) return;
    const used = new Set<number>();
    for (let node = 2; node < nodes.end; node++) {
      if (nodes.level(node) >= MAX_LEVELS) used.add(nodes.level(node) - MAX_LEVELS);
    }
    this.weights.sweep((weight) => used.has(weight));
  }

  private newEpoch(): void {
    this.epoch++;
    this.nextTag = FIRST_FREE_TAG;
  }

  private larger(first: number, second: number): number {
    const { weights } = this;
    return weights.size(this.weight(second)) > PIVOT_TIE * weights.size(this.weight(first)) ? second : first;
  }

  private find(label: number, e0: number, e1: number, e2: number, e3: number): number {
    const { fields } = this;
    fields[0] = e0;
    fields[1] = e1;
    fields[2] = e2;
    fields[3] = e3;
    return this.nodes.wideNode(label, fields) << 1;
  }
}
