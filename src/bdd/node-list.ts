import { allocateWords } from '../base/allocate.js';
import { show } from '../dd/arguments.js';
import { STACK_ROOM } from '../dd/depth-guard.js';
import { type BddCore, FALSE } from './core.js';
import type { VariableOrder } from './order.js';

/**
 * Diagrams as plain data, which JSON can hold and which no collection or reordering changes. An edge
 * is `2 * node`, plus 1 if it negates. Node 0 is the constant false and is not listed; node k is
 * entry k - 1 of the three arrays. Children come before their parents.
 */
export interface BddNodeList {
  /** The variable that each node tests. */
  readonly variables: readonly number[];
  /** The edge that each node follows when its variable is 0. */
  readonly lows: readonly number[];
  /** The edge that each node follows when its variable is 1. */
  readonly highs: readonly number[];
  /** An edge for each diagram. */
  readonly roots: readonly number[];
}

/** Lists the nodes under some roots, in time that depends on them and not on the table's size. */
export class NodeLister {
  // A node was visited if `visited[positions[node]]` is that node, so `positions` is never cleared.
  private positions: Int32Array | undefined;

  constructor(private readonly core: BddCore) {}

  get bytes(): number {
    return this.positions?.byteLength ?? 0;
  }

  /** The terminal, and then the nodes under `roots`, children first. */
  reach(roots: Iterable<number>): number[] {
    const { core } = this;
    const positions = this.positionsForAll();
    const visited = [0];
    const isVisited = (node: number): boolean =>
      positions[node] < visited.length && visited[positions[node]] === node;
    const stack = Array.from(roots, (root) => root >> 1).reverse();
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const low = core.low(node << 1) >> 1;
      const high = core.high(node << 1) >> 1;
      if (isVisited(node)) stack.pop();
      else if (!isVisited(low)) stack.push(low);
      else if (!isVisited(high)) stack.push(high);
      else {
        core.store.tick();
        positions[node] = visited.length;
        visited.push(node);
      }
    }
    return visited;
  }

  list(roots: readonly number[], order: VariableOrder): BddNodeList {
    const { core } = this;
    const nodes = this.reach(roots).slice(1);
    const positions = this.positionsForAll();
    const renumber = (edge: number): number => (positions[edge >> 1] << 1) | (edge & 1);
    return {
      variables: nodes.map((node) => order.variableAt[core.level(node << 1)]),
      lows: nodes.map((node) => renumber(core.low(node << 1))),
      highs: nodes.map((node) => renumber(core.high(node << 1))),
      roots: roots.map(renumber),
    };
  }

  private positionsForAll(): Int32Array {
    const { capacity } = this.core.nodes;
    if (!this.positions || this.positions.length < capacity) this.positions = allocateWords(capacity);
    return this.positions;
  }
}

/** Builds the list's roots, with the function `edgeFor(variable)` in place of each variable. */
export function buildNodeList(
  core: BddCore,
  { variables, lows, highs, roots }: BddNodeList,
  edgeFor: (variable: number) => number,
): number[] {
  const built = [FALSE];
  const edge = (listed: number): number => built[listed >> 1] ^ (listed & 1);
  for (let i = 0; i < variables.length; i++) {
    core.store.tick();
    built.push(core.ite(edgeFor(variables[i]), edge(highs[i]), edge(lows[i]), STACK_ROOM));
  }
  return roots.map(edge);
}

/** @throws TypeError or RangeError, naming the entry, unless `list` is a node list over `order`'s variables. */
export function checkNodeList(list: BddNodeList, order: VariableOrder): void {
  for (const field of ['variables', 'lows', 'highs', 'roots'] as const) {
    if (!Array.isArray(list?.[field])) throw new TypeError(`a node list needs an array "${field}"`);
  }
  const count = list.variables.length;
  for (const variable of list.variables) order.check(variable);
  for (const field of ['lows', 'highs', 'roots'] as const) {
    const edges = list[field];
    if (field !== 'roots' && edges.length !== count) {
      throw new RangeError(`the node list has ${count} variables but ${edges.length} ${field}`);
    }
    for (let i = 0; i < edges.length; i++) {
      const bound = 2 * ((field === 'roots' ? count : i) + 1);
      if (Number.isInteger(edges[i]) && edges[i] >= 0 && edges[i] < bound) continue;
      throw new RangeError(`${field}[${i}] is ${show(edges[i])}, not an edge to an earlier node`);
    }
  }
}
