import { AnfKernel } from '../../../anf/kernel.js';
import { BddKernel } from '../../../bdd/kernel.js';
import type { DiagramStatistics } from '../../../dd/store.js';
import { FALSE } from '../../../encode/algebra.js';
import { structuralOrder } from '../../../encode/variable-order.js';
import type { Finding, Miter } from '../miter.js';
import type { EngineContext } from '../../outcome.js';
import { firstGoalMet, innerSums } from './goal-builder.js';

/** Sifting takes time quadratic in the variables; above this it costs more than a bad order does. */
const MAX_SIFTED_VARIABLES = 512;

function describe({ peakNodes, bytes, cacheHits, cacheLookups, collections }: DiagramStatistics): string {
  const hits = Math.round((100 * cacheHits) / Math.max(1, cacheLookups));
  return `${peakNodes} nodes at most, ${Math.ceil(bytes / 1024)} KiB, ${hits}% of ${cacheLookups} lookups hit, ${collections} collections`;
}

export interface DiagramOptions {
  /** Whether a BDD may be reordered as it grows. */
  readonly sift?: boolean;
  /** For tests: collect at every chance. */
  readonly collectAlways?: boolean;
}

/** Searches a miter with BDDs, in an order taken from its structure. */
export function searchWithBdds(miter: Miter, context: EngineContext, options: DiagramOptions = {}): Finding {
  const { inputCount } = miter.xag;
  const kernel = new BddKernel(inputCount, {
    budget: context.budget,
    order: structuralOrder(miter.xag, miter.goals),
    autoSift: options.sift && inputCount <= MAX_SIFTED_VARIABLES,
    collectAlways: options.collectAlways,
  });
  try {
    const inputs = Array.from({ length: inputCount }, (_, input) => input);
    return kernel.satisfy(firstGoalMet(miter, kernel, inputs, context)) ?? null;
  } finally {
    context.log(describe(kernel.statistics));
  }
}

/** Searches a miter with Reed–Muller polynomials, which are small where the degree is low. */
export function searchWithPolynomials(
  miter: Miter,
  context: EngineContext,
  options: DiagramOptions = {},
): Finding {
  const kernel = new AnfKernel({ budget: context.budget, collectAlways: options.collectAlways });
  const order = structuralOrder(miter.xag, miter.goals);
  const levels = new Int32Array(order.length);
  order.forEach((input, level) => (levels[input] = level));
  try {
    const goal = firstGoalMet(miter, kernel, levels, context, innerSums(miter));
    if (goal === FALSE) return null;
    const input = new Uint8Array(order.length);
    for (const level of kernel.minimalTerm(goal)) input[order[level]] = 1;
    return input;
  } finally {
    context.log(describe(kernel.store.statistics));
  }
}
