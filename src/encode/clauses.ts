import { resized } from '../base/allocate.js';
import type { ClauseSink } from '../solvers/sat.js';
import { AND, type Xag } from './xag.js';

/** Gives a graph's nodes to a solver as clauses, each when it is first needed. The graph may grow. */
export class ClauseEncoder {
  /** Each node's variable, or 0. */
  private variables = new Int32Array(0);

  constructor(
    private readonly xag: Xag,
    private readonly sink: ClauseSink,
  ) {}

  /** The solver's literal for an edge. */
  literal(edge: number): number {
    if (this.variables.length < this.xag.size)
      this.variables = resized(this.variables, new Int32Array(this.xag.kind.length));
    if (this.variables[edge >> 1] === 0) this.encodeCone(edge >> 1);
    return this.known(edge);
  }

  /** The literal for an edge that is already encoded, else 0. */
  known(edge: number): number {
    const variable = this.variables[edge >> 1] ?? 0;
    return edge & 1 ? -variable : variable;
  }

  private encodeCone(root: number): void {
    const { xag, variables } = this;
    const stack = [root];
    for (let visits = 1; stack.length > 0; visits++) {
      if (visits % 4096 === 0) xag.budget.poll();
      const node = stack[stack.length - 1];
      if (node > xag.inputCount && variables[xag.left[node] >> 1] === 0) stack.push(xag.left[node] >> 1);
      else if (node > xag.inputCount && variables[xag.right[node] >> 1] === 0)
        stack.push(xag.right[node] >> 1);
      else {
        this.define(node);
        stack.pop();
      }
    }
  }

  private define(node: number): void {
    const { xag, sink } = this;
    const out = (this.variables[node] = sink.newVariable());
    if (node === 0) sink.addClause([-out]);
    if (node <= xag.inputCount) return;
    const a = this.known(xag.left[node]);
    const b = this.known(xag.right[node]);
    if (xag.kind[node] === AND) {
      sink.addClause([-out, a]);
      sink.addClause([-out, b]);
      sink.addClause([out, -a, -b]);
    } else {
      sink.addClause([-out, a, b]);
      sink.addClause([-out, -a, -b]);
      sink.addClause([out, -a, b]);
      sink.addClause([out, a, -b]);
    }
  }
}
