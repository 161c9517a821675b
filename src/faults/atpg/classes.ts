import { BudgetExceeded } from '../../base/budget.js';
import { FALSE } from '../../encode/algebra.js';
import { greedyCover } from '../cover/greedy.js';
import type { Fault, FaultClass } from '../models/fault.js';
import { ClassTracker } from '../simulation/class-tracker.js';
import { detectionMatrix } from '../simulation/fault-simulator.js';
import type { Search } from './search.js';
import { randomPatterns } from './setting.js';

/** Members looked for in all. Only `cell` classes of very wide gates, which need a test each, get here. */
const MAX_MEMBERS = 20_000;
/** Random patterns that compete with the members' own tests. They detect more of the unasked members. */
const RANDOM_RIVALS = 256;

/** Random patterns taken before SAT is asked, at most. Each about halves the bridges that are left. */
const MAX_RANDOM_TESTS = 64;
/** Simulating the final set takes up to this many times as long as applying its tests here did. */
const GRADING_FACTOR = 2;

/** What became of the members of some classes that a set of tests had missed. */
export class ClassClosure {
  /** The given tests, and those added. */
  readonly tests: string[];
  /** The missed members that tests were added for. */
  readonly members: Fault[] = [];
  /** The classes in which every member that `tests` miss is proved untestable. */
  readonly proved = new Set<number>();
  private secondsApplying = 0;

  /** @param graded Whether to leave time for simulating `tests` again. */
  constructor(
    private readonly search: Search,
    private readonly classes: readonly FaultClass[],
    tests: readonly string[],
    private readonly graded = true,
  ) {
    this.tests = [...tests];
  }

  /** Adds tests until SAT finds no testable member left. Returns the members that are. */
  async run(): Promise<ClassTracker> {
    const { search, tests, members, proved } = this;
    const tracker = new ClassTracker(search.subject, this.classes, search.budget);
    for (const test of tests) this.apply(tracker, test);
    this.addRandomTests(tracker);
    const aborted = new Set<number>();
    for (let before = -1; before < members.length && members.length < MAX_MEMBERS;) {
      before = members.length;
      const witnesses: string[] = [];
      for (const index of tracker.open.filter((open) => !proved.has(open) && !aborted.has(open))) {
        await search.budget.breathe();
        this.leaveTime();
        search.report({ stage: 'testing the faults held by class' });
        const finding = (await search.sat()).findMember(tracker, index);
        if (typeof finding === 'string') {
          (finding === 'untestable' ? proved : aborted).add(index);
          continue;
        }
        const [member] = tracker.members(index, tracker.detectedBy(index, finding.test));
        members.push(member);
        witnesses.push(finding.test);
      }
      if (witnesses.length > 0) this.cover(tracker, members.slice(before), witnesses);
    }
    return tracker;
  }

  private cover(tracker: ClassTracker, members: readonly Fault[], witnesses: readonly string[]): void {
    const { subject, budget } = this.search;
    const pool = [...randomPatterns(this.search, RANDOM_RIVALS), ...witnesses];
    for (const column of greedyCover(detectionMatrix(subject, members, pool, budget), budget)) {
      this.apply(tracker, pool[column]);
      this.tests.push(pool[column]);
    }
  }

  /** Until one detects nothing new. */
  private addRandomTests(tracker: ClassTracker): void {
    for (const test of randomPatterns(this.search, MAX_RANDOM_TESTS)) {
      const index = tracker.open.find((open) => tracker.detectedBy(open, test) !== FALSE);
      if (index === undefined) return;
      const [member] = tracker.members(index, tracker.detectedBy(index, test));
      this.members.push(member);
      this.apply(tracker, test);
      this.tests.push(test);
    }
  }

  private apply(tracker: ClassTracker, test: string): void {
    this.leaveTime();
    const start = performance.now();
    tracker.apply(test);
    this.secondsApplying += (performance.now() - start) / 1000;
  }

  private leaveTime(): void {
    if (this.graded && this.search.budget.secondsLeft < GRADING_FACTOR * this.secondsApplying)
      throw new BudgetExceeded('time');
  }
}
