// Whether two permutations with phases differ by one phase for all inputs, as a question for the Boolean engines.
import { BudgetExceeded } from '../../base/budget.js';
import { evaluateFunction } from '../../circuit/boolean-function.js';
import { StepsBuilder } from '../../circuit/steps.js';
import type { Words } from '../../circuit/words.js';
import { andAll } from '../../encode/algebra.js';
import { sumDigits, type Summand } from '../../encode/weighted-sum.js';
import type { Xag } from '../../encode/xag.js';
import { ANGLE_NOISE, GRID, OPERATOR_TOLERANCE, TOLERANCE } from '../../numbers/tolerances.js';
import { wordsOf } from '../../problem/comparison.js';
import { isSide, ZERO, type Problem } from '../../problem/problem.js';
import { unknown, type EngineContext, type Outcome } from '../outcome.js';
import type { AngleScale } from '../reductions/phases/angle-scale.js';
import { PhaseDifference } from '../reductions/phases/phase-difference.js';
import { WordProver } from './backward-rewriting/word-prover.js';

/** Where angles are rounded, a sum may stray by π/2^this from its value on one input, which is within TOLERANCE. */
const COMPARED_PLACES = 32;
/** Phases that cancel within a few gates keep their polynomial about as small as their number. */
const SPARE_TERMS = 2000;
const TERMS_PER_PHASE = 16;
/** Counters of several bits can be hard where decision diagrams of the two circuits are not, so those get their turn. */
const COUNTER_SECONDS = 4;

/** Enough to find one input among thousands by halving. */
const MAX_SHORTENINGS = 48;

/** How far the sides are from those that the user gave, in the operator norm. Undefined if nothing was rounded. */
export type Rounding = number | undefined;

/** Whether some edge is ever true. A formula's operands still tell how to order the inputs. */
function problemOn(xag: Xag, edges: readonly number[], formula?: Words): Problem {
  const { inputCount } = xag;
  const inputs = Int32Array.from({ length: inputCount + edges.length }, (_, k) =>
    k < inputCount ? k : ZERO,
  );
  const outputs = Int32Array.from(edges, (_, k) => inputCount + k);
  const a = { steps: new StepsBuilder().build(inputs.length), inputs, outputs };
  const b = { ...xag.toNetlist(edges), words: formula && { ...formula, assignments: [] } };
  return { inputCount, outputCount: edges.length, a, b, care: [], comparison: 'function' };
}

/** The sum on an input; undefined if that is not cared for. */
type AngleOn = (input: Uint8Array) => bigint | undefined;

function evaluator({ xag, cared }: PhaseDifference, summands: readonly Summand[]): AngleOn {
  const netlist = xag.toNetlist([...summands.map(([edge]) => edge), cared]);
  return (input) => {
    const values = evaluateFunction(netlist, summands.length + 1, input);
    if (values.endsWith('0')) return undefined;
    return summands.reduce((sum, [, angle], k) => (values[k] === '1' ? sum + angle : sum), 0n);
  };
}

/** Moves `other` towards `first` for as long as it `differs`, so that what is left of it points at the cause. */
function nearest(first: Uint8Array, other: Uint8Array, differs: (input: Uint8Array) => boolean): Uint8Array {
  let [best, tries] = [other, 0];
  for (let size = 2 ** Math.floor(Math.log2(first.length)); size >= 1; size /= 2) {
    for (let from = 0; from < first.length && tries < MAX_SHORTENINGS; from += size) {
      const part = first.subarray(from, from + size);
      if (part.every((value, k) => value === best[from + k])) continue;
      const nearer = best.slice();
      nearer.set(part, from);
      tries++;
      if (differs(nearer)) best = nearer;
    }
  }
  return best;
}

const areSigns = (summands: readonly Summand[], { half }: AngleScale): boolean =>
  summands.every(([, angle]) => angle % half === 0n);

/** The sum as a polynomial in the inputs, if that is small. Then all that cancels is gone, as the T gates of a CCZ are. */
function multipliedOut({ xag, scale }: PhaseDifference, summands: Summand[]): Summand[] | undefined {
  const prover = new WordProver(
    xag,
    summands.map(([edge]) => edge),
  );
  return prover
    .inInputs(summands, scale.bits, SPARE_TERMS + TERMS_PER_PHASE * summands.length)
    ?.filter(({ variables }) => variables.length > 0)
    .map(({ variables, coefficient }) => [
      andAll(
        xag,
        variables.map((node) => node << 1),
      ),
      coefficient,
    ]);
}

