import { MergedGraph } from '../../audit/certificate/merged-graph.js';
import { FALSE, plainMiter } from '../../audit/certificate/miter.js';
import { Refusal } from '../../audit/certificate/refusal.js';
import { MAX_TABLE_INPUTS } from '../../audit/certificate/truth-table.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import type { Problem } from '../../problem/problem.js';
import { proveByClauses } from './by-clauses.js';
import { Lookalikes } from './lookalikes.js';
import { liveGates, Merger } from './merging.js';

/** A truth table's gates times its rows, in a second. */
const TABLE_WORK_PER_SECOND = 1e10;
/** A table that is this quick is the proof at once; one that takes longer than this is none. */
const INSTANT_SECONDS = 0.3;
const MOST_TABLE_SECONDS = 30;

/** How long one truth table of the root takes. */
function tableSeconds(graph: MergedGraph): number {
  const { inputCount, kind } = graph.window(graph.miter.root, FALSE, []);
  return inputCount > MAX_TABLE_INPUTS ? Infinity : (kind.length * 2 ** inputCount) / TABLE_WORK_PER_SECOND;
}

/** Steps that make the root of the plain miter false. One that tries all inputs is left to the checker to confirm. */
export async function proveByGraph(problem: Problem, budget: Budget): Promise<string[]> {
  const graph = new MergedGraph(plainMiter(problem, budget));
  const { root } = graph.miter;
  const steps = [`graph ${graph.size}`];
  const byTable = (): string[] => [...steps, `table ${root} ${FALSE}`];
  const lookalikes = new Lookalikes(graph.miter, liveGates(graph), () => budget.poll());
  const refuted = new Refusal(
    'on some input, a control or an output is neither 0 nor 1, or the sides differ',
  );
  if (lookalikes.refuted) throw refuted;
  const fromScratch = tableSeconds(graph);
  if (fromScratch < INSTANT_SECONDS) return byTable();

  const search = async (part: Budget): Promise<string[] | undefined> => {
    const merger = new Merger(graph, lookalikes, steps, part);
    merger.mergeLocally();
    merger.mergeByPolynomials();
    if (graph.find(root) === FALSE) return steps;
    if (tableSeconds(graph) < INSTANT_SECONDS) return byTable();
    const clauses = await proveByClauses(graph, lookalikes, part);
    return clauses && steps.concat(clauses);
  };
  // Where a table is sure to do, the search gets only as long as that takes.
  const timeout = fromScratch < MOST_TABLE_SECONDS ? fromScratch : Infinity;
  const found = await budget.attemptAsync({ timeout }, search);
  if (found === undefined) throw refuted;
  if (!(found instanceof BudgetExceeded)) return found;
  if (timeout === Infinity) throw found;
  steps.length = 1;
  return byTable();
}
