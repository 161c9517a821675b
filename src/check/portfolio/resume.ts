// The executor for work that pauses: short turns, and more of them for whatever looks nearest to its end.
import type { Budget } from '../../base/budget.js';
import type { EngineRow } from '../engine-table.js';
import { settles, UNDECIDED, type Decision, type Outcome, type Resumable } from '../outcome.js';
import { contextFor, decisionOf, type Run } from './attempt.js';

/** Work in one turn: a few milliseconds. */
const TURN = 50_000;
/** The favourite gets this many times the work of another. */
const FAVOUR = 20;

interface Runner {
  readonly row: EngineRow;
  paused?: Resumable;
  work: number;
  share: number;
  milliseconds: number;
}

const workLeft = ({ work, share }: Runner): number => (work * (1 - share)) / (share + Number.EPSILON);

/** Rows that take turns on this thread, and keep their state from one call to the next. */
export class Resumer {
  private runners: Runner[];
  private readonly maxMemory: number;
  private last = UNDECIDED;

  /** A row that outgrows its part of `maxMemory` leaves the field to the others. */
  constructor(
    rows: readonly EngineRow[],
    private readonly run: Run,
    maxMemory = run.budget.maxMemory,
  ) {
    this.runners = rows.map((row) => ({ row, work: 0, share: 0, milliseconds: 0 }));
    this.maxMemory = maxMemory / rows.length;
  }

  /** Goes on until a row decides or all have ended. @throws {@link BudgetExceeded} between turns, once `turn` is over. */
  async resume(turn: Budget): Promise<Decision> {
    while (this.runners.length > 0 && !settles(this.last)) {
      await turn.breathe();
      const [runner, start] = [this.next(), performance.now()];
      const furthest = this.runners.reduce((x, y) => (y.share > x.share ? y : x));
      this.run.onProgress?.({ stage: furthest.row.name, fraction: furthest.share });
      const found = await this.run.budget.attemptAsync({}, () => this.takeTurn(runner));
      runner.milliseconds += performance.now() - start;
      if (!found) continue;
      this.last = decisionOf(runner.row, found, this.run, runner.milliseconds);
      this.runners = this.runners.filter((other) => other !== runner);
    }
    return this.last;
  }

  /** Keeps one row in `count`, the favourite first, and gives up the others, the most promising first. */
  keepOneIn(count: number): EngineRow[] {
    const ranked = this.runners.toSorted((x, y) => workLeft(x) - workLeft(y));
    this.runners = ranked.filter((_, rank) => rank % count === 0);
    return ranked.filter((_, rank) => rank % count > 0).map(({ row }) => row);
  }

  private next(): Runner {
    const least = (cost: (runner: Runner) => number): Runner =>
      this.runners.reduce((x, y) => (cost(y) < cost(x) ? y : x));
    const favourite = least(workLeft);
    return least((runner) => runner.work / (runner === favourite ? FAVOUR : 1));
  }

  private async takeTurn(runner: Runner): Promise<Outcome | undefined> {
    const { run, maxMemory } = this;
    if (!runner.paused) {
      const engine = await runner.row.load();
      const work = await engine(run.problem, contextFor(runner.row, run, run.budget.part({ maxMemory })));
      if ('verdict' in work) return work;
      runner.paused = work;
    }
    for (const end = runner.work + TURN; runner.work < end;) {
      const { done, value } = runner.paused.next();
      if (done) return value;
      runner.work += value.work;
      runner.share = value.share;
    }
    return undefined;
  }
}
