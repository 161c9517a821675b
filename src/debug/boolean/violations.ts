import { FALSE, TRUE } from '../../bdd/kernel.js';
import { lowestBit } from '../../base/bits.js';
import { orAll } from '../../encode/algebra.js';
import { getBit, ROW_WORDS } from '../../simulate/block.js';
import type { ControlSpace } from '../control-space.js';
import type { Bounds } from './bounds.js';
import type { FiringOutcomes } from './tracer.js';

/** The control sets within the bounds that get some input of a trace wrong; with `only`, that lane's. */
export function violations(
  space: ControlSpace,
  bounds: Bounds,
  trace: FiringOutcomes,
  only?: number,
): number {
  const { kernel } = space;
  const open = bounds.open.map((literals) => space.bottomUp(literals));

  const follows = (pattern: number, lane: number): number => {
    let all = TRUE;
    for (let slot = 0; slot < open.length; slot++) {
      const seen = trace.seen[(1 << slot) + (pattern & ((1 << slot) - 1))];
      const stops = (literal: number): boolean => getBit(seen, literal >> 1, lane) === (literal & 1);
      const fires = bounds.required[slot].some(stops) ? FALSE : space.hasNone(slot, open[slot].filter(stops));
      all = kernel.and(all, (pattern >> slot) & 1 ? fires : fires ^ 1);
    }
    return all;
  };

  const terms = new Set<number>();
  for (let word = 0; word < trace.words; word++) {
    const wanted = only === undefined ? -1 : only >> 5 === word ? 1 << only : 0;
    bounds.reach(trace, word).forEach((reachable, pattern) => {
      const wrong = reachable & wanted & ~trace.right[pattern * ROW_WORDS + word];
      for (let lanes = wrong; lanes !== 0; lanes &= lanes - 1)
        terms.add(follows(pattern, 32 * word + lowestBit(lanes)));
    });
  }
  return orAll(kernel, [...terms]);
}
