import { isSide, type Problem, type Side, type Witness } from '../../problem/problem.js';
import type { Outcome } from '../outcome.js';

/** An easier problem that answers another. */
export interface Reduction {
  readonly problem: Problem;
  /** Turns a witness of the easier problem into one of the other. */
  readonly lift: (witness: Witness) => Witness;
  /** How far the two sides have moved together, in the operator norm and up to a phase. 0 only if nothing is rounded. */
  readonly error: number;
}

/** The outcome for the problem that was reduced. */
export function lifted<Found extends Outcome>({ lift, error }: Reduction, outcome: Found): Found {
  if (outcome.verdict === 'unknown') return outcome;
  const exact = outcome.exact && error === 0;
  return outcome.verdict === 'equivalent'
    ? { ...outcome, exact }
    : { ...outcome, exact, witness: lift(outcome.witness) };
}

/** The problem with sides that do the same by other steps. Inputs stay witnesses, but a stretch loses its place. */
export function withSides(whole: Problem, a: Side, b: Problem['b'], error = 0): Reduction {
  const all = (side: Problem['b']): { from: number; to: number } => ({
    from: 0,
    to: isSide(side) ? (side.steps.gate.at(-1) ?? -1) + 1 : 0,
  });
  const lift = (witness: Witness): Witness =>
    witness.kind === 'stretch'
      ? { kind: 'stretch', a: all(whole.a), b: all(whole.b) }
      : { ...witness, residue: undefined };
  return { problem: { ...whole, a, b }, lift, error };
}
