import { BudgetExceeded, type Budget, type Limits } from '../../base/budget.js';
import type { Progress } from '../../base/job.js';
import type { Problem } from '../../problem/problem.js';
import { titleOf, type EngineName, type EngineRow } from '../engine-table.js';
import type { Share } from '../engines/simulation/enumeration.js';
import { finish } from '../../base/finish.js';
import {
  unknown,
  type Decision,
  type EngineContext,
  type Outcome,
  type Scope,
  type SharedWork,
} from '../outcome.js';

/** The work of one thread: rows of the table, by index, that take turns; or a share of one row's work. */
export interface Lane {
  readonly rows: readonly number[];
  readonly maxMemory?: number;
  readonly share?: Share;
}

/** A lane at work on another thread. */
export interface RunningLane {
  /** Rejects with `BudgetExceeded` if the budget runs out. */
  readonly result: Promise<Decision>;
  /** Whether a result that settles the problem is on its way. It needs no turn of the event loop. */
  readonly isSettled: () => boolean;
  readonly stop: () => void;
}

/** The platform's way to run lanes side by side. */
export interface Threads {
  readonly count: number;
  /** Bytes that the diagrams of all lanes may take together, where the user sets no lower limit. */
  readonly memory: number;
  start(lane: Lane, problem: Problem, options: DecideOptions): RunningLane;
}

/** What a decision may use, and where it tells what it does. */
export interface DecideOptions {
  readonly budget: Budget;
  readonly engine?: EngineName;
  readonly threads?: Threads;
  readonly log?: (message: string) => void;
  readonly onProgress?: (progress: Progress) => void;
}

/** The work on one problem. */
export interface Run extends DecideOptions {
  readonly problem: Problem;
  readonly shared: SharedWork;
  readonly solve: (problem: Problem, scope: Scope, options: DecideOptions) => Promise<Decision>;
}

export function contextFor(row: EngineRow, run: Run, budget: Budget): EngineContext {
  return {
    budget,
    shared: run.shared,
    log: (message) => run.log?.(`${titleOf(row)}: ${message}`),
    progress: (fraction) => run.onProgress?.({ stage: row.name, fraction }),
    solve: (problem, scope, part = budget) =>
      run.solve(problem, scope, scope === 'piece' ? { budget: part } : { ...run, budget: part }),
  };
}

const outcomeOf = (found: Outcome | BudgetExceeded): Outcome =>
  found instanceof BudgetExceeded ? unknown(found.message, found.resource) : found;

/** Names the row on what it found, unless it passes on another engine's decision. */
export function decisionOf(
  row: EngineRow,
  found: Outcome | BudgetExceeded,
  run: Run,
  milliseconds: number,
): Decision {
  const outcome = outcomeOf(found);
  const end = outcome.verdict === 'unknown' ? outcome.reason : outcome.verdict;
  run.log?.(`${titleOf(row)}: ${end} (${milliseconds.toFixed(0)} ms)`);
  return { engine: row.name, ...outcome };
}

/** Runs a row from its start. Reaching `limits` is `unknown`; the end of the whole budget is thrown. */
export async function attempt(
  row: EngineRow,
  run: Run,
  limits: Limits = {},
  share?: Share,
): Promise<Decision> {
  const engine = await row.load(share);
  const start = performance.now();
  const found = await run.budget.attemptAsync(limits, async (budget) => {
    const context = contextFor(row, run, budget);
    context.progress();
    await budget.breathe();
    const work = await engine(run.problem, context);
    return 'verdict' in work ? work : finish(work);
  });
  return decisionOf(row, found, run, performance.now() - start);
}

/** Gives work some of the time that is left. If that is not enough, its decision is `unknown`. */
export async function within(
  run: Run,
  timeout: number,
  work: (run: Run) => Promise<Decision>,
): Promise<Decision> {
  const found = await run.budget.attemptAsync({ timeout }, (budget) => work({ ...run, budget }));
  return { engine: 'auto', ...outcomeOf(found) };
}
