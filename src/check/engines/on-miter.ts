// Building a miter costs as much as a short attempt on it, so the engines share it, and pass on what they simplify.
import { EQUIVALENT, unknown, type Engine, type EngineContext } from '../outcome.js';
import { buildMiter, type Finding, type Miter } from './miter.js';
import { outcomeOn } from './simulation/four-valued.js';
import { splitOnControls } from './sweeping/case-split.js';
import { sweep } from './sweeping/sweep.js';

/** The engine for a search. That may also return a miter with goals left, which later engines then start from. */
export function onMiter(
  search: (miter: Miter, context: EngineContext) => Finding | Miter | Promise<Finding | Miter>,
): Engine {
  return async (problem, context) => {
    const miter: Miter = context.shared.get(buildMiter, context.budget);
    miter.xag.budget = context.budget;
    const found = await search(miter, context);
    if (found instanceof Uint8Array) return outcomeOn(problem, found);
    if (found === null || found.goals.length === 0) return EQUIVALENT;
    context.shared.replace<Miter>(buildMiter, found);
    return unknown(`${found.goals.length} goals are open in a graph of ${found.xag.size} nodes`);
  };
}

export const byStructuralHashing = onMiter((miter) => miter);
export const byCaseSplitting = onMiter((miter, { log }) => splitOnControls(miter, log));
export const bySweeping = onMiter((miter, context) => sweep(miter, context));
