import type { QmddEdge, QmddNode, QmddNodeList } from '../../qmdd/node-list.js';
import { shorten } from '../labels.js';
import { markup } from '../markup.js';
import { complexText } from '../numbers.js';
import {
  checkNodeCount,
  label,
  renderGraph,
  terminal,
  type DiagramOptions,
  type Graph,
  type GraphEdge,
  type GraphNode,
} from './graph.js';

/** Options of `drawQmdd`. */
export interface DrawQmddOptions extends DiagramOptions {
  /** The name of each qubit. By default `q0`, `q1`, … */
  readonly qubits?: readonly string[];
}

const isZero = ({ node, weight }: QmddEdge): boolean => node < 0 && weight.re === 0 && weight.im === 0;

/** The qubit's name over a cell for each block. A zero block has no edge, and says so in its cell. */
function nodeTable({ edges }: QmddNode, name: string): string {
  const cells = edges.map(
    (edge, k) =>
      markup`<td port="b${k}" width="15" bgcolor="white"><font point-size="9" color="${isZero(edge) ? '#667080' : 'black'}">${isZero(edge) ? '0' : '•'}</font></td>`,
  );
  // Graphviz expands backslash escapes in tables too, and refuses an empty cell.
  const text = shorten(name).replaceAll('\\', '\\\\') || ' ';
  const table = markup`<table border="0" cellborder="1" cellspacing="0" cellpadding="2"><tr><td colspan="${edges.length}">${text}</td></tr><tr>${cells}</tr></table>`;
  return `label=<${table.source}>`;
}

export function qmddGraph({ nodes: listed, root }: QmddNodeList, { qubits }: DrawQmddOptions): Graph {
  checkNodeCount('QMDD', listed.length);
  const nodes: GraphNode[] = listed.map((node) => ({
    level: node.qubit,
    attributes: ['shape=plain', nodeTable(node, qubits?.[node.qubit] ?? `q${node.qubit}`)],
  }));
  nodes.push(terminal('1'), {
    level: -Infinity,
    attributes: ['shape=point', 'width=0.05', 'fillcolor=black'],
  });
  const connect = (from: number, { node, weight }: QmddEdge, attributes: string[]): GraphEdge => {
    if (!(node >= -1 && node < Math.min(from, listed.length))) {
      throw new RangeError(`an edge of the node list leads to ${node}, which is no earlier node`);
    }
    const text = complexText(weight);
    const to = node < 0 ? listed.length : node;
    return { from, to, attributes: text === '1' ? attributes : [...attributes, label(` ${text} `)] };
  };
  const edges = listed.flatMap((node, from) =>
    node.edges.flatMap((edge, k) => (isZero(edge) ? [] : connect(from, edge, [`tailport="b${k}:s"`]))),
  );
  return { kind: 'QMDD', nodes, edges: [connect(listed.length + 1, root, []), ...edges] };
}

/**
 * Draws the matrix or vector that `Qmdd.toNodeList` lists. Weights other than 1 stand on the edges.
 * @throws {@link InputError} if it is too large to draw.
 */
export async function drawQmdd(list: QmddNodeList, options: DrawQmddOptions = {}): Promise<string> {
  if (!Array.isArray(list?.nodes)) throw new TypeError('expected the node list that toNodeList() returns');
  return renderGraph(qmddGraph(list, options), options);
}
