import { bitLength } from '../../base/bits.js';
import type { FaultList } from '../models/fault-list.js';
import type { Fault } from '../models/fault.js';
import { firstDetections } from '../simulation/fault-simulator.js';
import { observesAll, type Subject } from '../subject.js';
import { ClassClosure } from './classes.js';
import { testInOrder } from './covering.js';
import { minimise, type MinimumSolver } from './minimal.js';
import { Search, type KnownRows } from './search.js';
import type { Setting } from './setting.js';
import { STRATEGIES, type Strategy } from './strategies.js';

/** Where every error shows, some test must give each two driven lines different values. */
function bridgeBound(subject: Subject, { faults, classes }: FaultList): number {
  const bridged = [faults, classes].some((some) => some.some(({ model }) => model === 'bridging'));
  return bridged && observesAll(subject) ? bitLength(Math.max(0, subject.inputs.length - 1)) : 0;
}

/** Takes a fault list through a strategy, completion and minimisation. It can be read after a timeout. */
export class TestGenerator {
  /** Tests that completion added to those of the strategy. */
  added = 0;
  /** The first search holds what is known of the listed faults. Later ones also have members of classes. */
  private readonly searches: Search[];
  private closure: ClassClosure | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly list: FaultList,
    rows?: KnownRows,
  ) {
    this.searches = [new Search(setting, list.faults, rows)];
    this.searches[0].raiseBound(bridgeBound(setting.subject, list));
  }

  get tests(): readonly string[] {
    return this.closure?.tests ?? this.searches[0].tests;
  }

  get lowerBound(): number {
    return Math.max(...this.searches.map((search) => search.lowerBound));
  }

  get engine(): Search['engine'] {
    return this.searches[0].engine;
  }

  isUntestable(fault: Fault): boolean {
    return this.searches[0].untestable.has(fault);
  }

  /** Whether the members of a class that the tests miss are all proved untestable. */
  isClosed(index: number): boolean {
    return this.closure?.proved.has(index) ?? false;
  }

  async run(strategy: Strategy, solver: MinimumSolver | undefined): Promise<void> {
    const [search] = this.searches;
    try {
      await STRATEGIES[strategy](search);
      if (!search.isComplete) await this.complete(search);
      if (this.list.classes.length === 0) return solver && (await minimise(search, solver));
      this.closure = new ClassClosure(search, this.list.classes, search.tests);
      await this.closure.run();
      if (solver) await this.minimiseWithClasses(solver, this.closure);
    } finally {
      for (const each of this.searches) each.dispose();
    }
  }

  /** Adds tests for the testable faults that a search's drafts miss. */
  private async complete(search: Search): Promise<void> {
    const { subject, budget } = search;
    const drafts = search.tests;
    if (!firstDetections(subject, search.faults, drafts, budget).includes(-1)) {
      search.raiseBound(Math.min(1, search.faults.length));
      return search.offer(drafts);
    }
    const targets = await search.targets();
    const firsts = firstDetections(subject, targets.faults, drafts, budget);
    const { tests } = await testInOrder(
      search,
      targets,
      targets.hardestFirst.filter((target) => firsts[target] < 0),
    );
    this.added = tests.length;
    search.offer([...drafts, ...tests]);
  }

  /** A minimum for some members bounds that for all. The members that it misses join the next round. */
  private async minimiseWithClasses(solver: MinimumSolver, first: ClassClosure): Promise<void> {
    let [best, latest] = [first, first];
    let { faults } = this.list;
    while (best.tests.length > this.lowerBound && (latest === first || latest.members.length > 0)) {
      faults = faults.concat(latest.members);
      const search = new Search(this.setting, faults);
      search.raiseBound(this.lowerBound);
      this.searches.push(search);
      await STRATEGIES.auto(search);
      await minimise(search, solver);
      latest = new ClassClosure(search, this.list.classes, search.tests);
      await latest.run();
      search.dispose();
      if (latest.tests.length < best.tests.length) this.closure = best = latest;
    }
  }
}
