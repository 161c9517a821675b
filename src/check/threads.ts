// What a platform needs to lend threads to `check`.
import type { Problem } from '../problem/problem.js';
import { ENGINES } from './engine-table.js';
import type { Decision } from './outcome.js';
import { attempt, type DecideOptions, type Lane } from './portfolio/attempt.js';
import { runOn } from './portfolio/policy.js';
import { inTurn } from './portfolio/race.js';

export { settles, type Decision } from './outcome.js';
export type { DecideOptions, Lane, RunningLane, Threads } from './portfolio/attempt.js';

export function runLane(
  { rows, maxMemory, share }: Lane,
  problem: Problem,
  options: DecideOptions,
): Promise<Decision> {
  const [own, run] = [rows.map((row) => ENGINES[row]), runOn(problem, options)];
  return share ? attempt(own[0], run, {}, share) : inTurn(own, run, maxMemory);
}
