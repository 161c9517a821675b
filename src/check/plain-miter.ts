// The miter of the certificate checker, for other tools.
import { MergedGraph } from '../audit/certificate/merged-graph.js';
import { FALSE, plainMiter, TRUE, type PlainMiter } from '../audit/certificate/miter.js';
import type { Budget } from '../base/budget.js';
import type { Netlist } from '../circuit/netlist.js';
import { comparedAs } from '../problem/comparison.js';
import type { Problem } from '../problem/problem.js';

/** The plain miter of a problem that basis inputs decide. */
export function miterOnBasisInputs(problem: Problem, budget: Budget): PlainMiter {
  return plainMiter(comparedAs(problem, 'function'), budget);
}

export function netlistOfMiter(
  { inputCount, kind, left, right, root }: PlainMiter,
  inputNames: readonly string[],
): Netlist {
  const graph = {
    inputCount,
    size: kind.length,
    kind: Uint8Array.from(kind),
    left: Int32Array.from(left),
    right: Int32Array.from(right),
  };
  return { ...graph, outputs: Int32Array.of(root), inputNames, outputNames: ['differs'] };
}

/** Variable k is node k, as in a certificate. */
export function dimacsOfMiter(miter: PlainMiter, comments: readonly string[]): string {
  const graph = new MergedGraph(miter);
  const clauses = miter.root === TRUE ? [] : miter.root === FALSE ? [[]] : [[miter.root]];
  for (let node = miter.inputCount + 1; node < graph.size; node++) clauses.push(...graph.clausesOf(node));
  const literalOf = (edge: number): string => `${edge & 1 ? '-' : ''}${edge >> 1} `;
  return [
    ...comments.map((comment) => `c ${comment.replace(/\s/g, ' ')}\n`),
    `p cnf ${graph.size - 1} ${clauses.length}\n`,
    ...clauses.map((clause) => `${clause.map(literalOf).join('')}0\n`),
  ].join('');
}
