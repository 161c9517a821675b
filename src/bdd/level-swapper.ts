import { allocateWords, resized } from '../base/allocate.js';
import { HIGH, LEVEL, LOW } from '../dd/node-table.js';
import type { BddCore } from './core.js';
import type { VariableOrder } from './order.js';

/**
 * Exchanges neighbouring variables in place, so that every edge keeps its function. Until
 * {@link finish}, nodes hold their variable where the level belongs: a swap then changes only the
 * nodes that depend on both variables. Reference counts, which tell at once what a swap has freed,
 * exist only for that long, so other operations do not pay for them.
 */
export class LevelSwapper {
  /** By variable. */
  private readonly nodesOf: number[][];
  private references: Int32Array;

  /** The table must hold nothing but what `roots` reach, and the cache must be empty. */
  constructor(
    private readonly core: BddCore,
    private readonly order: VariableOrder,
    roots: readonly number[],
  ) {
    const { nodes } = core;
    this.references = allocateWords(nodes.capacity);
    this.nodesOf = order.variableAt.map(() => []);
    nodes.relabel(order.variableAt);
    for (const root of roots) this.references[root >> 1]++;
    for (let node = 1; node < nodes.end; node++) {
      if (!nodes.isInUse(node)) continue;
      this.nodesOf[nodes.level(node)].push(node);
      this.references[core.low(node << 1) >> 1]++;
      this.references[core.high(node << 1) >> 1]++;
    }
  }

  get size(): number {
    return this.core.nodes.count;
  }

  width(variable: number): number {
    return this.nodesOf[variable].length;
  }

  /** Whether the variable occurs anywhere but as a root that is the variable alone. */
  occursWithOthers(variable: number): boolean {
    const [node, other] = this.nodesOf[variable];
    if (node === undefined) return false;
    const isAlone = this.core.low(node << 1) === 0 && this.core.high(node << 1) === 1;
    return other !== undefined || !isAlone || this.references[node] > 1;
  }

  /** No variable between the two may occur with others. Runs out before it changes anything. */
  swap(upper: number, lower: number): void {
    const { core, order, nodesOf } = this;
    const uppers = nodesOf[upper];
    core.store.tick(uppers.length + 1);
    this.reserve(2 * uppers.length);

    const moving: number[] = [];
    let kept = 0;
    for (const node of uppers) {
      const hasLower =
        core.level(core.low(node << 1)) === lower || core.level(core.high(node << 1)) === lower;
      if (hasLower) moving.push(node);
      else uppers[kept++] = node;
    }
    if (moving.length > 0) {
      uppers.length = kept;
      for (const node of moving) this.turn(node, upper, lower);
      for (const node of nodesOf[lower]) {
        if (this.references[node] > 0) moving.push(node);
        else this.free(node);
      }
      nodesOf[lower] = moving;
    }
    const level = order.levelOf[upper];
    order.place(upper, order.levelOf[lower]);
    order.place(lower, level);
  }

  finish(): void {
    this.core.nodes.relabel(this.order.levelOf);
  }

  /** Makes `node` test `lower` first and `upper` second. */
  private turn(node: number, upper: number, lower: number): void {
    const { core, references } = this;
    const f0 = core.low(node << 1);
    const f1 = core.high(node << 1);
    const low = this.referenced(upper, core.lowAt(f0, lower), core.lowAt(f1, lower));
    const high = this.referenced(upper, core.highAt(f0, lower), core.highAt(f1, lower));
    references[f0 >> 1]--;
    references[f1 >> 1]--;
    core.nodes.unlink(node);
    const { words } = core.nodes;
    words[(node << 2) + LEVEL] = lower;
    words[(node << 2) + LOW] = low;
    words[(node << 2) + HIGH] = high;
    core.nodes.link(node);
  }

  private referenced(variable: number, low: number, high: number): number {
    const { references, size } = this;
    const edge = this.core.node(variable, low, high);
    if (this.size > size) {
      this.nodesOf[variable].push(edge >> 1);
      references[low >> 1]++;
      references[high >> 1]++;
    }
    references[edge >> 1]++;
    return edge;
  }

  /** Its children live on under the nodes that replaced it. */
  private free(node: number): void {
    const { core, references } = this;
    references[core.low(node << 1) >> 1]--;
    references[core.high(node << 1) >> 1]--;
    core.nodes.unlink(node);
    core.nodes.free(node);
  }

  private reserve(count: number): void {
    const { store, nodes } = this.core;
    store.reserve(count);
    if (this.references.length === nodes.capacity) return;
    this.references = resized(this.references, allocateWords(nodes.capacity));
  }
}
