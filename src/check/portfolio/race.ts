// Deals the rows that may take long to the threads.
import { BudgetExceeded, signalWhen } from '../../base/budget.js';
import { ENGINES, type EngineRow } from '../engine-table.js';
import { settles, unknown, type Decision } from '../outcome.js';
import { attempt, type Run, type RunningLane, type Threads } from './attempt.js';
import { restartInTurn, type Way } from './restart.js';
import { Resumer } from './resume.js';

/** Shorter work is over before threads would have started and caught up. */
export const SECONDS_WORTH_THREADS = 0.25;
const FIRST_TURN_SECONDS = 0.1;

const resumes = ({ lasting }: EngineRow): boolean => lasting === 'resumes';
const indexesOf = (rows: readonly EngineRow[]): number[] => rows.map((row) => ENGINES.indexOf(row));

/** Gives rows turns on this thread. Those that resume count as one, which loses nothing between its turns. */
export function inTurn(rows: readonly EngineRow[], run: Run, maxMemory?: number): Promise<Decision> {
  const ways = rows
    .filter((row) => !resumes(row))
    .map(
      (row): Way =>
        (budget) =>
          attempt(row, { ...run, budget }, { maxMemory }),
    );
  const resumer = new Resumer(rows.filter(resumes), run, maxMemory);
  if (rows.some(resumes)) ways.unshift((turn) => resumer.resume(turn));
  return restartInTurn(ways, run.budget, FIRST_TURN_SECONDS, settles);
}

/** A single lane needs no thread, unless this one must stay free to hear of a cancellation. */
const staysHere = (lanes: number, { budget }: Run): boolean => lanes <= 1 && !budget.cancellable;

/** The first result that is final, which stops the other lanes; else the last. */
async function untilFinal(
  running: readonly Omit<RunningLane, 'isSettled'>[],
  isFinal: (decision: Decision) => boolean,
): Promise<Decision> {
  try {
    return await new Promise<Decision>((resolve, reject) => {
      let left = running.length;
      for (const { result } of running) {
        result.then((decision) => (isFinal(decision) || --left === 0) && resolve(decision), reject);
      }
    });
  } finally {
    for (const lane of running) lane.stop();
  }
}

/** The rows in at most `count` lanes. With too few, the first row has one to itself and the others share the rest. */
function deal(rows: readonly EngineRow[], count: number): EngineRow[][] {
  const laneOf = (row: number): number => (row === 0 || count === 1 ? 0 : 1 + ((row - 1) % (count - 1)));
  return Array.from({ length: Math.min(count, rows.length) }, (_, lane) =>
    rows.filter((_, row) => laneOf(row) === lane),
  );
}

/** Rows that resume begin here, and the most promising stay, so that threads cost them none of their work. */
async function withHelpOf(
  threads: Threads,
  rows: readonly EngineRow[],
  run: Run,
  maxMemory: number,
): Promise<Decision> {
  let [lanes, isOver]: [RunningLane[], boolean] = [[], false];
  const budget = run.budget.part({
    signal: signalWhen(() => isOver || lanes.some((lane) => lane.isSettled())),
  });
  const here = new Resumer(rows.filter(resumes), { ...run, budget }, maxMemory);
  const early = await run.budget.attemptAsync({ timeout: SECONDS_WORTH_THREADS }, (turn) =>
    here.resume(turn),
  );
  if (!(early instanceof BudgetExceeded) && settles(early)) return early;
  const away = [...rows.filter((row) => !resumes(row)), ...here.keepOneIn(threads.count)];
  lanes = deal(away, threads.count - 1).map((lane) =>
    threads.start({ rows: indexesOf(lane), maxMemory }, run.problem, run),
  );
  const result = run.budget
    .attemptAsync({}, () => here.resume(budget))
    .then((own) =>
      own instanceof BudgetExceeded ? { ...unknown(own.message, own.resource), engine: 'auto' } : own,
    );
  return untilFinal([...lanes, { result, stop: () => (isOver = true) }], settles);
}

/** Runs rows side by side, until one decides or all have given up. */
export function race(rows: readonly EngineRow[], run: Run): Promise<Decision> {
  const { threads, budget, problem } = run;
  const count = Math.max(1, Math.min(threads?.count ?? 1, rows.length));
  // A table that doubles holds both copies for a moment, and must not take the others' memory with it.
  const maxMemory =
    Math.min(budget.maxMemory / Math.min(2, rows.length), threads?.memory ?? Infinity) / count;
  if (threads && count > 1 && rows.some(resumes)) return withHelpOf(threads, rows, run, maxMemory);
  if (!threads || rows.every(resumes) || staysHere(count, run)) return inTurn(rows, run, maxMemory);
  const lanes = deal(rows, count).map((lane) =>
    threads.start({ rows: indexesOf(lane), maxMemory }, problem, run),
  );
  return untilFinal(lanes, settles);
}

/** Runs one row in equal shares on all threads. */
export function inShares(row: EngineRow, run: Run): Promise<Decision> {
  const { threads, problem } = run;
  if (!threads || staysHere(threads.count, run)) return attempt(row, run);
  const lanes = Array.from({ length: threads.count }, (_, index) =>
    threads.start({ rows: indexesOf([row]), share: { index, of: threads.count } }, problem, run),
  );
  return untilFinal(lanes, ({ verdict }) => verdict !== 'equivalent');
}
