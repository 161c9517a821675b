import { bitLength } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { OnProgress } from '../../base/job.js';
import { range } from '../../base/range.js';
import type { Random } from '../../base/random.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import { loadIlp } from '../../solvers/ilp.js';
import type { Copies } from '../atpg/copies.js';
import { climbBySat, type MinimumSolver } from '../atpg/minimal.js';
import { smallCover } from '../cover/local-search.js';
import { minimumCover } from '../cover/minimum.js';
import type { Fault } from '../models/fault.js';
import { someInputs } from '../some-inputs.js';
import type { Subject } from '../subject.js';
import { MAX_ENUMERATED, type Equivalence } from './equivalence.js';
import { confusedPairs, PairCover } from './pair-cover.js';
import { difference } from './pair-prover.js';
import type { Responder } from './responder.js';
import type { Suspect } from './suspect.js';

/** Classes × inputs up to which every input is a candidate: 32 MiB of rows. */
const MAX_CELLS = 2 ** 28;
/** Covers tried. Each learns the pairs that the one before confused, and few new ones come up after these. */
const MAX_ROUNDS = 30;
/** The search ends after this many rounds in a row without a smaller cover. */
const PATIENCE = 3;
/** From 0.03 to 0.4, hwb7_61 and ham15_107 get sets of one size: the pairs learnt matter more than the swaps. */
const EFFORT_PER_ROUND = 0.1;
/** No round starts after this many simulated steps: some ten seconds. */
const MAX_WORK = 1e9;
/** Inputs to choose from, beside the tests, in a wide V/V+ circuit. Each may cost every pair two state vectors. */
const V_CHOICE = 16;
/** Confused pairs that join the formula after each model. */
const PAIRS_PER_MODEL = 32;

/** Patterns near some tests: each is one of them with a stretch of another, or with a driven line inverted. */
function variantsOf(tests: readonly string[], count: number, random: Random): string[] {
  const pick = (): string => tests[random.below(tests.length)];
  return range(count - Math.min(tests.length, count / 2)).map((i) => {
    const [test, other] = [pick(), pick()];
    if (i % 2)
      return [...test]
        .map((bit, k) => (bit !== other[k] && random.below(test.length) < 4 ? other[k] : bit))
        .join('');
    const [from, to] = [0, 1].map(() => random.below(test.length + 1)).sort((a, b) => a - b);
    return test.slice(0, from) + other.slice(from, to) + test.slice(to);
  });
}

/** Looks for a small set of tests that tells all classes apart. It can be read after a timeout. */
export class DiagnosticSearch {
  /** The smallest such set so far. */
  tests: readonly string[];
  lowerBound: number;
  readonly subject: Subject;
  readonly budget: Budget;
  private readonly firsts: readonly Suspect[];
  private cover: PairCover | undefined;

  /** @param detecting Tests that detect every class, and how many are needed for that alone. */
  constructor(
    private readonly responder: Responder,
    private readonly equivalence: Equivalence,
    private readonly detecting: { readonly tests: readonly string[]; readonly lowerBound: number },
    readonly report: OnProgress = (): void => {},
  ) {
    this.subject = responder.subject;
    this.budget = responder.budget;
    const { observed, fourValued } = this.subject;
    this.firsts = equivalence.classes.map(([first]) => first);
    this.tests = equivalence.separators;
    // The responses must have enough bits to number the classes.
    const bits = bitLength(this.firsts.length - 1);
    this.lowerBound = Math.max(
      detecting.lowerBound,
      fourValued || bits === 0 ? 0 : Math.ceil(bits / observed.length),
    );
  }

  private get hasAllInputs(): boolean {
    const inputs = this.subject.inputs.length;
    return inputs <= MAX_ENUMERATED && this.firsts.length * 2 ** inputs <= MAX_CELLS;
  }

  get isSettled(): boolean {
    return this.tests.length <= this.lowerBound;
  }

  /** Extends the detecting tests, then covers afresh by local search with the pairs learnt so far. */
  async shrink(random: Random): Promise<void> {
    if (this.isSettled) return;
    const { responder, subject, budget, detecting, lowerBound, hasAllInputs } = this;
    const choice = subject.fourValued ? V_CHOICE : BLOCK_PATTERNS;
    const others = someInputs(subject, hasAllInputs ? Infinity : choice, random);
    const cover = (this.cover = new PairCover(responder, this.firsts));
    cover.chooseFrom([...detecting.tests, ...this.equivalence.separators, ...others]);
    let latest = cover.complete(detecting.tests);
    this.offer(latest);
    for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < PATIENCE; round++) {
      if (this.isSettled || responder.work > MAX_WORK) return;
      await budget.breathe();
      this.report({ stage: `dropping tests from ${this.tests.length}` });
      if (!hasAllInputs) cover.chooseFrom([...latest, ...variantsOf(latest, choice, random)]);
      const start = cover.columnsOf(latest);
      const columns = smallCover(cover.matrix, {
        budget,
        random,
        lowerBound,
        start,
        effort: EFFORT_PER_ROUND,
      });
      idle = columns.length < latest.length ? 0 : idle + 1;
      if (idle > 0) continue;
      const completed = cover.complete(cover.patternsOf(columns));
      if (completed.length <= latest.length) latest = completed;
      this.offer(latest);
    }
  }

  /** A minimum for some pairs bounds that for all. The pairs that it confuses join the next round. */
  async minimise(solver: MinimumSolver): Promise<void> {
    const { cover, budget } = this;
    if (this.isSettled) return;
    if (!cover || !this.hasAllInputs || solver === 'sat')
      return climbBySat(this, (copies) => this.testsIn(copies));
    const ilp = await loadIlp();
    while (!this.isSettled) {
      await budget.breathe();
      this.report({ stage: `looking for fewer than ${this.tests.length} tests` });
      minimumCover(cover.matrix, ilp, {
        budget,
        known: this.tests.length,
        onCover: (columns) => this.offer(cover.complete(cover.patternsOf(columns))),
        onBound: (bound) => this.raiseBound(bound),
      });
    }
  }

  offer(tests: readonly string[]): void {
    if (tests.length < this.tests.length) this.tests = tests;
  }

  raiseBound(bound: number): void {
    this.lowerBound = Math.max(this.lowerBound, Math.min(bound, this.tests.length));
  }

  /** Adds a clause for each pair that some model has confused. */
  private testsIn(copies: Copies): string[] | 'none' {
    const { subject } = this;
    while (copies.sat.solve([])) {
      const tests = copies.tests();
      const pairs = confusedPairs(this.responder, this.firsts, tests);
      if (pairs.length === 0) return tests;
      for (const pair of pairs.slice(0, PAIRS_PER_MODEL)) {
        const differences = copies.detectors.map((copy) => difference(copies.xag, copy, subject, pair));
        copies.requireOne(differences, pair.findLast(Boolean) as Fault);
      }
    }
    return 'none';
  }
}
