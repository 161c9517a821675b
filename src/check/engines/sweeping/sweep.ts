import { imageOf, rebuild, Xag } from '../../../encode/xag.js';
import { miterOf, type Miter } from '../miter.js';
import type { EngineContext } from '../../outcome.js';
import { Candidates } from './candidates.js';
import { LocalProver } from './local-prover.js';

/** Compares two edges of a graph: true if equal, an input that tells them apart, or undefined. */
export type Comparer = (f: number, g: number) => true | Uint8Array | undefined;

/**
 * Rebuilds a miter, merging the nodes that simulation proposes and a proof confirms. After a merge,
 * hashing finds whatever is built alike on both. Returns the smaller miter, or an input that meets a goal.
 * @param comparerFor Gives the prover for the pairs that have no short proof.
 */
export function sweep(
  miter: Miter,
  context: EngineContext,
  comparerFor?: (xag: Xag) => Comparer,
): Miter | Uint8Array {
  const old = miter.xag;
  const xag = new Xag(old.inputCount, context.budget);
  const candidates = new Candidates(miter);
  const local = new LocalProver(xag);
  const compare = comparerFor?.(xag);
  const images = new Int32Array(old.size).map((_, node) => node << 1);
  const counts = { local: 0, solver: 0, refuted: 0, open: 0 };

  const merged = (node: number, image: number): number => {
    while (candidates.candidateFor(node) !== node << 1 && !candidates.finding) {
      const other = imageOf(images, candidates.candidateFor(node));
      if (other === image) break;
      const quick = local.provesEqual(image, other);
      const answer = quick || compare?.(image, other);
      counts[answer === true ? (quick ? 'local' : 'solver') : answer ? 'refuted' : 'open']++;
      if (answer === true) return other;
      if (!answer) break;
      candidates.refine(answer);
    }
    return image;
  };

  for (let i = 0; i < candidates.nodes.length && !candidates.finding; i++) {
    if (i % 256 === 0) {
      context.budget.poll();
      context.progress(i / candidates.nodes.length);
    }
    const node = candidates.nodes[i];
    images[node] = merged(node, rebuild(old, node, xag, images));
  }
  context.log(
    `swept ${candidates.nodes.length} nodes: ${counts.local} merged by rewriting, ${counts.solver} by SAT, ` +
      `${counts.refuted} refuted, ${counts.open} left open`,
  );
  return (
    candidates.finding ??
    miterOf(
      xag,
      miter.goals.map((goal) => imageOf(images, goal)),
    )
  );
}
