import { bitOf, checkCount, listOf } from '../dd/arguments.js';
import type { Limits } from '../base/budget.js';
import type { DiagramStatistics } from '../dd/store.js';
import type { Bdd } from './bdd.js';
import { BddHandle } from './handle.js';
import { BddKernel, FALSE, TRUE } from './kernel.js';
import type { BddNodeList } from './node-list.js';
import { Workspace } from './workspace.js';

/** The limits hold for each operation by itself: `timeout` starts anew with every call. */
export interface BddManagerOptions extends Limits {
  /** All variables, the top one first. By default 0, 1, 2, … */
  readonly order?: Iterable<number>;
  /** Sift between operations, each time the live nodes have doubled. Off by default. */
  readonly autoSift?: boolean;
}

/** Keeps the arrays that are indexed by variable within what engines store compactly. */
const MAX_VARIABLES = 2 ** 24;

/**
 * Holds the nodes of Boolean functions over variables numbered from 0. Unreachable nodes are collected
 * between operations. An operation that passes a limit throws `BudgetExceeded`, and all handles and
 * the manager stay usable.
 */
export class BddManager {
  readonly #space: Workspace;

  constructor(variableCount = 0, options: BddManagerOptions = {}) {
    checkCount('the number of variables', variableCount, MAX_VARIABLES);
    const order = options.order === undefined ? undefined : listOf('the order', options.order);
    this.#space = new Workspace(new BddKernel(variableCount, { order, autoSift: options.autoSift }), options);
  }

  /** How many variables there are. */
  get variableCount(): number {
    return this.#space.kernel.variableCount;
  }

  /** The variables, the top one first. */
  get order(): number[] {
    return this.#space.kernel.order;
  }

  /** What the tables hold and have done. */
  get statistics(): DiagramStatistics {
    return this.#space.kernel.statistics;
  }

  /** The constant true or false. */
  constant(value: boolean): Bdd {
    return new BddHandle(this.#space, bitOf('a constant', value) ? TRUE : FALSE);
  }

  /** The function that is true where the variable is 1. */
  variable(variable: number): Bdd {
    const edge = this.#space.run((kernel) => kernel.variable(variable));
    return new BddHandle(this.#space, edge);
  }

  /** {@link BddManager.variable} of each variable, by number. */
  variables(): Bdd[] {
    return Array.from({ length: this.variableCount }, (_, variable) => this.variable(variable));
  }

  /** Adds a variable below all others, and returns its number. */
  addVariable(): number {
    return this.#space.kernel.addVariable();
  }

  /** The conjunction of all the functions; true for none. */
  all(functions: Iterable<Bdd>): Bdd {
    return this.#fold(functions, true, (f, g) => f.and(g));
  }

  /** The disjunction of all the functions; false for none. */
  any(functions: Iterable<Bdd>): Bdd {
    return this.#fold(functions, false, (f, g) => f.or(g));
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

  /** Looks for a variable order with fewer nodes. Handles keep their functions. */
  sift(): void {
    this.#space.run((kernel) => kernel.sift(this.#space.roots.edges()));
  }

  /** Changes to `order`: all variables, the top one first. Handles keep their functions. */
  reorder(order: Iterable<number>): void {
    const variables = listOf('the order', order);
    this.#space.run((kernel) => kernel.reorder(this.#space.roots.edges(), variables));
  }

  /** The nodes that the functions have together, without the terminal. */
  nodeCount(functions: Iterable<Bdd>): number {
    const edges = this.#edgesOf(functions);
    return this.#space.run((kernel) => kernel.nodeCount(edges));
  }

  /** The functions as plain data, to save, to draw, or to import into another manager. */
  exportNodes(functions: Iterable<Bdd>): BddNodeList {
    const edges = this.#edgesOf(functions);
    return this.#space.run((kernel) => kernel.exportNodes(edges));
  }

  /** The functions of a node list, whatever variable order it was made under. */
  importNodes(list: BddNodeList): Bdd[] {
    const edges = this.#space.run((kernel) => kernel.importNodes(list));
    return edges.map((edge) => new BddHandle(this.#space, edge));
  }

  #edgesOf(functions: Iterable<Bdd>): number[] {
    return listOf('functions', functions).map((f) => this.#space.roots.edgeOf(f));
  }

  #fold(functions: Iterable<Bdd>, unit: boolean, combine: (f: Bdd, g: Bdd) => Bdd): Bdd {
    const operands = listOf('functions', functions);
    let result = this.constant(unit);
    for (const f of operands) {
      const before = result;
      try {
        result = combine(before, f);
      } finally {
        before.release();
      }
    }
    return result;
  }
}
