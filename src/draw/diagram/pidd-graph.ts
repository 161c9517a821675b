import { MAX_POINTS } from '../../pidd/kernel.js';
import { FIRST_NODE, type PiddNodeList } from '../../pidd/node-list.js';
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

/** Options of `drawPidd`. */
export interface DrawPiddOptions extends DiagramOptions {
  /** The name of each point. By default its number. */
  readonly points?: readonly string[];
  /** The name of each root. By default `P0`, `P1`, … */
  readonly roots?: readonly string[];
}

export function piddGraph({ xs, ys, lows, highs, roots }: PiddNodeList, options: DrawPiddOptions): Graph {
  checkNodeCount('πDD', xs.length);
  const nodes: GraphNode[] = roots.map((_, k) => rootName(options.roots?.[k] ?? `P${k}`));
  const edges: GraphEdge[] = [];
  const nodeOf = (entry: number): GraphNode => {
    const names = [xs[entry], ys[entry]].map((point) => options.points?.[point] ?? point);
    return { level: -(xs[entry] * MAX_POINTS + ys[entry]), attributes: [label(`(${names.join(', ')})`)] };
  };
  const drawn = new Map<number, number>();
  const connect = (from: number, edge: number, bound: number, attributes: string[]): void => {
    if (!(edge >= 0 && edge < bound)) {
      throw new RangeError(`an edge of the node list leads to ${edge}, which is no earlier node`);
    }
    if (!drawn.has(edge)) {
      drawn.set(edge, nodes.length);
      nodes.push(edge < FIRST_NODE ? terminal(`${edge}`) : nodeOf(edge - FIRST_NODE));
    }
    edges.push({ from, to: drawn.get(edge) ?? 0, attributes });
  };
  roots.forEach((root, k) => connect(k, root, FIRST_NODE + xs.length, []));
  for (const [edge, from] of drawn) {
    if (edge < FIRST_NODE) continue;
    const low = lows[edge - FIRST_NODE];
    // One permutation is a chain whose low edges all end in 0. Stubs keep them from crossing every row.
    if (low === 0) {
      const stub = ['label="0"', 'shape=plain', 'style=""', 'fontsize=10'];
      nodes.push({ level: nodes[from].level, attributes: stub });
      edges.push({ from, to: nodes.length - 1, attributes: ['style=dashed'] });
    } else connect(from, low, edge, ['style=dashed']);
    connect(from, highs[edge - FIRST_NODE], edge, ['weight=4']);
  }
  return { kind: 'πDD', nodes, edges };
}

/**
 * Draws the sets of permutations that `PiddManager.exportNodes` lists. A dashed edge leads to the
 * members without the node's transposition.
 * @throws {@link InputError} if they are too large to draw.
 */
export async function drawPidd(list: PiddNodeList, options: DrawPiddOptions = {}): Promise<string> {
  if (!Array.isArray(list?.xs)) throw new TypeError('expected the node list that exportNodes() returns');
  return renderGraph(piddGraph(list, options), options);
}
