import { collapse } from '../draft.js';
import type { PassContext } from '../pass.js';
import { IDENTITY } from '../replace-stretch.js';
import { levelHashes, signaturesOf } from '../signatures.js';

/** A part that acts on very few states has equal hashes at its ends, so the nearest match may be false. */
const STARTS_TRIED = 3;

/** Stretches between equal levels that do not overlap and together hold the most gates, last first. */
function bestStretches(levels: Int32Array): [from: number, to: number][] {
  const kept = new Int32Array(levels.length);
  const jumpsFrom = new Int32Array(levels.length).fill(-1);
  const bestLevel = new Map([[levels[0], 0]]);
  for (let level = 1; level < levels.length; level++) {
    const earlier = bestLevel.get(levels[level]);
    kept[level] = kept[level - 1] + 1;
    if (earlier !== undefined && kept[earlier] <= kept[level]) {
      kept[level] = kept[earlier];
      jumpsFrom[level] = earlier;
    } else bestLevel.set(levels[level], level);
  }
  const stretches: [number, number][] = [];
  for (let level = levels.length - 1; level > 0;) {
    if (jumpsFrom[level] >= 0) stretches.push([jumpsFrom[level], level]);
    level = jumpsFrom[level] >= 0 ? jumpsFrom[level] : level - 1;
  }
  return stretches;
}

/**
 * Removes what can be proved of one proposed stretch, from the inside out: a circuit followed by its
 * inverse may have huge diagrams, yet falls apart into small proofs.
 */
async function removeStretch(
  context: PassContext,
  levels: Int32Array,
  from: number,
  to: number,
): Promise<void> {
  const { draft, prover, reach } = context;
  const standing: number[] = [];
  /** Proved runs of positions; a run swallows those inside it, so the report has one step for all. */
  const proved: [from: number, to: number][] = [];
  /** For each hash, the depths in `standing` of the gates that have it before them. */
  const depthsOf = new Map<number, number[]>();
  const identityDepth = async (hash: number): Promise<number | undefined> => {
    for (const depth of depthsOf.get(hash)?.slice(-STARTS_TRIED).reverse() ?? []) {
      const gates = standing.slice(depth).flatMap((at) => draft.at(at) ?? []);
      if (await prover.equal(gates, [])) return depth;
    }
    return undefined;
  };
  try {
    for (let position = from; position < to; position++) {
      reach(position);
      if (!depthsOf.get(levels[position])?.push(standing.length))
        depthsOf.set(levels[position], [standing.length]);
      standing.push(position);
      const depth = depthsOf.has(levels[position + 1])
        ? await identityDepth(levels[position + 1])
        : undefined;
      if (depth === undefined) continue;
      let start = standing[depth];
      for (const removed of standing.splice(depth)) depthsOf.get(levels[removed])?.pop();
      while (proved.length > 0 && proved[proved.length - 1][1] >= start) {
        start = Math.min(start, proved.splice(-1)[0][0]);
      }
      proved.push([start, position + 1]);
    }
  } finally {
    // What is proved stays, even if time ran out on the rest.
    for (const [start, end] of proved) draft.apply('stretch', IDENTITY, collapse(start, end));
  }
}

/** Removes stretches of any length that are the identity. Equal signatures propose; the prover decides. */
export async function removeIdentities(context: PassContext): Promise<void> {
  const { draft, budget } = context;
  const gates = draft.compact();
  const levels = levelHashes(gates, signaturesOf(gates, draft.width, budget));
  for (const [from, to] of bestStretches(levels).reverse()) await removeStretch(context, levels, from, to);
}
