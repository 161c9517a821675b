// `--tolerance`: a difference counts only if it is proved to be larger, and its absence only if it is proved smaller.
import { replayWitness } from '../audit/replay.js';
import type { InputWitness } from '../audit/finding.js';
import type { Budget } from '../base/budget.js';
import { comparedAs } from '../problem/comparison.js';
import { onAllLines, withSeenStepsOnly } from '../problem/direct.js';
import { isSide, type Problem } from '../problem/problem.js';
import type { Verdict } from './comparisons.js';
import { distanceBound } from './engines/qmdd/distance.js';
import { OPERATOR_TOLERANCE } from '../numbers/tolerances.js';
import { sampleInputs } from './engines/states/random-stimuli.js';

/** So many more inputs are tried for one on which the sides are further apart. */
const INPUTS = 32;

/** Rounds a bound up to three digits. */
function roundedUp(bound: number): number {
  const near = Number(bound.toPrecision(3));
  return near >= bound ? near : Number((near + 10 ** (Math.floor(Math.log10(near)) - 2)).toPrecision(3));
}

function* moreWitnesses(problem: Problem): Generator<InputWitness> {
  const inputs = [...sampleInputs(problem, INPUTS)];
  for (const input of inputs) yield { kind: 'input', input };
  for (const other of inputs.slice(1)) yield { kind: 'phase', input: inputs[0], other };
}

/** The verdict under the problem's tolerance, from the one without it. */
export async function withinTolerance(problem: Problem, verdict: Verdict, budget: Budget): Promise<Verdict> {
  const { tolerance = 0 } = problem;
  const { comparison } = verdict;
  if (verdict.verdict === 'equivalent' && (verdict.exact || tolerance >= OPERATOR_TOLERANCE))
    return { ...verdict, distanceBound: verdict.exact ? 0 : OPERATOR_TOLERANCE };
  const asked = comparedAs(problem, comparison);
  const isBeyond = async (witness: InputWitness): Promise<boolean | undefined> => {
    const replayed = await replayWitness(asked, witness, budget);
    return replayed === 'too-large' ? undefined : replayed !== 'refuted' && replayed.lowerBound > tolerance;
  };
  if (verdict.verdict === 'not-equivalent') {
    if (verdict.witness.kind !== 'stretch' && (await isBeyond(verdict.witness))) return verdict;
  }
  const bound = isSide(problem.b) ? distanceBound(onAllLines(withSeenStepsOnly(asked)), budget) : Infinity;
  if (bound <= tolerance) {
    const distanceBound = Math.min(roundedUp(bound), tolerance);
    return { verdict: 'equivalent', exact: false, distanceBound, engine: 'qmdd', comparison };
  }
  for (const witness of verdict.verdict === 'equivalent' ? [] : moreWitnesses(asked)) {
    const beyond = await isBeyond(witness);
    if (beyond) return { verdict: 'not-equivalent', exact: false, witness, engine: 'states', comparison };
    if (beyond === undefined) break;
  }
  const reason = 'the distance is proved neither to be within the tolerance nor beyond it';
  return { verdict: 'unknown', cause: 'precision', reason, engine: verdict.engine, comparison };
}
