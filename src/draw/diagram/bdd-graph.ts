import { checkNodeList, type BddNodeList } from '../../bdd/node-list.js';
import { VariableOrder } from '../../bdd/order.js';
import { largest } from '../circuit/scene.js';
import {
  checkNodeCount,
  label,
  renderGraph,
  rootName,
  terminal,
  type DiagramOptions,
  type Graph,
  type GraphEdge,
  type GraphNode,
} from './graph.js';

/** Options of `drawBdd`. */
export interface DrawBddOptions extends DiagramOptions {
  /** The name of each variable, by its number. By default `x0`, `x1`, … */
  readonly variables?: readonly string[];
  /** The name of each root. By default `f0`, `f1`, … */
  readonly roots?: readonly string[];
  /** Draws the nodes as they are stored, with a circle on each edge that negates, and one terminal. */
  readonly complementEdges?: boolean;
}

/** A level for each variable that occurs. A list does not say its order, so one that fits is taken. */
function levelsOf({ variables, lows, highs }: BddNodeList): Map<number, number> {
  const above = new Map(variables.map((variable) => [variable, new Set<number>()]));
  const below = new Map(variables.map((variable) => [variable, new Set<number>()]));
  variables.forEach((variable, node) => {
    for (const edge of [lows[node], highs[node]].filter((child) => child > 1)) {
      above.get(variables[(edge >> 1) - 1])?.add(variable);
      below.get(variable)?.add(variables[(edge >> 1) - 1]);
    }
  });
  const order = [...above.keys()].filter((variable) => above.get(variable)?.size === 0).sort((a, b) => a - b);
  for (const variable of order) {
    for (const child of below.get(variable) ?? []) {
      above.get(child)?.delete(variable);
      if (above.get(child)?.size === 0) order.push(child);
    }
  }
  if (order.length < above.size) throw new RangeError('the node list follows no order of its variables');
  return new Map(order.map((variable, level) => [variable, level]));
}

export function bddGraph(list: BddNodeList, options: DrawBddOptions): Graph {
  const { variables, lows, highs, roots } = list;
  checkNodeCount('BDD', variables.length);
  const levels = levelsOf(list);
  const nodes: GraphNode[] = roots.map((_, k) => rootName(options.roots?.[k] ?? `f${k}`));
  const edges: GraphEdge[] = [];
  /** The drawn node for each edge of the list. Without complement edges, a node and its negation are two. */
  const drawn = new Map<number, number>();
  const connect = (from: number, edge: number, attributes: string[]): void => {
    const target = options.complementEdges ? edge & ~1 : edge;
    if (!drawn.has(target)) {
      const variable = variables[(target >> 1) - 1];
      const name = label(options.variables?.[variable] ?? `x${variable}`);
      drawn.set(target, nodes.length);
      nodes.push(
        target < 2 ? terminal(`${target}`) : { level: levels.get(variable) ?? 0, attributes: [name] },
      );
    }
    const to = drawn.get(target) ?? 0;
    edges.push({ from, to, attributes: target === edge ? attributes : [...attributes, 'arrowhead=odot'] });
  };
  roots.forEach((root, k) => connect(k, root, []));
  for (const [edge, from] of drawn) {
    if (edge < 2) continue;
    connect(from, lows[(edge >> 1) - 1] ^ (edge & 1), ['style=dashed']);
    connect(from, highs[(edge >> 1) - 1] ^ (edge & 1), []);
  }
  return { kind: 'BDD', nodes, edges };
}

/**
 * Draws the BDDs that `BddManager.exportNodes` lists. An edge for 0 is dashed.
 * @throws {@link InputError} if they are too large to draw.
 */
export async function drawBdd(list: BddNodeList, options: DrawBddOptions = {}): Promise<string> {
  checkNodeList(list, new VariableOrder(largest(list?.variables ?? [], (variable) => variable + 1)));
  return renderGraph(bddGraph(list, options), options);
}
