// Why a pair differs: options under which it is proved equivalent, the most telling first.
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { InputError } from '../../base/input-error.js';
import { logicOf } from '../../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { sidesOf, statesPhases } from '../../problem/comparison.js';
import { matchDesigns, type MatchedPair } from '../../problem/matching.js';
import type { ProblemOptions } from '../../problem/options.js';
import type { Problem, Witness } from '../../problem/problem.js';
import { decide, provePremises } from '../decide.js';
import {
  dirtyAncillas,
  garbageByLabels,
  otherMaps,
  PHASE,
  UNMEASURED,
  zeroInput,
  type Cause,
} from './causes.js';
import { hasAmplitudes } from './permutation.js';
import type { Circuit } from '../../circuit/circuit.js';
import { formulaCauses } from './formula-causes.js';

/** With amplitudes a wrong guess can be slow to refute, so one guess gets only this share of the time left. */
const QUANTUM_SHARE = 0.75;

/** At most one cause of each kind. */
interface Guess {
  readonly garbage?: Cause;
  readonly map?: Cause;
  /** What makes the question weaker than the one that was asked. */
  readonly weaker?: Cause;
}

/** A guess at the matching that did not hold, or none at all. */
interface Miss {
  readonly guess: Guess;
  readonly problem: Problem;
  readonly witness?: Witness;
}

/** Options that are proved to make a pair equivalent, once they are added to those given. */
interface Hint {
  readonly options: ProblemOptions;
  readonly flags: string;
  readonly sentence: string;
}

function both(first: Cause, second: Cause): Cause {
  const [flags, words] = [`${first.flags} ${second.flags}`, `${first.words}, ${second.words}`];
  return { options: { ...first.options, ...second.options }, flags, words };
}

function hintFor({ garbage, map, weaker }: Guess): Hint {
  const causes = [garbage, map, weaker].filter((cause) => cause !== undefined);
  const parts = weaker
    ? [garbage?.words, map && `${map.words},`, weaker.words]
    : [garbage?.words, 'they are equivalent', map?.words];
  return {
    options: causes.reduce((all, { options }) => ({ ...all, ...options }), {}),
    flags: causes.map(({ flags }) => flags).join(' '),
    sentence: parts.filter(Boolean).join(' '),
  };
}

/** The weaker comparisons that the witness does not refute as well. */
function weakenings({ guess, problem, witness }: Miss, options: ProblemOptions): Cause[] {
  const { comparison, guardsGarbage, ends } = problem;
  const canWeaken = statesPhases(problem) && (comparison === 'state' || guardsGarbage);
  const outputsDiffer = witness?.kind === 'input';
  const allBits =
    !ends?.includes('measured') && sidesOf(problem).every(({ steps }) => logicOf(steps) === 'boolean');
  // No witness rules out `measured`, so it is not tried on top of every blind guess.
  const isBlind = guess.map?.options.map === 'reverse' && outputsDiffer;
  return [
    ...(canWeaken && !outputsDiffer ? [PHASE] : []),
    ...(ends?.includes('clean') && !options.ancillas ? [dirtyAncillas(options)] : []),
    ...(canWeaken && !isBlind && !(outputsDiffer && allBits) ? [UNMEASURED] : []),
  ];
}

/** Tries guesses on one pair, within one budget. */
class Search {
  /** The most telling hint that is proved so far. */
  best: Hint | undefined;

  constructor(
    private readonly designs: readonly [AnyDesign, AnyDesign | undefined],
    private readonly options: ProblemOptions,
    private readonly budget: Budget,
  ) {}

