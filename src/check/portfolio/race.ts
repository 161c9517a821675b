import { enumerate, type Share } from '../engines/simulation/enumeration.js';
import type { Problem } from '../../problem/problem.js';
import { labelled, settles, type Decision, type Reporter } from './decision.js';
import { inTurn, type TaskName } from './tasks.js';

/** The work of one thread: tasks that take turns, or a share of an enumeration. */
export type Lane =
  { readonly tasks: readonly TaskName[]; readonly maxMemory: number } | { readonly share: Share };

/** A lane at work on another thread. */
export interface RunningLane {
  /** Rejects with `BudgetExceeded` if the budget runs out. */
  readonly result: Promise<Decision>;
  stop(): void;
}

/** The platform's way to run lanes side by side. */
export interface Threads {
  readonly count: number;
  /** Bytes that the diagrams of all lanes may take together, where the user sets no lower limit. */
  readonly memory: number;
  start(lane: Lane, problem: Problem, reporter: Reporter): RunningLane;
}

export function runLane(lane: Lane, problem: Problem, reporter: Reporter): Promise<Decision> {
  if ('tasks' in lane) return inTurn(lane.tasks, problem, reporter, lane.maxMemory);
  return labelled('sim', (whole, context) => enumerate(whole, context, lane.share), problem, reporter);
}

/** A single lane needs no thread, unless this one must stay free to hear of a cancellation. */
const staysHere = (lanes: number, { budget }: Reporter): boolean => lanes === 1 && !budget.cancellable;

/** The first result that is final, which stops the other lanes; else the last. */
async function untilFinal(
  running: RunningLane[],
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

/** Races tasks. With too few threads, the first task has one to itself and the others share the rest. */
export function race(
  tasks: readonly TaskName[],
  problem: Problem,
  reporter: Reporter,
  threads?: Threads,
): Promise<Decision> {
  const count = Math.min(threads?.count ?? 1, tasks.length);
  // A table that doubles holds both copies for a moment, and must not take the solver's memory with it.
  const maxMemory = Math.min(reporter.budget.maxMemory / 2, threads?.memory ?? Infinity) / count;
  if (!threads || staysHere(count, reporter)) return inTurn(tasks, problem, reporter, maxMemory);
  const laneOf = (task: number): number => (task === 0 || count === 1 ? 0 : 1 + ((task - 1) % (count - 1)));
  const start = (lane: number): RunningLane =>
    threads.start({ tasks: tasks.filter((_, task) => laneOf(task) === lane), maxMemory }, problem, reporter);
  return untilFinal([...Array(count).keys()].map(start), settles);
}

/** Tries every input, in equal shares on all threads. */
export function enumerateOn(
  threads: Threads | undefined,
  problem: Problem,
  reporter: Reporter,
): Promise<Decision> {
  if (!threads || staysHere(threads.count, reporter))
    return runLane({ share: { index: 0, of: 1 } }, problem, reporter);
  const start = (index: number): RunningLane =>
    threads.start({ share: { index, of: threads.count } }, problem, reporter);
  return untilFinal([...Array(threads.count).keys()].map(start), ({ verdict }) => verdict !== 'equivalent');
}
