import { InputError } from '../../base/input-error.js';
import { counted, grouped } from '../../base/wording.js';
import { FONT } from '../circuit/svg-style.js';
import { shorten } from '../labels.js';

/** What a diagram is drawn as. */
export type DiagramFormat = 'dot' | 'svg';

/** What all drawings of diagrams take. */
export interface DiagramOptions {
  /** `svg` by default. */
  readonly format?: DiagramFormat;
}

/** Attributes are written in DOT's syntax. */
export interface GraphNode {
  /** Its row, from the top. The numbers only give the order. */
  readonly level: number;
  readonly attributes: readonly string[];
}

/** Joins two nodes, by their indexes. */
export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  readonly attributes: readonly string[];
}

export interface Graph {
  /** What messages call it. */
  readonly kind: string;
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

const MOST_DOT_NODES = 100_000;
/** Graphviz cannot be interrupted. Its time grows with the rows that edges cross; these take it about a second. */
const MOST_SVG_NODES = 1000;
const MOST_SVG_CROSSINGS = 6000;
/** Above this many crossed rows, Graphviz is told to polish less. */
const POLISHED_CROSSINGS = 1000;

/** A `label` attribute. Graphviz would otherwise expand entities, and escapes such as `\N`. */
export function label(text: string): string {
  return `label="${shorten(text, 48).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

/** A box for a terminal, in the last row. */
export function terminal(text: string): GraphNode {
  return { level: Infinity, attributes: [label(text), 'shape=box', 'width=0.35', 'height=0.35'] };
}

/** The name of a diagram, in the first row. */
export function rootName(text: string): GraphNode {
  return { level: -Infinity, attributes: [label(text), 'shape=plaintext', 'style=""', 'height=0.25'] };
}

/** The refusal of a diagram that exists, but that no picture can hold. */
export class TooLarge extends InputError {}

/** @throws InputError if a diagram has too many nodes for any drawing. */
export function checkNodeCount(kind: string, count: number): void {
  if (count <= MOST_DOT_NODES) return;
  throw new TooLarge(
    `too large to draw: the ${kind} has ${counted(count, 'node')}, and the limit is ${grouped(MOST_DOT_NODES)}`,
  );
}

/** For each edge, the number of rows that it descends. */
function spansOf({ nodes, edges }: Graph): number[] {
  const levels = Float64Array.from(new Set(nodes.map(({ level }) => level))).sort();
  const rowOf = new Map(Array.from(levels, (level, row) => [level, row]));
  const rows = nodes.map(({ level }) => rowOf.get(level) ?? 0);
  return edges.map(({ from, to }) => Math.max(0, rows[to] - rows[from]));
}

/** Each edge's least length is its span, which puts the nodes of one level in one row. */
function dotText({ kind, nodes, edges }: Graph, spans: readonly number[], isLarge: boolean): string {
  const list = (attributes: readonly string[]): string =>
    attributes.length > 0 ? ` [${attributes.join(', ')}]` : '';
  const font = `fontname="${FONT}"`;
  const effort = isLarge ? ['nslimit=2', 'mclimit=0.3'] : [];
  const statements = [
    `graph${list(['ranksep=0.35', 'nodesep=0.3', 'pad=0.15', ...effort])}`,
    `node${list([font, 'fontsize=12', 'width=0.45', 'height=0.45', 'margin=0.04', 'style=filled', 'fillcolor="#eef2f7"'])}`,
    `edge${list([font, 'fontsize=10', 'arrowhead=none', 'arrowsize=0.7'])}`,
    ...nodes.map(({ attributes }, index) => `n${index}${list(attributes)}`),
    ...edges.map(
      ({ from, to, attributes }, k) =>
        `n${from} -> n${to}${list(spans[k] !== 1 ? [...attributes, `minlen=${spans[k]}`] : attributes)}`,
    ),
  ];
  return `digraph "${kind}" {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

/** A graph as DOT, or laid out by Graphviz as SVG. @throws InputError if it is too large for that. */
export async function renderGraph(graph: Graph, { format = 'svg' }: DiagramOptions): Promise<string> {
  if (format !== 'dot' && format !== 'svg')
    throw new InputError(`a diagram is drawn as dot or svg, not ${format}`);
  const spans = spansOf(graph);
  // Labels on edges take rows of their own.
  const rowsPerLevel = graph.edges.some(({ attributes }) =>
    attributes.some((each) => each.startsWith('label=')),
  )
    ? 2
    : 1;
  const crossings = rowsPerLevel * spans.reduce((sum, span) => sum + span, 0);
  const dot = dotText(graph, spans, crossings > POLISHED_CROSSINGS);
  if (format === 'dot') return dot;
  if (graph.nodes.length > MOST_SVG_NODES || crossings > MOST_SVG_CROSSINGS) {
    const size = `${counted(graph.nodes.length, 'node')} and ${counted(graph.edges.length, 'edge')}`;
    throw new TooLarge(
      `too large to lay out as SVG: the ${graph.kind}'s picture has ${size}; it can still be written as DOT`,
    );
  }
  const { instance } = await import('@viz-js/viz');
  const svg = (await instance()).renderString(dot, { format: 'svg' });
  // The preamble names a DTD on the web, which some viewers fetch.
  return svg.slice(svg.indexOf('<svg'));
}