  /**
   * Another matching answers the question that was asked, so it tells most. Then come the weaker
   * comparisons, first under the given matching, and last the all-zero input.
   */
  async run(pair: MatchedPair, witness: Witness): Promise<void> {
    const given: Miss = { guess: {}, problem: pair.problem, witness };
    // This one is so likely that the others must not use up its time.
    if (witness.kind === 'phase') await this.weaken([given]);
    // With deferred measurements it is a lost correction, and each other guess would defer them anew.
    if (this.best && pair.problem.deferred) return;
    const misses = witness.kind === 'phase' ? [] : [given];
    for await (const guess of this.matchings(pair)) {
      const outcome = await this.attempt(guess);
      if (outcome === 'proved') return;
      if (outcome) misses.push(outcome);
    }
    if (this.best || (await this.weaken(misses))) return;
    if (pair.formula) {
      const { dirt } = formulaCauses(this.designs[0] as Circuit, pair, this.options);
      for (const { guess } of dirt ? misses : [])
        if ((await this.attempt({ ...guess, weaker: dirt })) === 'proved') return;
      return;
    }
    const differsOnZeros = witness.kind === 'input' && !witness.input.includes(1);
    const weaker =
      differsOnZeros || this.options.assume !== undefined
        ? undefined
        : zeroInput(this.designs as readonly AnyDesign[], pair);
    if (weaker) await this.attempt({ weaker });
  }

  private async *matchings(pair: MatchedPair): AsyncGenerator<Guess> {
    const { options, budget } = this;
    if (pair.formula) return yield* this.restatements(pair);
    const designs = this.designs as readonly AnyDesign[];
    const garbage =
      options.garbage === undefined ? garbageByLabels(designs, options.names ?? ['A', 'B']) : undefined;
    if (garbage) yield { garbage };
    if (options.map !== undefined) return;
    for await (const map of otherMaps(pair, budget)) yield { map };
    const relabelled = garbage && this.match({ garbage });
    if (relabelled) for await (const map of otherMaps(relabelled, budget)) yield { garbage, map };
  }

  private *restatements(pair: MatchedPair): Generator<Guess> {
    const { ancillas, order } = formulaCauses(this.designs[0] as Circuit, pair, this.options);
    if (ancillas) yield { map: ancillas };
    if (order) yield { map: order };
    if (ancillas && order) yield { map: both(order, ancillas) };
  }

  private async weaken(misses: readonly Miss[]): Promise<boolean> {
    for (const miss of misses)
      for (const weaker of weakenings(miss, this.options))
        if ((await this.attempt({ ...miss.guess, weaker })) === 'proved') return true;
    return false;
  }

  /** Undefined if the guess does not fit the interfaces at all. */
  private match(guess: Guess): MatchedPair | undefined {
    this.budget.poll();
    try {
      return matchDesigns(...this.designs, { ...this.options, ...hintFor(guess).options }, this.budget);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** A guess may leave no input that meets the assumption, and would then prove anything. */
  private async holdsUp({ premises }: MatchedPair): Promise<boolean> {
    try {
      await provePremises(premises, { budget: this.budget });
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private async attempt(guess: Guess): Promise<'proved' | Miss | undefined> {
    const pair = this.match(guess);
    if (!pair || !(await this.holdsUp(pair))) return undefined;
    const { problem } = pair;
    const share = hasAmplitudes(problem) ? QUANTUM_SHARE : 1;
    const budget = this.budget.part({ timeout: share * this.budget.secondsLeft });
    const decision = await decide(problem, { budget });
    if (decision.verdict === 'unknown') return { guess, problem };
    if (decision.verdict === 'not-equivalent') return { guess, problem, witness: decision.witness };
    this.best = hintFor(guess);
    return 'proved';
  }
}

/** The most telling cause of a difference that is proved to be this one's, if the budget reaches that far. */
export async function findHint(
  designs: readonly [AnyDesign, AnyDesign | undefined],
  pair: MatchedPair,
  witness: Witness,
  options: ProblemOptions,
  budget: Budget,
): Promise<{ readonly hints: string[]; readonly hintOptions?: ProblemOptions }> {
  const search = new Search(designs, options, budget);
  try {
    await search.run(pair, witness);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
  }
  const { best } = search;
  return best ? { hints: [`${best.sentence} (${best.flags})`], hintOptions: best.options } : { hints: [] };
}
