import { checkCount, listOf } from '../dd/arguments.js';
import type { Limits } from '../base/budget.js';
import type { DiagramStatistics } from '../dd/store.js';
import { PiddHandle } from './handle.js';
import { EMPTY, IDENTITY, MAX_POINTS, type PiddKernel } from './kernel.js';
import { buildNodes, listNodes, type PiddNodeList } from './node-list.js';
import type { Permutation, Pidd } from './pidd.js';
import { Workspace } from './workspace.js';

/**
 * Holds the nodes of sets of permutations of the points 0 to `pointCount - 1`. Unreachable nodes are
 * collected between operations. An operation that passes a limit throws `BudgetExceeded`, and all
 * handles and the manager stay usable.
 */
export class PiddManager {
  readonly #space: Workspace;

  /**
   * @param pointCount At most 32,768.
   * @param limits They hold for each operation by itself: `timeout` starts anew with every call.
   */
  constructor(pointCount: number, limits: Limits = {}) {
    checkCount('the number of points', pointCount, MAX_POINTS);
    this.#space = new Workspace(pointCount, limits);
  }

  /** How many points are permuted. */
  get pointCount(): number {
    return this.#space.points;
  }

  /** What the tables hold and have done. */
  get statistics(): DiagramStatistics {
    return this.#space.kernel.store.statistics;
  }

  /** The set with no member. */
  empty(): Pidd {
    return new PiddHandle(this.#space, EMPTY);
  }

  /** The set whose one member is the identity. */
  identity(): Pidd {
    return new PiddHandle(this.#space, IDENTITY);
  }

  /** The set of all permutations. */
  universe(): Pidd {
    return this.#make((kernel) => kernel.all(this.pointCount));
  }

  /** The set of these permutations. */
  from(permutations: Iterable<Permutation>): Pidd {
    const members = listOf('permutations', permutations);
    for (const member of members) this.#space.checkPermutation(member);
    return this.#make((kernel) => kernel.unionAll(members.map((member) => kernel.singleton(member))));
  }

  /**
   * Runs `work` and then releases every handle that it made, except those that it returns, alone or
   * inside arrays, sets, maps and plain objects. Scopes nest, and `work` is synchronous.
   */
  scope<T>(work: () => T): T {
    return this.#space.roots.scope(work);
  }

  /** Runs the synchronous `work` under further limits, which hold for all its operations together. */
  withLimits<T>(limits: Limits, work: () => T): T {
    return this.#space.withLimits(limits, work);
  }

  /** Frees the nodes that no handle reaches. This also happens by itself. */
  collect(): void {
    this.#space.collect();
  }

  /** The nodes that the sets have together, without the terminals. */
  nodeCount(sets: Iterable<Pidd>): number {
    return this.exportNodes(sets).xs.length;
  }

  /** The sets as plain data, to save, to draw, or to import into another manager. */
  exportNodes(sets: Iterable<Pidd>): PiddNodeList {
    const edges = listOf('sets', sets).map((set) => this.#space.roots.edgeOf(set));
    return this.#space.run((kernel) => listNodes(kernel, edges));
  }

  /** The sets of a node list. Points that it does not mention stay fixed. */
  importNodes(list: PiddNodeList): Pidd[] {
    const edges = this.#space.run((kernel) => buildNodes(kernel, list, this.pointCount));
    return edges.map((edge) => new PiddHandle(this.#space, edge));
  }

  #make(operation: (kernel: PiddKernel) => number): Pidd {
    return new PiddHandle(this.#space, this.#space.run(operation));
  }
}
