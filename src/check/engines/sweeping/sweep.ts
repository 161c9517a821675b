import { imageOf } from '../../../encode/xag.js';
import type { EngineContext } from '../../outcome.js';
import type { Miter } from '../miter.js';
import { Candidates } from './candidates.js';
import { LocalProver } from './local-prover.js';
import { MergedGraph } from './merged-graph.js';
import { WindowProver } from './window-prover.js';

/** Compares two edges of a graph: true if equal, an input that tells them apart, or undefined. */
export type Comparer = (f: number, g: number) => true | Uint8Array | undefined;

/** Beside a solver, rewriting gets so many failures, and one more for each proof. */
const FAILED_REWRITINGS = 30;

/**
 * Merges the nodes that simulation proposes and a proof confirms. Returns the smaller miter, or an input that meets a goal.
 * @param comparerFor Gives the prover for the pairs that have no short proof.
 */
export function sweep(
  miter: Miter,
  context: EngineContext,
  comparerFor?: (graph: MergedGraph) => Comparer,
): Miter | Uint8Array {
  const candidates = new Candidates(miter);
  const graph = new MergedGraph(miter, candidates.nodes, context);
  const [windows, local] = [new WindowProver(graph.xag), new LocalProver(graph.xag)];
  const compare = comparerFor?.(graph);
  const counts = { tables: 0, rewriting: 0, solver: 0, refuted: 0, open: 0 };

  const shortProof = (f: number, g: number): 'tables' | 'rewriting' | undefined => {
    if (windows.provesEqual(f, g)) return 'tables';
    const pays =
      !compare || counts.solver + counts.refuted + counts.open < FAILED_REWRITINGS + counts.rewriting;
    return pays && local.provesEqual(f, g) ? 'rewriting' : undefined;
  };
  const merged = (node: number, image: number): number => {
    while (candidates.candidateFor(node) !== node << 1 && !candidates.finding) {
      const other = imageOf(graph.images, candidates.candidateFor(node));
      if (other === image) break;
      const proof = shortProof(image, other);
      const answer = proof ? true : compare?.(image, other);
      counts[proof ?? (answer === true ? 'solver' : answer ? 'refuted' : 'open')]++;
      if (answer === true) return other;
      if (!answer) break;
      candidates.refine(answer, node);
    }
    return image;
  };

  while (graph.next < Infinity && !candidates.finding) graph.place(merged(graph.next, graph.build()));
  context.log(
    `swept ${candidates.nodes.length} nodes: ${counts.tables} merged by truth tables, ${counts.rewriting} by rewriting, ` +
      `${counts.solver} by SAT, ${counts.refuted} refuted, ${counts.open} left open`,
  );
  return candidates.finding ?? graph.finish();
}
