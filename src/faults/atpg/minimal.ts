import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { loadIlp } from '../../solvers/ilp.js';
import { loadSat } from '../../solvers/sat.js';
import { coverOfSize } from '../cover/exhaustive.js';
import { minimumCover } from '../cover/minimum.js';
import type { Detector } from '../simulation/detector.js';
import { mayEntangleUnseen } from '../subject.js';
import type { MergedTable } from '../table/set-store.js';
import { Copies } from './copies.js';
import type { Search } from './search.js';
import type { Setting } from './setting.js';
import type { Targets } from './targets.js';

/** What proves a minimum. `auto` takes ILP if there is a table, after cheaper tries at a very small set. */
export type MinimumSolver = 'auto' | 'ilp' | 'sat';

export const MINIMUM_SOLVERS: readonly MinimumSolver[] = ['auto', 'ilp', 'sat'];

/** Missed targets that join the formula after each model. Most targets are met without being asked for. */
const TARGETS_PER_ROUND = 32;

/** The solver keeps what it has learnt between calls, and a signal can be seen between them. */
const CONFLICTS_PER_BREATH = 10_000;

/** A set of the size asked for, a proof that there is none, or neither. */
type Outcome = string[] | 'none' | 'open';

/** A set of tests, and a bound on its size, that are to meet. */
type Bounds = Pick<Search, 'tests' | 'lowerBound' | 'isSettled' | 'offer' | 'raiseBound'> &
  Omit<Setting, 'random'>;

/** Zhang, Frehse, Wille and Drechsler's encoding: copies of the circuit, and a clause for each fault. */
async function testsIn(
  copies: Copies,
  targets: Targets,
  budget: Budget,
  maxConflicts: number,
): Promise<Outcome> {
  const require = (target: number, among: readonly Detector[]): void => {
    const fault = targets.faults[target];
    copies.requireOne(
      among.map((copy) => copy.detect(fault)),
      fault,
    );
  };
  // The copies are interchangeable, so each exclusive target may be given one of its own.
  targets.exclusive.forEach((target, copy) => require(target, [copies.detectors[copy]]));
  for (;;) {
    let found: boolean | undefined;
    for (let spent = 0; found === undefined && spent < maxConflicts; spent += CONFLICTS_PER_BREATH) {
      await budget.breathe();
      found = copies.sat.solve([], CONFLICTS_PER_BREATH);
    }
    if (!found) return found === false ? 'none' : 'open';
    const tests = copies.tests();
    const missed = tests.reduce((open, test) => targets.missedBy(test, open), targets.hardestFirst);
    if (missed.length === 0) return tests;
    for (const target of missed.slice(0, TARGETS_PER_ROUND)) require(target, copies.detectors);
  }
}

/** Asks for a set as small as the lower bound, and raises that, until it is settled or `find` gives up. */
async function climb(search: Bounds, find: (size: number) => Outcome | Promise<Outcome>): Promise<void> {
  while (!search.isSettled) {
    const size = search.lowerBound;
    search.report({ stage: `looking for ${size} tests in place of ${search.tests.length}` });
    await search.budget.breathe();
    const tests = await find(size);
    if (tests === 'open') return;
    if (tests === 'none') search.raiseBound(size + 1);
    else search.offer(tests);
  }
}

/** {@link climb} with one copy of the circuit for each test. */
export async function climbBySat(
  search: Bounds,
  find: (copies: Copies) => Outcome | Promise<Outcome>,
): Promise<void> {
  const createSolver = await loadSat();
  await climb(search, async (size) => {
    const copies = new Copies(search.subject, size, createSolver, search.budget);
    try {
      return await find(copies);
    } finally {
      copies.sat.dispose();
    }
  });
}

function minimiseBySat(search: Search, targets: Targets, maxConflicts = Infinity): Promise<void> {
  return climbBySat(search, (copies) => testsIn(copies, targets, search.budget, maxConflicts));
}

/** Few tests suffice where faults are easy, and there the relaxation that guides ILP is at its weakest. */
const FEW_TESTS = 6;
/** What SAT may spend on such a set before ILP takes over: some seconds. */
const FEW_TESTS_CONFLICTS = 50_000;

async function minimiseFew(
  search: Search,
  targets: Targets,
  { matrix, pattern }: MergedTable,
): Promise<void> {
  const { subject, budget } = search;
  await climb(search, (size) => {
    const cover = coverOfSize(matrix, size, budget);
    return typeof cover === 'string' ? cover : cover.map((column) => pattern(column));
  });
  if (!search.isSettled && !mayEntangleUnseen(subject))
    await minimiseBySat(search, targets, FEW_TESTS_CONFLICTS);
}

/** Closes the gap between a search's best set and its lower bound. */
export async function minimise(search: Search, solver: MinimumSolver): Promise<void> {
  if (search.isSettled) return;
  const targets = await search.targets();
  if (search.isSettled) return;
  const table = solver === 'sat' ? undefined : targets.table();
  if (!table && solver === 'ilp')
    throw new InputError(
      'the ilp solver needs a fault table with few enough columns, and there is none; use sat',
    );
  if (!table) return minimiseBySat(search, targets);
  if (solver === 'auto' && search.tests.length <= FEW_TESTS) await minimiseFew(search, targets, table);
  if (search.isSettled) return;
  search.report({ stage: `looking for fewer than ${search.tests.length} tests` });
  await search.budget.breathe();
  minimumCover(table.matrix, await loadIlp(), {
    budget: search.budget,
    known: search.tests.length,
    onCover: (columns) => search.offer(columns.map((column) => table.pattern(column))),
    onBound: (bound) => search.raiseBound(bound),
  });
}
