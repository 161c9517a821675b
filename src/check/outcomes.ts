// The outcomes of a counterexample, in the terms of the two programs.
import type { BranchFinding } from '../audit/branch.js';
import type { MatchedPair } from '../problem/pair.js';

/** What a measurement gave, or what a reset found. */
export interface MeasuredOutcome {
  readonly side: 'a' | 'b';
  /** Its bit, or else its qubit. */
  readonly label: string;
  readonly value: number;
  /** The line of the file, counting from 1. */
  readonly sourceLine?: number;
}

/** The run of a dynamic circuit that a counterexample is about. */
export interface Outcomes {
  /** In each program's order. */
  readonly values: readonly MeasuredOutcome[];
  /** Set if they are more likely on one side than they can be if the sides agree: how likely on each. */
  readonly probabilities?: { readonly a: number; readonly b: number };
}

export function outcomesOf({ a, b }: MatchedPair, { values, probabilities }: BranchFinding): Outcomes {
  const circuits = (
    [
      ['a', a.outcomes],
      ['b', b.outcomes],
    ] as const
  ).filter(([, wires]) => wires);
  const [first, second] = (probabilities ?? []).map((each) => Number(each.toPrecision(9)));
  return {
    values: circuits.flatMap(([side, wires = []], which) =>
      wires.map(({ wire, label, sourceLine }) => ({ side, label, value: values[which][wire], sourceLine })),
    ),
    ...(probabilities && { probabilities: a.outcomes ? { a: first, b: second } : { a: second, b: first } }),
  };
}
