import { AnfKernel } from '../../../anf/kernel.js';
import { BddKernel } from '../../../bdd/kernel.js';
import type { DiagramStatistics } from '../../../dd/store.js';
import { FALSE } from '../../../encode/algebra.js';
import { structuralOrder } from '../../../encode/variable-order.js';
import type { Finding, Miter } from '../miter.js';
import { AND, type Xag } from '../../../encode/xag.js';
import type { Engine, EngineContext } from '../../outcome.js';
import { onMiter } from '../on-miter.js';
import { withFeedbackCut } from './feedback.js';
import { firstGoalMet, innerSums } from './goal-builder.js';
import { weightOrder } from './weight-order.js';
import { wordsOf } from '../../../problem/comparison.js';

/** Sifting takes time quadratic in the variables; above this it costs more than a bad order does. */
const MAX_SIFTED_VARIABLES = 512;
/** In a shorter turn, sifting would not pay for itself. */
const SECONDS_WORTH_SIFTING = 0.5;
/** Up to this degree, polynomials have few enough terms to be the first choice. */
const LOW_DEGREE = 3;

function describe({ peakNodes, bytes, cacheHits, cacheLookups, collections }: DiagramStatistics): string {
  const hits = Math.round((100 * cacheHits) / Math.max(1, cacheLookups));
  return `${peakNodes} nodes at most, ${Math.ceil(bytes / 1024)} KiB, ${hits}% of ${cacheLookups} lookups hit, ${collections} collections`;
}

export interface DiagramOptions {
  /** Whether a BDD may be reordered as it grows. */
  readonly sift?: boolean;
  /** The inputs from the top of a BDD down, if not in the order that the miter's structure suggests. */
  readonly order?: readonly number[];
  /** For tests: collect at every chance. */
  readonly collectAlways?: boolean;
}

/** Searches a miter with BDDs. */
export function searchWithBdds(miter: Miter, context: EngineContext, options: DiagramOptions = {}): Finding {
  const { inputCount } = miter.xag;
  const kernel = new BddKernel(inputCount, {
    budget: context.budget,
    order: options.order ?? structuralOrder(miter.xag, miter.goals),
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

/** A bound on the degree of the graph's polynomials, up to just above `LOW_DEGREE`. */
function degreeBound({ size, inputCount, kind, left, right }: Xag): number {
  const degrees = new Uint8Array(size).fill(1);
  let highest = 1;
  for (let node = inputCount + 1; node < size && highest <= LOW_DEGREE; node++) {
    const a = degrees[left[node] >> 1];
    const b = degrees[right[node] >> 1];
    degrees[node] = kind[node] === AND ? a + b : Math.max(a, b);
    highest = Math.max(highest, degrees[node]);
  }
  return highest;
}

export const byBdds = (sift?: boolean): Engine =>
  onMiter((miter, context) =>
    searchWithBdds(miter, context, { sift: sift ?? context.budget.secondsLeft > SECONDS_WORTH_SIFTING }),
  );

/** For wide additions and comparisons: by weight against a formula, and with what feeds back cut. */
export const byArithmeticBdds: Engine = (problem, context) =>
  onMiter((miter) => {
    const words = wordsOf(problem);
    const order = words ? weightOrder(words, problem.inputCount) : structuralOrder(miter.xag, miter.goals);
    const cut = withFeedbackCut(miter, order) ?? (words && { miter, order });
    if (!cut) return miter;
    context.log(`${cut.order.length - order.length} nodes that feed back are variables`);
    return searchWithBdds(cut.miter, context, { order: cut.order })?.slice(0, problem.inputCount) ?? null;
  })(problem, context);

export const byPolynomials = onMiter(searchWithPolynomials);
export const byLowDegreePolynomials = onMiter((miter, context) =>
  degreeBound(miter.xag) <= LOW_DEGREE ? searchWithPolynomials(miter, context) : miter,
);
