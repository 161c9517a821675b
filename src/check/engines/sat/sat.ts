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

/** What the first round allows: time for the goals, time for each node of a sweep, and conflicts for a pair of nodes. */
const FIRST_SECONDS = 0.3;
const SECONDS_PER_NODE = 1e-4;
const FIRST_CONFLICTS = 300;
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

/** Sweeps with the solver for `seconds`, and without it from there on. */
function sweepWithSolver(
  miter: Miter,
  context: EngineContext,
  create: CreateSolver,
  seconds: number,
  conflicts: number,
): Progress {
  let solver: PairSolver | undefined;
  const slice = context.budget.part({ timeout: seconds });
  try {
    return sweep(miter, context, (graph) => {
      const pairs = (solver = new PairSolver(graph, create, context.budget));
      return (f, g) =>
        slice.exhausted ? undefined : pairs.provesNearby(f, g) || pairs.compare(f, g, conflicts);
    });
  } finally {
    solver?.dispose();
  }
}

const isOpen = (state: Progress): state is Miter => !(state instanceof Uint8Array) && state.goals.length > 0;

/** Alternates attempts on the goals with sweeping, allowing more each round. */
async function inRounds(start: Progress, context: EngineContext): Promise<Finding> {
  let state = start;
  for (let scale = 1; isOpen(state); scale *= GROWTH) {
    const create = await loadSat();
    state = solveGoals(state, context, create, FIRST_SECONDS * scale);
    if (!isOpen(state)) break;
    const seconds = scale * (FIRST_SECONDS + SECONDS_PER_NODE * state.xag.size);
    state = sweepWithSolver(
      state,
      context,
      create,
      seconds,
      Math.min(FIRST_CONFLICTS * scale ** 2, MOST_CONFLICTS),
    );
  }
  return state instanceof Uint8Array ? state : null;
}

/** Gives the miter back unless many nodes of one side have their like in the other, as after logic optimisation. */
export async function searchRelatedSides(miter: Miter, context: EngineContext): Promise<Finding | Miter> {
  const merged = await mergeSides(miter, context);
  return merged ? inRounds(merged, context) : miter;
}

export async function searchWithSat(start: Miter, context: EngineContext): Promise<Finding> {
  const merged = await mergeSides(start, context);
  if (merged) return inRounds(merged, context);
  const swept = sweep(start, context);
  return inRounds(isOpen(swept) ? splitOnControls(swept, context.log) : swept, context);
}
