import type { OnProgress } from '../../base/job.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { loadSat } from '../../solvers/sat.js';
import type { Fault } from '../models/fault.js';
import type { Subject } from '../subject.js';
import { attemptBddRows, bitRows, fitsInBits, type Rows } from '../table/rows.js';
import { SatFinder } from './sat-finder.js';
import { satTargets } from './sat-targets.js';
import type { Setting } from './setting.js';
import { tableTargets } from './table-targets.js';
import type { Targets } from './targets.js';

/** A table's rows for the faults of a search. */
export interface KnownRows extends Rows {
  /** The sets that contain no other, smallest first. */
  readonly undominated: readonly number[];
}

/** 64 MiB. A larger plain table takes longer to fill than BDDs or SAT take to do without it. */
const MAX_TABLE_BITS = 2 ** 29;
/** The work that BDDs get before SAT takes over, about 15 s. A table gives much smaller sets and better bounds. */
const BDD_POLLS = 50_000;

/** One search for tests of some listed faults: what a strategy works with, and what it has found. */
export class Search implements Setting {
  readonly subject: Subject;
  readonly budget: Budget;
  readonly random: Random;
  readonly report: OnProgress;
  /** The faults that are proved to have no test. */
  readonly untestable = new Set<Fault>();
  /** No complete set has fewer tests. */
  lowerBound = 0;
  /** What the targets came from, once they are known. */
  engine: Targets['engine'] | undefined;
  private best: readonly string[] | undefined;
  private readonly drafts = new Set<string>();
  private finder: SatFinder | undefined;
  private known: Targets | undefined;

  /** @param rows Saves building the table. */
  constructor(
    setting: Setting,
    readonly faults: readonly Fault[],
    private readonly rows?: KnownRows,
  ) {
    this.subject = setting.subject;
    this.budget = setting.budget;
    this.random = setting.random;
    this.report = setting.report;
  }

  /** The smallest complete set so far; before there is one, the drafts. */
  get tests(): readonly string[] {
    return this.best ?? [...this.drafts];
  }

  /** Whether some set was offered as complete. */
  get isComplete(): boolean {
    return this.best !== undefined;
  }

  /** Whether no complete set can be smaller than the best. */
  get isSettled(): boolean {
    return this.best !== undefined && this.best.length <= this.lowerBound;
  }

  /** Keeps a test that is not yet part of a complete set. */
  draft(test: string): void {
    this.drafts.add(test);
  }

  /** Takes a set that detects every target, if it is the smallest yet. */
  offer(tests: readonly string[]): void {
    if (!this.best || tests.length < this.best.length) this.best = tests;
  }

  raiseBound(bound: number): void {
    this.lowerBound = Math.max(this.lowerBound, bound);
  }

  async sat(): Promise<SatFinder> {
    return (this.finder ??= new SatFinder(this.subject, await loadSat(), this.random, this.budget));
  }

  /** From a table where one is small enough, unless `withTable` is false at the first call. */
  async targets(withTable = true): Promise<Targets> {
    if (this.known) return this.known;
    const fromTable = withTable ? await this.fromTable() : undefined;
    const targets = (this.known = fromTable ?? (await satTargets(this, this.faults, await this.sat())));
    this.engine = targets.engine;
    this.raiseBound(Math.max(targets.exclusive.length, Math.min(1, targets.faults.length)));
    return targets;
  }

  dispose(): void {
    this.finder?.dispose();
    this.finder = undefined;
  }

  private async fromTable(): Promise<Targets | undefined> {
    const { subject, faults, budget, report } = this;
    const rows =
      this.rows ??
      (fitsInBits(subject, faults.length, budget, MAX_TABLE_BITS)
        ? bitRows(subject, faults, budget, report)
        : await attemptBddRows(subject, faults, budget, BDD_POLLS, report));
    if (!rows) return undefined;
    faults.forEach((fault, i) => rows.setOf[i] < 0 && this.untestable.add(fault));
    return tableTargets(this, faults, rows, this.rows?.undominated ?? rows.store.undominated(budget));
  }
}
