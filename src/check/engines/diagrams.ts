import { AnfKernel } from '../../anf/kernel.js';
import { BddKernel } from '../../bdd/kernel.js';
import type { DiagramStatistics } from '../../dd/store.js';
import { FALSE, type BooleanAlgebra } from '../../encode/algebra.js';
import { structuralOrder } from '../../encode/variable-order.js';
import { imageOf, rebuild } from '../../encode/xag.js';
import type { Finding, Miter } from '../miter.js';
import type { EngineContext } from '../problem.js';

/** Sifting takes time quadratic in the variables; above this it costs more than a bad order does. */
const MAX_SIFTED_VARIABLES = 512;

interface CanonicalAlgebra extends BooleanAlgebra {
  collectIfDue(roots: () => Iterable<number>): unknown;
}

/** For each node that the goals need, the last node that uses it; 0 for the others. */
function lastUses({ xag, goals }: Miter): Int32Array {
  const lastUse = new Int32Array(xag.size);
  for (const goal of goals) lastUse[goal >> 1] = goal >> 1;
  for (let node = xag.size - 1; node > xag.inputCount; node--) {
    if (lastUse[node] === 0) continue;
    lastUse[xag.left[node] >> 1] = Math.max(lastUse[xag.left[node] >> 1], node);
    lastUse[xag.right[node] >> 1] = Math.max(lastUse[xag.right[node] >> 1], node);
  }
  return lastUse;
}

/** Builds the goals in a canonical form, and returns the first that is not FALSE, or FALSE. */
function firstGoalMet(
  miter: Miter,
  algebra: CanonicalAlgebra,
  variables: ArrayLike<number>,
  context: EngineContext,
): number {
  const { xag, goals } = miter;
  const lastUse = lastUses(miter);
  const images = new Int32Array(xag.size);
  const roots = (): Int32Array => images.filter((image) => image > 1);
  const waiting = goals.toSorted((a, b) => b - a);
  for (let node = 0; waiting.length > 0; node++) {
    if (node % 1024 === 0) context.progress(node / xag.size);
    if (node > xag.inputCount && lastUse[node] > 0) {
      images[node] = rebuild(xag, node, algebra, images);
      if (lastUse[xag.left[node] >> 1] === node) images[xag.left[node] >> 1] = FALSE;
      if (lastUse[xag.right[node] >> 1] === node) images[xag.right[node] >> 1] = FALSE;
      algebra.collectIfDue(roots);
    } else if (node > 0 && lastUse[node] > 0) images[node] = algebra.variable(variables[node - 1]);
    while (waiting.length > 0 && waiting[waiting.length - 1] >> 1 === node) {
      const goal = imageOf(images, waiting.pop() ?? FALSE);
      if (goal !== FALSE) return goal;
    }
  }
  return FALSE;
}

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
    const goal = firstGoalMet(miter, kernel, levels, context);
    if (goal === FALSE) return null;
    const input = new Uint8Array(order.length);
    for (const level of kernel.minimalTerm(goal)) input[order[level]] = 1;
    return input;
  } finally {
    context.log(describe(kernel.store.statistics));
  }
}
