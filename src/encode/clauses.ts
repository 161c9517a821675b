import { resized } from '../base/allocate.js';
import type { ClauseSink } from '../solvers/sat.js';
import type { CutFunction, CutFunctions } from './cut-clauses.js';
import { AND, type Xag } from './xag.js';

/** The cubes of a gate's zeros and ones, for an AND by the signs of its operands. */
const XOR_CUBES = [
  [0b0101, 0b1010],
  [0b0110, 0b1001],
];
const AND_CUBES = [0, 1, 2, 3].map((signs) => {
  const [a, b] = [signs & 1 ? 0b10 : 0b01, signs & 2 ? 0b1000 : 0b0100];
  return [[a ^ 0b11, b ^ 0b1100], [a | b]];
});

/** Gives a graph's nodes to a solver as clauses, each when it is first needed. The graph may grow. */
export class ClauseEncoder {
  /** Each node's variable, or 0. */
  private variables = new Int32Array(0);
  /** The latest window that a node was in, or 0. */
  private marks = new Int32Array(0);
  private windows = 0;

  /** @param cuts If given, only the leaves of these cuts get variables. */
  constructor(
    private readonly xag: Xag,
    private readonly sink: ClauseSink,
    private readonly cuts?: CutFunctions,
  ) {}

  /** The solver's literal for an edge. */
  literal(edge: number): number {
    this.keepUp();
    if (this.variables[edge >> 1] === 0) this.encodeCone(edge >> 1);
    return this.known(edge);
  }

  /** The literal for an edge that is already encoded, else 0. */
  known(edge: number): number {
    const variable = this.variables[edge >> 1] ?? 0;
    return edge & 1 ? -variable : variable;
  }

  /** Encodes only the `count` nodes that are nearest below the edges, and leaves their operands free. */
  encodeWindow(edges: readonly number[], count: number): void {
    this.keepUp();
    const { marks } = this;
    const window = ++this.windows;
    const queue = edges.map((edge) => edge >> 1);
    for (let at = 0; at < queue.length && count > 0; at++) {
      const node = queue[at];
      if (marks[node] === window) continue;
      const definition = this.definitionOf(node);
      if (marks[node] === 0) this.define(node, definition);
      marks[node] = window;
      queue.push(...definition.leaves);
      count--;
    }
  }

  private keepUp(): void {
    if (this.variables.length >= this.xag.size) return;
    this.variables = resized(this.variables, new Int32Array(this.xag.kind.length));
    this.marks = resized(this.marks, new Int32Array(this.xag.kind.length));
  }

  private encodeCone(root: number): void {
    const stack = [root];
    for (let visits = 1; stack.length > 0; visits++) {
      if (visits % 4096 === 0) this.xag.budget.poll();
      const definition = this.definitionOf(stack[stack.length - 1]);
      const missing = definition.leaves.find((leaf) => this.variables[leaf] === 0);
      if (missing === undefined) this.define(stack.pop() as number, definition);
      else stack.push(missing);
    }
  }

  private definitionOf(node: number): CutFunction {
    const { inputCount, kind, left, right } = this.xag;
    if (node <= inputCount) return { leaves: [], cubes: node === 0 ? [[0]] : [] };
    if (this.cuts) return this.cuts.of(node);
    const cubes = kind[node] === AND ? AND_CUBES[(left[node] & 1) | ((right[node] & 1) << 1)] : XOR_CUBES;
    return { leaves: [left[node] >> 1, right[node] >> 1], cubes };
  }

  private define(node: number, { leaves, cubes }: CutFunction): void {
    const { variables, sink } = this;
    const out = (variables[node] ||= sink.newVariable());
    for (const leaf of leaves) variables[leaf] ||= sink.newVariable();
    for (let value = 0; value < cubes.length; value++) {
      for (const cube of cubes[value]) {
        const clause = [value ? out : -out];
        for (let k = 0, rest = cube; rest !== 0; k++, rest >>= 2)
          if (rest & 3) clause.push(rest & 1 ? -variables[leaves[k]] : variables[leaves[k]]);
        sink.addClause(clause);
      }
    }
  }
}
