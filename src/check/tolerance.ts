// `--tolerance`: a difference counts only if it is proved to be larger, and its absence only if it is proved smaller.
import { replayWitness } from '../audit/replay.js';
import type { InputWitness } from '../audit/finding.js';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { logicOf } from '../circuit/steps.js';
import { OPERATOR_TOLERANCE, SPLIT_LOSSES } from '../numbers/tolerances.js';
import { comparedAs, isDirect, sidesOf } from '../problem/comparison.js';
import { onAllLines, withSeenStepsOnly } from '../problem/direct.js';
import { isSide, type Comparison, type Problem, type Witness } from '../problem/problem.js';
import { makeComparison, type Verdict } from './comparisons.js';
import { distanceOf, fusedPair, stretchFor } from './engines/dense-blocks/distance.js';
import { FEW_LEGS, mostLegsFor } from './engines/dense-blocks/engine.js';
import { sampleInputs } from './engines/states/random-stimuli.js';
import { unknown } from './outcome.js';
import { attempt, type DecideOptions } from './portfolio/attempt.js';
import { runOn } from './portfolio/policy.js';

/** So many more inputs are tried for one on which the sides are further apart. */
const INPUTS = 32;
/** How long the question without a tolerance may take before a bound is looked for. Its answer can be exact. */
const GLANCE_SECONDS = 0.3;
/** What a split may lose, as shares of the tolerance. The tightest that keeps the blocks small gives the best bound. */
const LOSSES = [1e-6, 1e-4, 1e-3, 1e-2, 1e-1];

/** Rounds a bound up to three digits. */
function roundedUp(bound: number): number {
  const near = Number(bound.toPrecision(3));
  return near >= bound ? near : Number((near + 10 ** (Math.floor(Math.log10(near)) - 2)).toPrecision(3));
}

/** The ways to a verdict on one problem. Each gives undefined if it reaches none. */
class Judge {
  private readonly tolerance: number;
  /** What reading the files may have changed, by which every bound must clear the tolerance. */
  private readonly margin: number;
  /** As far as is known: with garbage, the strict verdict tells which it is. */
  comparison: Comparison;

  constructor(private readonly problem: Problem) {
    this.tolerance = problem.tolerance ?? 0;
    this.margin = problem.angleError ?? 0;
    this.comparison = problem.comparison;
  }

  /** From the verdict without a tolerance. */
  async byVerdict(verdict: Verdict, budget: Budget): Promise<Verdict | undefined> {
    if (verdict.verdict === 'unknown') return undefined;
    this.comparison = verdict.comparison;
    if (verdict.verdict === 'not-equivalent')
      return verdict.witness.kind !== 'stretch' && (await this.isBeyond(verdict.witness, budget))
        ? verdict
        : undefined;
    if (verdict.exact && !this.problem.rounded) return { ...verdict, distanceBound: 0 };
    return this.tolerance >= OPERATOR_TOLERANCE
      ? { ...verdict, distanceBound: OPERATOR_TOLERANCE }
      : undefined;
  }

  async byBlocks(legs: number, budget: Budget): Promise<Verdict | undefined> {
    const { tolerance } = this;
    // While the comparison is open, only the strictest one proves and none refutes.
    const isOpen = this.problem.guardsGarbage;
    const problem = isOpen ? comparedAs(this.problem, 'state') : this.problem;
    const pair = fusedPair(problem, budget);
    const mostLegs = Math.min(legs, mostLegsFor(pair.width, budget));
    let nearestMiss = 0;
    for (const looseness of [SPLIT_LOSSES[0], ...LOSSES.map((share) => share * tolerance)]) {
      if (looseness < Math.max(SPLIT_LOSSES[0], nearestMiss)) continue;
      const work = distanceOf({
        problem,
        pair,
        reach: { looseness, mostLegs, mostError: tolerance },
        budget,
      });
      let step = work.next();
      for (; !step.done; step = work.next()) await budget.breathe();
      const proof = this.within(step.value.atMost, 'blocks');
      if (proof) return proof;
      if (step.value.atLeast > tolerance + this.margin)
        return (
          (await this.byInputs(budget, 1)) ??
          this.beyond({ ...stretchFor(problem), residue: step.value.middle }, 'blocks')
        );
      ({ nearestMiss } = step.value);
    }
    return undefined;
  }

