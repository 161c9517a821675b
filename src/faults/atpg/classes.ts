import { greedyCover } from '../cover/greedy.js';
import type { Fault, FaultClass } from '../models/fault.js';
import { ClassTracker } from '../simulation/class-tracker.js';
import { detectionMatrix } from '../simulation/fault-simulator.js';
import type { Search } from './search.js';
import { randomPatterns } from './targets.js';

/** Members looked for in all. Only `cell` classes of very wide gates, which need a test each, get here. */
const MAX_MEMBERS = 20_000;
/** Random patterns that compete with the members' own tests. They detect more of the unasked members. */
const RANDOM_RIVALS = 256;

/** What became of the members of some classes that a set of tests had missed. */
export class ClassClosure {
  /** The given tests, and those added. */
  readonly tests: string[];
  /** The missed members that tests were added for. */
  readonly members: Fault[] = [];
  /** The classes in which every member that `tests` miss is proved untestable. */
  readonly proved = new Set<number>();

  constructor(
    private readonly search: Search,
    private readonly classes: readonly FaultClass[],
    tests: readonly string[],
  ) {
    this.tests = [...tests];
  }

  /** Adds tests until SAT finds no testable member left. Returns the members that are. */
  async run(): Promise<ClassTracker> {
    const { search, tests, members, proved } = this;
    const tracker = new ClassTracker(search.subject, this.classes, search.budget);
    for (const test of tests) tracker.apply(test);
    const aborted = new Set<number>();
    for (let before = -1; before < members.length && members.length < MAX_MEMBERS;) {
      before = members.length;
      const witnesses: string[] = [];
      for (const index of tracker.open.filter((open) => !proved.has(open) && !aborted.has(open))) {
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
      this.tests.push(pool[column]);
      tracker.apply(pool[column]);
    }
  }
}
