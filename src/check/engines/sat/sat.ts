import type { Budget } from '../../../base/budget.js';
import { FALSE, orAll } from '../../../encode/algebra.js';
import { SatSession } from '../../../encode/sat-session.js';
import { loadSat, type CreateSolver } from '../../../solvers/sat.js';
import type { Finding, Miter } from '../miter.js';
import type { EngineContext } from '../../outcome.js';
import { splitOnControls } from '../sweeping/case-split.js';
import { sweep } from '../sweeping/sweep.js';
import { areEqual, PairSolver } from '../sweeping/pair-solver.js';
import { mergeSides } from '../sweeping/side-by-side.js';

/** What the first round allows: time for the goals; and in a sweep, pairs to give up on, and conflicts for each. */
const FIRST_SECONDS = 0.3;
const GOAL_SECONDS_PER_NODE = 4e-6;
const FIRST_PATIENCE = 60;
const FIRST_CONFLICTS = 100;
/** Between related sides, a merge that is given up costs more than it would have. */
const RELATED_CONFLICTS = 3000;
const MOST_CONFLICTS = 2 ** 26;
/** Each round allows this many times as much as the one before. */
const GROWTH = 3;
/** Goals that share their logic are cheaper together, while a proof of some survives a round that ends. */
const GOALS_AT_ONCE = 16;

type Progress = Miter | Uint8Array;

/** Takes the goals from the shallowest on, for `seconds`. Returns those still open. */
function solveGoals(
  { xag, goals }: Miter,
  context: EngineContext,
  create: CreateSolver,
  seconds: number,
): Progress {
  const open = goals.toSorted((a, b) => a - b);
  const finding = context.budget.attempt({ timeout: seconds }, (budget: Budget) => {
    const sat = new SatSession(xag, () => create(budget));
    try {
      for (; open.length > 0; open.splice(0, GOALS_AT_ONCE)) {
        if (!areEqual(sat, orAll(xag, open.slice(0, GOALS_AT_ONCE)), FALSE)) return sat.model();
      }
      return undefined;
    } finally {
      sat.dispose();
    }
  });
  if (!finding) context.log(`${open.length} of ${goals.length} goals are open`);
  return finding ?? { xag, goals: open };
}

/** Sweeps with the solver until it has given up on `patience` pairs, and without it from there on. */
function sweepWithSolver(
  miter: Miter,
  context: EngineContext,
  create: CreateSolver,
  patience: number,
  conflicts: number,
): Progress {
  let solver: PairSolver | undefined;
  try {
    return sweep(miter, context, (graph) => {
      const pairs = (solver = new PairSolver(graph, create, context.budget));
      return (f, g) => {
        const answer = patience > 0 ? pairs.provesNearby(f, g) || pairs.compare(f, g, conflicts) : undefined;
        if (!answer) patience--;
        return answer;
      };
    });
  } finally {
    solver?.dispose();
  }
}

const isOpen = (state: Progress): state is Miter => !(state instanceof Uint8Array) && state.goals.length > 0;

/** Alternates attempts on the goals with sweeping, allowing more each round. */
async function inRounds(start: Progress, context: EngineContext, conflicts: number): Promise<Finding> {
  let state = start;
  for (let scale = 1; isOpen(state); scale *= GROWTH) {
    const create = await loadSat();
    state = solveGoals(
      state,
      context,
      create,
      scale * (FIRST_SECONDS + GOAL_SECONDS_PER_NODE * state.xag.size),
    );
    if (!isOpen(state)) break;
    state = sweepWithSolver(
      state,
      context,
      create,
      FIRST_PATIENCE * scale,
      Math.min(conflicts * scale, MOST_CONFLICTS),
    );
  }
  return state instanceof Uint8Array ? state : null;
}

/** Gives the miter back unless many nodes of one side have their like in the other, as after logic optimisation. */
export async function searchRelatedSides(miter: Miter, context: EngineContext): Promise<Finding | Miter> {
  const merged = await mergeSides(miter, context);
  return merged ? inRounds(merged, context, RELATED_CONFLICTS) : miter;
}

export async function searchWithSat(start: Miter, context: EngineContext): Promise<Finding> {
  const merged = await mergeSides(start, context);
  if (merged) return inRounds(merged, context, RELATED_CONFLICTS);
  const swept = sweep(start, context);
  return inRounds(isOpen(swept) ? splitOnControls(swept, context.log) : swept, context, FIRST_CONFLICTS);
}
