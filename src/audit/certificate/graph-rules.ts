import type { Budget } from '../../base/budget.js';
import type { Problem } from '../../problem/problem.js';
import { MergedGraph } from './merged-graph.js';
import { FALSE, plainMiter, TRUE } from './miter.js';
import { sumVanishes } from './polynomial.js';
import type { Step } from './reader.js';
import { demand } from './refusal.js';
import { agreeOnAllRows } from './truth-table.js';

/** Merges nodes of the plain miter until its root is false. */
export class GraphRules {
  private readonly graph: MergedGraph;
  /** The clauses proved so far, which hints number on from the last node. */
  private readonly clauses: Int32Array[] = [];

  /** @param size The number of nodes that the certificate was made for. */
  constructor(
    problem: Problem,
    size: number,
    private readonly budget: Budget,
  ) {
    this.graph = new MergedGraph(plainMiter(problem, budget));
    demand(
      size === this.graph.size,
      'the certificate was made for other circuits, another order or other options',
    );
  }

  apply({ rule, operands, hints }: Step): void {
    const { graph, budget } = this;
    if (rule === 'clause') {
      demand(this.propagatesToConflict(operands, hints), 'the clause does not follow by unit propagation');
      this.clauses.push(Int32Array.from(operands));
      if (operands.length === 1) graph.merge(operands[0], TRUE);
      return;
    }
    demand(['table', 'sum'].includes(rule) && operands.length === 2, 'a graph has no such step');
    const [f, g] = operands;
    const window = graph.window(f, g, hints);
    if (rule === 'table') demand(agreeOnAllRows(window, budget), 'the truth tables of the two edges differ');
    else demand(sumVanishes(window, budget), 'the sum of the two edges does not vanish');
    graph.merge(f, g);
  }

  finish(): void {
    demand(
      this.graph.find(this.graph.miter.root) === FALSE,
      'the root of the miter is not shown to be false',
    );
  }

  /** Takes the clause's edges as false, and then each clause that the hints name, once, in their order. */
  private propagatesToConflict(clause: readonly number[], hints: readonly number[]): boolean {
    const { graph, clauses } = this;
    const falseEdges = new Set([FALSE]);
    for (const edge of clause) falseEdges.add(graph.find(edge));
    if ([...falseEdges].some((edge) => falseEdges.has(edge ^ 1))) return true;
    for (const [place, hint] of hints.entries()) {
      if (place % 4096 === 4095) this.budget.poll();
      demand(hint < graph.size + clauses.length, 'a hint names a clause that is not proved yet');
      for (const known of hint < graph.size ? graph.clausesOf(hint) : [clauses[hint - graph.size]]) {
        let [open, isUnit] = [-1, true];
        for (let i = 0; i < known.length && isUnit; i++) {
          const edge = graph.find(known[i]);
          if (falseEdges.has(edge)) continue;
          isUnit = open < 0 || open === edge;
          open = edge;
        }
        if (open < 0) return true;
        if (isUnit) falseEdges.add(open ^ 1);
      }
    }
    return false;
  }
}
