// What a problem's comparison can see. Engines, jobs and the audit ask here, and decide none of it themselves.
import { evaluateFunction, isNetlist } from '../circuit/boolean-function.js';
import type { Words } from '../circuit/words.js';
import { isExactRotation } from '../numbers/field.js';
import { isSide, type Comparison, type Problem, type Side } from './problem.js';

export const COMPARISONS = ['state', 'function', 'measured'] as const satisfies readonly Comparison[];

export function sidesOf({ a, b }: Problem): Side[] {
  return isSide(b) ? [a, b] : [a];
}

/** Whether some line of a circuit carries no output. */
export function hasGarbage(problem: Problem): boolean {
  return sidesOf(problem).some(({ steps }) => steps.lines > problem.outputCount);
}

/** Whether inputs in superposition count, and with them the phase between inputs. */
export function countsPhase({ comparison }: Problem): boolean {
  return comparison !== 'function';
}

/** Whether the golden side says what the phases are: a circuit does, and an expectation. */
export function statesPhases({ b }: Pick<Problem, 'b'>): boolean {
  return isSide(b) || (isNetlist(b) && b.phase !== undefined);
}

/** Whether an expectation asks for signs that count, and may differ between inputs. No Boolean circuit has such. */
export function expectsSigns(problem: Problem): boolean {
  const { b } = problem;
  return countsPhase(problem) && !isSide(b) && isNetlist(b) && (b.phase ?? 0) > 1;
}

/** The arithmetic that the golden side was compiled from, if it is a formula. */
export function wordsOf({ b }: Problem): Words | undefined {
  return !isSide(b) && isNetlist(b) ? b.words : undefined;
}

/** The factor, 1 or −1, that an expectation puts on an input. */
export function expectedSign({ b }: Problem, input: ArrayLike<number>): number {
  if (isSide(b) || !isNetlist(b) || !b.phase) return 1;
  const sign = { ...b, outputs: Int32Array.of(b.phase), dontCares: undefined };
  return evaluateFunction(sign, 1, input) === '1' ? -1 : 1;
}

/** How an output is looked at: its quantum state, only the bit that measuring it gives, or not at all. */
export type Sight = 'state' | 'bit' | 'ignored';

/** For each output. */
export function sightsOf({ comparison, ends, outputCount }: Problem): Sight[] {
  const measures = ends?.includes('measured');
  return Array.from({ length: outputCount }, (_, k) => {
    const end = ends?.[k] ?? 'kept';
    if (comparison !== 'measured') return end === 'measured' ? 'bit' : 'state';
    return measures && end === 'kept' ? 'ignored' : 'bit';
  });
}

/** Whether every line is an output whose state is seen on every input. */
export function observesAll(problem: Problem): boolean {
  return problem.care.length === 0 && !hasGarbage(problem) && !measuresAny(problem);
}

function measuresAny({ comparison, ends }: Problem): boolean {
  return comparison === 'measured' || (ends?.includes('measured') ?? false);
}

/**
 * Whether comparing the cared outputs on basis inputs, and one phase for all of them if phase counts, answers the
 * problem. Most engines can do no more.
 */
export function isDirect(problem: Problem): boolean {
  if (problem.guardsGarbage || measuresAny(problem)) return false;
  return !countsPhase(problem) || !hasGarbage(problem);
}

/** The same sides under exactly this comparison. */
export function comparedAs(problem: Problem, comparison: Comparison): Problem {
  return { ...problem, comparison, guardsGarbage: false };
}

/** Whether each output matters on this input. */
export function caredOutputs({ care, outputCount }: Problem, input: ArrayLike<number>): boolean[] {
  const rows = care.map((cover) => evaluateFunction(cover, outputCount, input));
  return Array.from({ length: outputCount }, (_, k) => rows.every((row) => row[k] !== '-'));
}

/** Whether every angle of the problem is some π·m/2^k, so that its amplitudes can be exact. */
export function hasExactAngles(problem: Problem): boolean {
  return sidesOf(problem).every(({ steps }) => steps.unitaries.every(isExactRotation));
}
