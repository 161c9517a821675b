// An optimising compiler multiplies each run of gates on two lines into a matrix, swaps included, and
// decomposes that anew with angles of its own choice. The normal form is the same for all such choices.
import type { Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { hasExactAngles } from '../../../problem/comparison.js';
import type { Problem, Side } from '../../../problem/problem.js';
import { finish } from '../../../base/finish.js';
import type { SharedWork } from '../../outcome.js';
import { withSides, type Reduction } from '../reduction.js';
import { GRID, NORMAL_FORM_ERROR, SAME_CLIFFORD } from '../../../numbers/tolerances.js';
import { isClifford } from './clifford.js';
import { eagerly } from './order.js';
import { Rewriter } from './rewriter.js';
import { Runs } from './runs.js';

const STEPS_PER_POLL = 256;

/** A side in normal form. */
export interface Rewritten {
  readonly side: Side;
  /** It is within this of the given side in the operator norm, up to a global phase. */
  readonly error: number;
  /** How many swaps have become a renaming of lines. */
  readonly swaps: number;
}

function* rewrite(
  { steps, inputs, outputs }: Side,
  rewriter: Rewriter,
  takes: (steps: Steps, step: number) => boolean,
  budget: Budget,
): Generator<boolean, Rewritten> {
  const runs = new Runs(steps, rewriter, budget);
  for (let step = 0; step < steps.count; step++) {
    if (step % STEPS_PER_POLL === 0) budget.poll();
    if (takes(steps, step)) runs.add(step);
    else runs.keep(step);
    yield rewriter.onGrid;
  }
  for (let line = 0; line < steps.lines; line++) runs.flush(line);
  yield rewriter.onGrid;
  const { builder, home, error, swaps } = rewriter;
  const written = eagerly(builder.build(steps.lines), budget);
  return { side: { steps: written, inputs, outputs: outputs.map((line) => home[line]) }, error, swaps };
}

/**
 * A side as controlled phases between changes of basis, without swaps. Steps on more lines stay.
 * It keeps yielding whether the angles are exact so far.
 */
export function normalForm(side: Side, budget: Budget): Generator<boolean, Rewritten> {
  return rewrite(side, new Rewriter(side.steps.lines, GRID), () => true, budget);
}

/**
 * The same for the Clifford steps alone, with no error at all: they are rewritten as Clifford steps, of
 * which there are so few on two lines that floating point cannot take one for another.
 */
export function* cliffordNormalForm(side: Side, budget: Budget): Generator<boolean, Rewritten> {
  const rewriter = new Rewriter(side.steps.lines, 2);
  const rewritten = yield* rewrite(side, rewriter, isClifford, budget);
  return rewriter.onGrid && rewritten.error < SAME_CLIFFORD
    ? { ...rewritten, error: 0 }
    : { side, error: 0, swaps: 0 };
}

/** The rewritings that rounding has begun. Each side's goes on where it stopped. */
const rewritings = (): Map<Side, Generator<boolean, Rewritten> | Rewritten> => new Map();

/** A side's normal form; with `whileExact`, undefined as soon as it has an angle that is not exact. */
export function sharedNormalForm(
  side: Side,
  budget: Budget,
  shared: SharedWork,
  whileExact = false,
): Rewritten | undefined {
  const begun = shared.get(rewritings, budget);
  const work = begun.get(side) ?? normalForm(side, budget);
  if ('side' in work) return work;
  // One that runs out of budget cannot go on.
  begun.delete(side);
  for (;;) {
    const { done, value } = work.next();
    if (!done && (value || !whileExact)) continue;
    begun.set(side, done ? value : work);
    return done ? value : undefined;
  }
}

/** Both circuits in normal form. It is exact if the problem is, and undefined if too far off. */
export function inNormalForm(problem: Problem, budget: Budget, shared: SharedWork): Reduction | undefined {
  const form = hasExactAngles(problem) ? cliffordNormalForm : normalForm;
  const rewritten = (side: Side): Rewritten | undefined => {
    const first =
      (form === normalForm && sharedNormalForm(side, budget, shared)) || finish(form(side, budget));
    // A swap that is gone lets the runs on either side of it join, so a second pass may find more.
    const second = first.swaps > 0 ? finish(form(first.side, budget)) : { ...first, error: 0 };
    const error = first.error + second.error;
    return error <= NORMAL_FORM_ERROR ? { ...second, error } : undefined;
  };
  const a = rewritten(problem.a);
  const b = a && rewritten(problem.b as Side);
  return b && withSides(problem, a.side, b.side, a.error + b.error);
}
