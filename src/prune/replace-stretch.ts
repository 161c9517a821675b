import type { Gate } from '../circuit/gate.js';
import { collapse } from './draft.js';
import type { PassContext } from './pass.js';

export const IDENTITY = 'the stretch is the identity';

/** Puts `gate`, or nothing, in place of a stretch, if that is allowed, costs no more and can be proved. */
export async function replaceStretch(
  { draft, prover, admits, keepsControls }: PassContext,
  from: number,
  to: number,
  gate: Gate | undefined,
): Promise<boolean> {
  const changes = collapse(from, to, gate);
  if (gate && (!admits(gate) || draft.saving(changes) < 0)) return false;
  if (!(await prover.equal(draft.between(from, to), gate ? [gate] : []))) return false;
  if (!keepsControls(changes, 'operator')) return false;
  draft.apply('stretch', gate ? 'the stretch equals one gate' : IDENTITY, changes);
  return true;
}
