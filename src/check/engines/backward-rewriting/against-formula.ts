import type { Summand } from '../../../encode/weighted-sum.js';
import { Xag } from '../../../encode/xag.js';
import { wordsOf } from '../../../problem/comparison.js';
import { onOutputs } from '../../../problem/direct.js';
import type { Problem } from '../../../problem/problem.js';
import { differsOn, EQUIVALENT, unknown, type Engine, type Outcome } from '../../outcome.js';
import { replay } from '../simulation/four-valued.js';
import { Formula } from './formula.js';
import { guardedOutputs } from './guarded-state.js';
import type { Polynomial } from './polynomial.js';
import { termLimit, WordProver } from './word-prover.js';

/** A polynomial is not 0 where just the variables of a shortest term are 1. That input may not be cared for. */
function refutedBy(remainder: Polynomial, problem: Problem): Outcome | undefined {
  const shortest = remainder.reduce((x, y) => (y.variables.length < x.variables.length ? y : x));
  const input = new Uint8Array(problem.inputCount);
  for (const node of shortest.variables) input[node - 1] = 1;
  return replay(problem, input)?.some(({ differs }) => differs) ? differsOn(input) : undefined;
}

/**
 * For a Boolean circuit against an expectation without a phase. It rewrites the circuit's outputs to the formula's
 * own polynomial, so no second multiplier is involved, and hands the other outputs on.
 */
export const byRewritingToFormula: Engine = async (problem, { budget, log, solve }) => {
  const words = wordsOf(problem);
  if (!words) return unknown('there is no formula');
  const xag = new Xag(problem.inputCount, budget);
  const formula = new Formula(xag, words);
  const proved = new Set<number>();
  for (const { outputs, edges, term } of formula.claims(guardedOutputs(xag, problem.a))) {
    const expected = formula.summandsOf(term, edges.length);
    if (!expected) continue;
    const difference = [...expected, ...edges.map((edge, place): Summand => [edge, -1n << BigInt(place)])];
    const prover = new WordProver(
      xag,
      edges,
      expected.map(([edge]) => edge),
    );
    const remainder = prover.inInputs(
      difference,
      edges.length,
      termLimit(edges.length) + 2 * expected.length,
    );
    if (remainder?.length === 0) for (const output of outputs) proved.add(output);
    const refuted = remainder?.length ? refutedBy(remainder, problem) : undefined;
    if (refuted) return refuted;
  }
  if (proved.size === 0) return unknown('no number is proved');
  log(`${proved.size} outputs are proved as parts of numbers`);
  const open = [...problem.a.outputs.keys()].filter((output) => !proved.has(output));
  if (open.length === 0) return EQUIVALENT;
  const decision = await solve(onOutputs({ ...problem, comparison: 'function' }, open), 'four-valued');
  return { ...decision, engine: 'words' };
};
