import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { Budget, type Resource } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { coverageByModel, nameRemaining, sum, type Grading, type ModelCoverage } from '../coverage.js';
import { listFaults, type FaultList } from '../models/fault-list.js';
import { faultName } from '../models/fault-names.js';
import type { FaultModel } from '../models/fault.js';
import { modelsNamed } from '../models/model-table.js';
import { subjectOf, type FaultOptions, type Subject } from '../subject.js';
import { contentsOf, type FaultTable } from '../table/fault-table.js';
import { inputFaults } from './constructive.js';
import { TestGenerator } from './generator.js';
import { MINIMUM_SOLVERS, type MinimumSolver } from './minimal.js';
import type { KnownRows } from './search.js';
import { STRATEGIES, type Strategy } from './strategies.js';
import { gradeFinalSet, resourceOf } from './wrap-up.js';

export interface AtpgOptions extends FaultOptions {
  /** By default `auto`. */
  readonly strategy?: Strategy;
  /** Goes on until the set is proved to be the smallest, or the time is out. */
  readonly minimal?: boolean;
  /** What `minimal` uses. By default `auto`. */
  readonly solver?: MinimumSolver;
  /** Results repeat for a given seed, unless a limit cuts the search short. By default 1. */
  readonly seed?: number;
  /** A table of this circuit, for these models in this mode, which saves building one. */
  readonly table?: FaultTable;
}

/** A test set. Every fault is detected, untestable or aborted. */
export interface TestSet {
  readonly faults: bigint;
  /** Counted by simulating the final set. */
  readonly detected: bigint;
  /** Proved to have no test. */
  readonly untestable: bigint;
  readonly aborted: bigint;
  /** A 0 or 1 for each line, constants included. */
  readonly tests: readonly string[];
  /** No set that detects every testable fault is smaller. */
  readonly lowerBound: number;
  /** Whether nothing was aborted, and the set is as small as the bound. */
  readonly minimal: boolean;
  /** Of the faults held by class, this names at most 10,000. */
  readonly untestableFaults: readonly string[];
  /** At most 10,000. */
  readonly abortedFaults: readonly string[];
  readonly models: readonly ModelCoverage[];
  /** Entry k counts the faults that tests 0 to k detect together. */
  readonly curve: readonly bigint[];
  /** How many of the tests were added because a baseline strategy had missed faults. */
  readonly added: number;
  /** Where the detecting sets came from; null if a baseline needed none. */
  readonly engine: 'bits' | 'bdd' | 'sat' | null;
  /** What ran out, if the search was cut short. */
  readonly stopped: Resource | null;
}

/** The search leaves this share of the time for simulating the final set. */
const GRADING_SHARE = 0.05;

/** Naming millions of faults after the time has run out would take seconds. */
const MAX_ABORTED_NAMES = 10_000;

type Verdicts = Pick<TestSet, 'untestable' | 'aborted' | 'untestableFaults' | 'abortedFaults'>;

function judgeMissed(
  circuit: Circuit,
  list: FaultList,
  { firsts, tracker }: Grading,
  generator: TestGenerator,
): Verdicts {
  const wrong = list.faults.find((fault, i) => firsts[i] >= 0 && generator.isUntestable(fault));
  if (wrong) throw new Error(`${faultName(circuit, wrong)} was called untestable, but a test detects it`);
  const left = tracker.counts();
  const missed = (proved: boolean, most: number): [bigint, string[]] => {
    const faults = list.faults.filter(
      (fault, i) => firsts[i] < 0 && generator.isUntestable(fault) === proved,
    );
    const classes = tracker.open.filter((index) => generator.isClosed(index) === proved);
    return [
      BigInt(faults.length) + sum(classes.map((index) => left[index])),
      faults
        .slice(0, most)
        .map((fault) => faultName(circuit, fault))
        .concat(nameRemaining(circuit, tracker, classes))
        .slice(0, most),
    ];
  };
  const [[untestable, untestableFaults], [aborted, abortedFaults]] = [
    missed(true, Infinity),
    missed(false, MAX_ABORTED_NAMES),
  ];
  return { untestable, aborted, untestableFaults, abortedFaults };
}

/** {@link generateTests} for a fault list of the caller's own. */
export async function generateFor(
  subject: Subject,
  list: FaultList,
  options: Omit<AtpgOptions, 'table'>,
  budget: Budget,
  rows?: KnownRows,
): Promise<TestSet> {
  const {
    strategy = 'auto',
    minimal,
    solver = 'auto',
    seed = 1,
    onProgress: report = (): void => {},
  } = options;
  if (!Object.hasOwn(STRATEGIES, strategy)) throw new InputError(`unknown strategy '${strategy}'`);
  if (!MINIMUM_SOLVERS.includes(solver)) throw new InputError(`unknown solver '${solver}'`);
  const searching = budget.part({ timeout: (1 - GRADING_SHARE) * budget.secondsLeft });
  const generator = new TestGenerator(
    { subject, budget: searching, random: new Random(seed), report },
    list,
    rows,
  );
  let stopped: Resource | null = null;
  try {
    await generator.run(strategy, minimal ? solver : undefined);
  } catch (error) {
    stopped = resourceOf(error);
  }
  const { tests, added, engine = null } = generator;
  const grading = gradeFinalSet(subject, list, tests, budget, options);
  const models = coverageByModel(list, options.models, grading);
  const detected = sum(models.map((model) => model.detected));
  const lowerBound = Math.max(generator.lowerBound, Number(detected > 0n));
  const verdicts = judgeMissed(subject.circuit, list, grading, generator);
  return {
    faults: sum(models.map((model) => model.faults)),
    detected,
    ...verdicts,
    tests,
    lowerBound,
    minimal: verdicts.aborted === 0n && tests.length === lowerBound,
    models,
    curve: grading.curve,
    added,
    engine,
    stopped,
  };
}

/**
 * Generates a small set of tests that detects every testable fault. When a limit runs out it returns
 * the best set so far.
 * @throws InputError if the circuit does not fit the models, or `options.table` is for something else.
 */
export async function generateTests(circuit: Circuit, options: AtpgOptions): Promise<TestSet> {
  const budget = new Budget(options);
  const models: FaultModel[] = modelsNamed(options.models);
  options.table?.checkMadeFor(circuit, options);
  const atInputs = options.strategy === 'input-codes';
  const contents = options.table && !atInputs ? contentsOf(options.table) : undefined;
  const list = contents?.list ?? (atInputs ? inputFaults : listFaults)(circuit, models, budget);
  return generateFor(subjectOf(circuit, options), list, { ...options, models }, budget, contents?.rows);
}
