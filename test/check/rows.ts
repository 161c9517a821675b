// Runs rows of the engine table, alone or as the policy would.
import { Budget, type Limits } from '../../src/base/budget.js';
import { ENGINES, titleOf, type EngineRow } from '../../src/check/engine-table.js';
import { attempt, contextFor } from '../../src/check/portfolio/attempt.js';
import { runOn, solve } from '../../src/check/portfolio/policy.js';
import type { Problem } from '../../src/problem/problem.js';

const run = (problem: Problem, limits?: Limits) => runOn(problem, { budget: new Budget(limits) });

export function runRow(row: EngineRow | string, problem: Problem) {
  return attempt(
    ENGINES.find((each) => each === row || titleOf(each) === row)!,
    run(problem),
  );
}

export const contextOn = (problem: Problem) => contextFor(ENGINES[0], run(problem), new Budget());

/** As `--engine qmdd`. */
export const byQmdds = (problem: Problem, limits?: Limits) =>
  solve(problem, 'all', { engine: 'qmdd', budget: new Budget(limits) });

export const byAuto = (problem: Problem) => solve(problem, 'all', { budget: new Budget() });
