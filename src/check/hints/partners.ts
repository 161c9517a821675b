import type { Budget } from '../../base/budget.js';

/** For each output of a problem's first side, an output of its second. */
export type Partners = readonly number[];

/** Gives each output a partner that it agrees with, itself where it can. Undefined if one finds none. */
export function pairOutputs(
  count: number,
  agree: (own: number, other: number) => boolean,
  budget: Budget,
): Partners | undefined {
  const partners = Array.from({ length: count }, (_, k) => k);
  const moved = partners.filter((k) => !agree(k, k));
  const open = new Set(moved);
  for (const k of moved) {
    budget.poll();
    const partner = [...open].find((candidate) => agree(k, candidate));
    if (partner === undefined) return undefined;
    open.delete(partner);
    partners[k] = partner;
  }
  return partners;
}
