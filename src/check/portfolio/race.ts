// Deals the rows that may take long to the threads.
import { signalWhen } from '../../base/budget.js';
import { range } from '../../base/range.js';
import { ENGINES, type EngineRow } from '../engine-table.js';
import { settles, type Decision } from '../outcome.js';
import { attempt, within, type Lane, type Run, type RunningLane, type Threads } from './attempt.js';
import { restartInTurn, type Way } from './restart.js';
import { Resumer } from './resume.js';

/** Shorter work is over before threads would have started and caught up. */
export const SECONDS_WORTH_THREADS = 0.25;
const FIRST_TURN_SECONDS = 0.1;

const resumes = ({ lasting }: EngineRow): boolean => lasting === 'resumes';
const indexesOf = (rows: readonly EngineRow[]): number[] => rows.map((row) => ENGINES.indexOf(row));

/** Gives rows turns on this thread. Those that resume count as one, which loses nothing between its turns. */
export function inTurn(rows: readonly EngineRow[], run: Run, maxMemory?: number): Promise<Decision> {
  const afresh =
    (row: EngineRow): Way =>
    (budget) =>
      attempt(row, { ...run, budget }, { maxMemory });
  const ways = rows.filter((row) => !resumes(row)).map(afresh);
  const resumer = new Resumer(rows.filter(resumes), run, maxMemory);
  if (rows.some(resumes)) ways.unshift((turn) => resumer.resume(turn));
  return restartInTurn(ways, run.budget, FIRST_TURN_SECONDS, settles);
}

/** A single lane needs no thread, unless this one must stay free to hear of a cancellation. */
const staysHere = (lanes: number, run: Run): boolean =>
  !run.threads || (lanes <= 1 && !run.budget.cancellable);
const start = (run: Run, lane: Lane): RunningLane => (run.threads as Threads).start(lane, run.problem, run);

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

/** Starts at most `count` lanes. With too few, the first row has one to itself and the others share the rest. */
function deal(rows: readonly EngineRow[], count: number, run: Run, maxMemory: number): RunningLane[] {
  const laneOf = (row: number): number => (row === 0 || count === 1 ? 0 : 1 + ((row - 1) % (count - 1)));
  const lanes = range(Math.min(count, rows.length)).map((lane) => rows.filter((_, k) => laneOf(k) === lane));
  return lanes.map((own) => start(run, { rows: indexesOf(own), maxMemory }));
}

/** Rows that resume begin here, and the most promising stay, so that threads cost them none of their work. */
async function withHelp(
  rows: readonly EngineRow[],
  run: Run,
  count: number,
  maxMemory: number,
): Promise<Decision> {
  let [lanes, isOver]: [RunningLane[], boolean] = [[], false];
  const budget = run.budget.part({
    signal: signalWhen(() => isOver || lanes.some((lane) => lane.isSettled())),
  });
  const here = new Resumer(rows.filter(resumes), { ...run, budget }, maxMemory);
  const early = await within(run, SECONDS_WORTH_THREADS, (turn) => here.resume(turn.budget));
  if (settles(early)) return early;
  const away = [...rows.filter((row) => !resumes(row)), ...here.keepOneIn(count)];
  lanes = deal(away, count - 1, run, maxMemory);
  const result = within(run, Infinity, () => here.resume(budget));
  return untilFinal([...lanes, { result, stop: () => (isOver = true) }], settles);
}

/** Runs rows side by side, until one decides or all have given up. */
export function race(rows: readonly EngineRow[], run: Run): Promise<Decision> {
  const { threads, budget } = run;
  const count = Math.max(1, Math.min(threads?.count ?? 1, rows.length));
  // A table that doubles holds both copies for a moment, and must not take the others' memory with it.
  const maxMemory =
    Math.min(budget.maxMemory / Math.min(2, rows.length), threads?.memory ?? Infinity) / count;
  if (count > 1 && rows.some(resumes)) return withHelp(rows, run, count, maxMemory);
  if (rows.every(resumes) || staysHere(count, run)) return inTurn(rows, run, maxMemory);
  return untilFinal(deal(rows, count, run, maxMemory), settles);
}

/** Runs one row in equal shares on all threads. */
export function inShares(row: EngineRow, run: Run): Promise<Decision> {
  const count = run.threads?.count ?? 1;
  if (staysHere(count, run)) return attempt(row, run);
  const lanes = range(count).map((index) =>
    start(run, { rows: indexesOf([row]), share: { index, of: count } }),
  );
  return untilFinal(lanes, ({ verdict }) => verdict !== 'equivalent');
}