/** Angles that are all but some π·m/2^k as just that, and the sum of the changes. */
function withoutNoise(summands: readonly Summand[], scale: AngleScale): [Summand[], number] {
  let error = 0;
  const cleaned = summands.map(([edge, angle]): Summand => {
    const near = scale.rounded(angle, Math.log2(GRID));
    const change = scale.sizeOf(near - angle);
    if (change > ANGLE_NOISE) return [edge, angle];
    error += change;
    return [edge, near];
  });
  return [cleaned.filter(([, angle]) => angle !== 0n), error];
}

/** Edges that are all false where the sum is `value`, or as good as that if `isRounded`. */
function counterDigits(
  { xag, scale }: PhaseDifference,
  summands: readonly Summand[],
  value: bigint,
  isRounded: boolean,
): number[] {
  const common = summands.reduce((all, [, angle]) => all | angle, scale.half);
  const unit = common & -common;
  const bits = (scale.half / unit).toString(2).length;
  const unseen = isRounded ? Math.max(0, bits - COMPARED_PLACES) : 0;
  const margin = (1n << BigInt(unseen)) >> 1n;
  const counts = summands.map(([edge, angle]): Summand => [edge, angle / unit]);
  return sumDigits(xag, counts, bits, margin - value / unit).slice(unseen);
}

/**
 * Compares the phases of sides that have only Toffoli and diagonal gates; one may have V gates and no others.
 * `equivalent` speaks of the phases alone. Lines without an output are not looked at.
 */
export async function comparePhases(
  problem: Problem,
  rounding: Rounding,
  { budget, log, solve }: EngineContext,
): Promise<Outcome> {
  const difference = new PhaseDifference(problem, budget);
  const { xag, scale, cared } = difference;
  const exact = rounding === undefined;
  let [summands, error] = [difference.summands, rounding ?? 0];
  const clean = (): void => {
    const [cleaned, change] = exact ? [summands, 0] : withoutNoise(summands, scale);
    [summands, error] = [cleaned, error + change];
  };
  clean();
  if (!areSigns(summands, scale)) {
    summands = multipliedOut(difference, summands) ?? summands;
    clean();
  }
  const same = (stray: number): Outcome =>
    error + stray <= TOLERANCE
      ? { verdict: 'equivalent', exact }
      : unknown('the phases agree, but too much was rounded');
  if (summands.length === 0) return same(0);

  const angleOn = evaluator(difference, summands);
  let first: Uint8Array = new Uint8Array(problem.inputCount);
  if (angleOn(first) === undefined) {
    const found = await solve(problemOn(xag, [cared]), 'four-valued');
    if (found.verdict === 'equivalent') return same(0);
    if (found.verdict === 'unknown' || found.witness.kind !== 'input') return unknown('no input is found');
    first = found.witness.input;
  }
  const value = angleOn(first) as bigint;
  const digits = counterDigits(difference, summands, value, !exact).map((digit) => xag.and(cared, digit));
  log(`${summands.length} phases are left, as a counter of ${digits.length} bits`);
  const isLimited = digits.length > 1 && isSide(problem.b);
  const timeout = isLimited ? Math.min(COUNTER_SECONDS, budget.secondsLeft / 2) : Infinity;
  const found = await budget.attemptAsync({ timeout }, (part) =>
    solve(problemOn(xag, digits, wordsOf(problem)), 'four-valued', part),
  );
  if (found instanceof BudgetExceeded) return unknown(`the phases are open: ${found.message}`);
  if (found.verdict === 'equivalent') return same(exact ? 0 : Math.PI / 2 ** COMPARED_PLACES);
  if (found.verdict === 'unknown' || found.witness.kind !== 'input') return unknown('the phases are open');
  const gapOn = (input: Uint8Array): number => scale.sizeOf((angleOn(input) ?? value) - value);
  const gap = gapOn(found.witness.input);
  if (!exact && gap <= OPERATOR_TOLERANCE + 4 * error) return unknown('the phases differ by very little');
  const other = nearest(first, found.witness.input, (input) => gapOn(input) >= gap);
  return { verdict: 'not-equivalent', exact, witness: { kind: 'phase', input: first, other } };
}
