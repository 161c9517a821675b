// Where the engine gives up before it starts.
import type { Budget } from '../../../base/budget.js';
import { sliceSteps } from '../../../circuit/steps.js';
import { rotationCount } from '../../../encode/pauli/from-steps.js';
import { ANGLE_NOISE } from '../../../numbers/tolerances.js';
import type { Side } from '../../../problem/problem.js';
import { miterOf, type Pair } from './miter.js';

/** The tableau takes half of this squared in bytes, and each gate works on two of its rows. */
const MAX_LINES = 1 << 12;
/** A rotation takes about so many bytes, and half a byte more for each line. */
const BYTES_PER_ROTATION = 400;
const MAX_BYTES = 1 << 29;
/** Gates with many controls are so many rotations that other engines do better. */
const ROTATIONS_PER_STEP = 32;
const FEW_ROTATIONS = 1 << 12;
/** Circuits with more steps must begin to cancel at their ends; for the first, brief attempt, so must shorter ones. */
const MANY_STEPS = 1 << 18;
const SOME_STEPS = 1 << 13;
/** The ends are this share of the steps, or at most so many, and this share of their rotations must cancel. */
const SAMPLED_SHARE = 1 / 8;
const SAMPLED_STEPS = 1 << 13;
const CANCELLING_SHARE = 1 / 16;

/** Why the rotations are not worth writing down, if they are not. */
export function obstacle({ sides }: Pair, budget: Budget, isBrief = false): string | undefined {
  const [a, b] = sides.map(({ steps }) => steps);
  const rotations = rotationCount(a) + rotationCount(b);
  if (rotations > FEW_ROTATIONS + ROTATIONS_PER_STEP * (a.count + b.count))
    return 'gates have too many controls';
  const bytes = rotations * (BYTES_PER_ROTATION + a.lines / 2);
  if (a.lines > MAX_LINES || bytes > Math.min(MAX_BYTES, budget.maxMemory / 2))
    return 'the circuits are too large';
  return a.count + b.count > (isBrief ? SOME_STEPS : MANY_STEPS) && !endsCancel({ sides }, budget)
    ? 'the ends of the circuits do not cancel'
    : undefined;
}

/** A guess from the last steps of the circuits. */
function endsCancel({ sides }: Pair, budget: Budget): boolean {
  const end = (side: Side): Side => {
    const { count } = side.steps;
    const sampled = Math.min(SAMPLED_STEPS, Math.ceil(count * SAMPLED_SHARE));
    return { ...side, steps: sliceSteps(side.steps, count - sampled, count) };
  };
  const slack = { exact: 0, inexact: ANGLE_NOISE };
  const { merges, list } = miterOf({ sides: [end(sides[0]), end(sides[1])] }, slack, budget);
  const cancelled = merges.filter(
    ({ kept, absorbed, isClifford }) => isClifford && kept.side !== absorbed.side,
  );
  return cancelled.length >= CANCELLING_SHARE * list.size;
}