  /** For arithmetic by Fourier transforms that have lost their finest rotations, at any width. */
  async byRestoring(options: DecideOptions): Promise<Verdict | undefined> {
    if (!isDirect(this.problem)) return undefined;
    const { byRestoringRotations } = await import('./engines/lifted.js');
    const row = { name: 'fuse', logic: 'amplitudes', load: () => byRestoringRotations } as const;
    const found = await attempt(row, runOn(this.problem, options));
    return found.verdict === 'equivalent' ? this.within(found.distanceBound as number, row.name) : undefined;
  }

  /** For gates with more controls than a block has room for. */
  async byDiagrams(budget: Budget): Promise<Verdict | undefined> {
    const { distanceBound } = await import('./engines/qmdd/distance.js');
    const bound = distanceBound(onAllLines(withSeenStepsOnly(this.asked)), budget);
    return this.within(bound, 'qmdd');
  }

  async byInputs(budget: Budget, count = INPUTS): Promise<Verdict | undefined> {
    const inputs = [...sampleInputs(this.problem, Math.max(2, count))];
    const witnesses = [
      ...inputs.map((input): InputWitness => ({ kind: 'input', input })),
      ...inputs.slice(1).map((other): InputWitness => ({ kind: 'phase', input: inputs[0], other })),
    ];
    for (const witness of witnesses) {
      const beyond = await this.isBeyond(witness, budget);
      if (beyond) return this.beyond(witness, 'states');
      if (beyond === undefined) break;
    }
    return undefined;
  }

  private get asked(): Problem {
    return comparedAs(this.problem, this.comparison);
  }

  private async isBeyond(witness: InputWitness, budget: Budget): Promise<boolean | undefined> {
    const replayed = await replayWitness(
      this.asked,
      witness,
      budget.part({ timeout: budget.secondsLeft / 4 }),
    );
    return replayed === 'too-large'
      ? undefined
      : replayed !== 'refuted' && replayed.lowerBound > this.tolerance + this.margin;
  }

  private within(bound: number, engine: string): Verdict | undefined {
    if (!(bound + this.margin <= this.tolerance)) return undefined;
    const distanceBound = Math.min(roundedUp(bound + this.margin), this.tolerance);
    return { verdict: 'equivalent', exact: false, distanceBound, engine, comparison: this.comparison };
  }

  private beyond(witness: Witness, engine: string): Verdict {
    return { verdict: 'not-equivalent', exact: false, witness, engine, comparison: this.comparison };
  }
}

/** Answers a problem that has a tolerance. */
export async function withinTolerance(problem: Problem, options: DecideOptions): Promise<Verdict> {
  const { budget, engine = 'auto' } = options;
  const judge = new Judge(problem);
  const inTime = async (
    timeout: number,
    way: (part: Budget) => Promise<Verdict | undefined>,
  ): Promise<Verdict | undefined> => {
    const found = await budget.attemptAsync({ timeout }, way);
    return found instanceof BudgetExceeded ? undefined : found;
  };
  const hasTwoCircuits = isSide(problem.b);
  const hasBounds = engine === 'auto' && sidesOf(problem).some(({ steps }) => logicOf(steps) !== 'boolean');
  const hasBlocks = hasBounds && hasTwoCircuits;
  let isSettled = false;
  const strictly = async (part: Budget): Promise<Verdict | undefined> => {
    const verdict = await makeComparison(problem, { ...options, budget: part });
    isSettled = verdict.verdict !== 'unknown';
    return judge.byVerdict(verdict, budget);
  };
  const ways: (() => Promise<Verdict | undefined> | false)[] = [
    () => hasBounds && inTime(Math.min(GLANCE_SECONDS, budget.secondsLeft / 4), strictly),
    () => hasBlocks && inTime(budget.secondsLeft / 2, (part) => judge.byBlocks(FEW_LEGS, part)),
    () =>
      hasBounds && inTime(budget.secondsLeft / 2, (part) => judge.byRestoring({ ...options, budget: part })),
    () => !isSettled && (hasBlocks ? inTime(budget.secondsLeft / 2, strictly) : strictly(budget)),
    () => judge.byInputs(budget),
    () => hasBlocks && inTime(budget.secondsLeft / 2, (part) => judge.byBlocks(Infinity, part)),
    () => hasTwoCircuits && judge.byDiagrams(budget),
  ];
  for (const way of ways) {
    const verdict = await way();
    if (verdict) return verdict;
  }
  budget.poll();
  const reason = 'the distance is proved neither to be within the tolerance nor beyond it';
  return { ...unknown(reason, 'precision'), engine, comparison: judge.comparison };
}
