// If B is A and then a permutation, B·A⁻¹ is that permutation, and its tableau shows it once the rotations have merged.
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { PauliString, X, Z } from '../../encode/pauli/pauli-string.js';
import { ANGLE_NOISE, TOLERANCE } from '../../numbers/tolerances.js';
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import { miterOf, reduced } from '../engines/pauli/miter.js';
import { obstacle } from '../engines/pauli/obstacles.js';
import type { Partners } from './partners.js';

/** Of the time that is left. The proof makes the same pass once more. */
const MERGING_SHARE = 0.45;

const constantsOf = ({ inputs }: Side): number => inputs.filter((source) => source < 0).length;

function fromTableau(sides: readonly [Side, Side], budget: Budget): Partners | undefined {
  if (obstacle({ sides }, budget)) return undefined;
  const { outputs, steps } = sides[0];
  const miter = miterOf({ sides }, { exact: TOLERANCE, inexact: ANGLE_NOISE }, budget, true);
  const { clifford } = reduced(miter, PauliString.identity(steps.lines), budget);
  const partners = Array.from(outputs, () => -1);
  for (const [other, line] of outputs.entries()) {
    // A gate that is left on one line changes its letters, and not the line.
    const factors = ([X, Z] as const).flatMap((letter) => clifford.imageOn(line, letter).factors());
    if (factors.some((factor) => factor >> 1 !== factors[0] >> 1)) return undefined;
    partners[outputs.indexOf(factors[0] >> 1)] = other;
  }
  return partners;
}

/** A guess that needs no state and no swap gates, for circuits of one width that an optimiser or a compiler relates. */
export function byMiter({ a, b, outputCount }: Problem, budget: Budget): Partners | undefined {
  if (!isSide(b) || [a, b].some(({ steps }) => steps.lines !== outputCount)) return undefined;
  if (constantsOf(a) !== constantsOf(b)) return undefined;
  const limits = { timeout: budget.secondsLeft * MERGING_SHARE };
  const found = budget.attempt(limits, (part) => fromTableau([a, b], part));
  return found instanceof BudgetExceeded ? undefined : found;
}
