import type { MergedGraph } from '../../audit/certificate/merged-graph.js';
import { TRUE } from '../../audit/certificate/miter.js';
import type { Budget } from '../../base/budget.js';
import { loadSat, type SatSolver } from '../../solvers/sat.js';
import { clauseSteps } from './lemmas.js';
import type { Lookalikes } from './lookalikes.js';
import { liveGates } from './merging.js';

/** What an equality between inner nodes may cost. It is only a help towards the root. */
const CONFLICTS_PER_PAIR = 2000;

/** A solver on the edges of a graph, which keeps every clause that it learns. */
class Learner {
  readonly lemmas: number[][] = [];
  readonly solver: SatSolver;
  private readonly variables: Int32Array;
  /** The gates whose clauses the solver has. */
  readonly gates: number[] = [];
  private readonly nodes = [0];

  constructor(
    private readonly graph: MergedGraph,
    create: (onLearn: (clause: readonly number[]) => void) => SatSolver,
  ) {
    this.variables = new Int32Array(graph.size);
    const edgeOf = (literal: number): number => 2 * this.nodes[Math.abs(literal)] + (literal < 0 ? 1 : 0);
    this.solver = create((clause) => void (clause.length > 0 && this.lemmas.push(clause.map(edgeOf))));
  }

  /** True if the clause is proved, false if the solver now has an input against it, and else undefined. */
  prove(edges: readonly number[], maxConflicts?: number): boolean | undefined {
    if (edges.includes(TRUE)) return true;
    const clause = edges.filter((edge) => edge > TRUE);
    for (const edge of clause) this.encode(edge >> 1);
    const canFail = this.solver.solve(
      clause.map((edge) => -this.literalOf(edge)),
      maxConflicts,
    );
    if (canFail !== false) return canFail && false;
    this.solver.addClause(clause.map((edge) => this.literalOf(edge)));
    this.lemmas.push(clause);
    return true;
  }

  bitOf(input: number): boolean {
    return this.variables[input + 1] !== 0 && this.solver.value(this.variables[input + 1]);
  }

  private literalOf(edge: number): number {
    return edge & 1 ? -this.variables[edge >> 1] : this.variables[edge >> 1];
  }

  private encode(top: number): void {
    const { graph, variables } = this;
    const { inputCount, left, right } = graph.miter;
    const fresh = new Set(variables[top] ? [] : [top]);
    for (const node of fresh)
      for (const edge of node > inputCount ? [left[node], right[node]] : [])
        if (!variables[graph.find(edge) >> 1]) fresh.add(graph.find(edge) >> 1);
    for (const node of Int32Array.from(fresh).sort()) {
      this.nodes[(variables[node] = this.solver.newVariable())] = node;
      if (node === 0) this.solver.addClause([this.literalOf(TRUE)]);
      if (node <= inputCount) continue;
      this.gates.push(node);
      for (const clause of graph.clausesOf(node))
        this.solver.addClause(clause.map((edge) => this.literalOf(edge)));
    }
  }
}

/** The gates, shallow ones first, since their equalities help with the deeper ones. */
function byDepth(graph: MergedGraph, gates: readonly number[]): number[] {
  const depths = new Int32Array(graph.size);
  const depthOf = (edge: number): number => depths[graph.find(edge) >> 1];
  for (const node of gates)
    depths[node] = 1 + Math.max(depthOf(graph.miter.left[node]), depthOf(graph.miter.right[node]));
  return gates.toSorted((x, y) => depths[x] - depths[y]);
}

/** The `clause` steps that make the root false, by SAT sweeping. Undefined if it can be true. */
export async function proveByClauses(
  graph: MergedGraph,
  lookalikes: Lookalikes,
  budget: Budget,
): Promise<string[] | undefined> {
  const createSolver = await loadSat();
  const learner = new Learner(graph, (onLearn) => createSolver(budget, { onLearn }));
  try {
    for (const node of byDepth(graph, liveGates(graph))) {
      while (lookalikes.leaderOf(node) !== node && !lookalikes.refuted) {
        const other = graph.find(lookalikes.edgeLike(node));
        const isEqual =
          learner.prove([2 * node + 1, other], CONFLICTS_PER_PAIR) &&
          learner.prove([2 * node, other ^ 1], CONFLICTS_PER_PAIR);
        if (isEqual !== false) break;
        lookalikes.tellApart((input) => learner.bitOf(input));
      }
    }
    if (lookalikes.refuted || !learner.prove([graph.find(graph.miter.root) ^ 1])) return undefined;
  } finally {
    learner.solver.dispose();
  }
  return clauseSteps(graph, learner.gates, learner.lemmas, budget);
}
