import { FALSE, orAll } from '../../encode/algebra.js';
import { ClauseEncoder } from '../../encode/clauses.js';
import { Xag } from '../../encode/xag.js';
import { loadIlp } from '../../solvers/ilp.js';
import { loadSat, type SatSolver } from '../../solvers/sat.js';
import { minimumCover } from '../cover/minimum.js';
import { range } from '../cover/reduce.js';
import { faultName } from '../models/fault-names.js';
import { Detector } from '../simulation/detector.js';
import { patternWith } from '../subject.js';
import { EntanglingFault } from '../table/detecting-sets.js';
import type { Search } from './search.js';
import type { Targets } from './targets.js';

/** What proves a minimum. `auto` takes ILP where the table's inputs can be merged into few enough columns. */
export type MinimumSolver = 'auto' | 'ilp' | 'sat';

/** Missed targets that join the formula after each model. Most targets are met without being asked for. */
const TARGETS_PER_ROUND = 32;

/** Zhang, Frehse, Wille and Drechsler's encoding: `size` copies of the circuit, and a clause for each fault. */
function testsOfSize(
  search: Search,
  targets: Targets,
  size: number,
  solver: SatSolver,
): string[] | undefined {
  const { subject, budget } = search;
  const { lines } = subject.steps;
  const xag = new Xag(size * lines, budget);
  const encoder = new ClauseEncoder(xag, solver);
  const copies = range(size).map(
    (copy) => new Detector(xag, subject, (line) => xag.variable(copy * lines + line), budget),
  );
  const require = (target: number, among: readonly Detector[]): void => {
    const fault = targets.faults[target];
    const detections = among.map((copy) => copy.detect(fault));
    if (
      orAll(
        xag,
        detections.map(({ unsure }) => unsure),
      ) !== FALSE
    ) {
      throw new EntanglingFault(faultName(subject.circuit, fault));
    }
    solver.addClause(detections.map(({ detected }) => encoder.literal(detected)));
  };
  // The copies are interchangeable, so each exclusive target may be given one of its own.
  targets.exclusive.forEach((target, copy) => require(target, [copies[copy]]));
  while (solver.solve()) {
    const tests = range(size).map((copy) =>
      patternWith(subject, (input) => {
        const literal = encoder.known(xag.variable(copy * lines + subject.inputs[input]));
        return Number(literal !== 0 && solver.value(literal));
      }),
    );
    const missed = tests.reduce((open, test) => targets.missedBy(test, open), targets.hardestFirst);
    if (missed.length === 0) return tests;
    for (const target of missed.slice(0, TARGETS_PER_ROUND)) require(target, copies);
  }
  return undefined;
}

async function minimiseBySat(search: Search, targets: Targets): Promise<void> {
  const createSolver = await loadSat();
  while (!search.isSettled) {
    const size = search.lowerBound;
    search.report({ stage: `looking for ${size} tests in place of ${search.tests.length}` });
    const solver = createSolver(search.budget);
    try {
      const tests = testsOfSize(search, targets, size, solver);
      if (tests) search.offer(tests);
      else search.raiseBound(size + 1);
    } finally {
      solver.dispose();
    }
  }
}

/** Closes the gap between a search's best set and its lower bound. */
export async function minimise(search: Search, solver: MinimumSolver): Promise<void> {
  if (search.isSettled) return;
  const targets = await search.targets();
  const table = solver === 'sat' ? undefined : targets.table();
  if (!table) return minimiseBySat(search, targets);
  search.report({ stage: `looking for fewer than ${search.tests.length} tests` });
  minimumCover(table.matrix, await loadIlp(), {
    budget: search.budget,
    known: search.tests.length,
    onCover: (columns) => search.offer(columns.map((column) => table.pattern(column))),
    onBound: (bound) => search.raiseBound(bound),
  });
}
