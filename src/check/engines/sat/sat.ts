import type { Budget } from '../../../base/budget.js';
import { FALSE, orAll } from '../../../encode/algebra.js';
import { SatSession } from '../../../encode/sat-session.js';
import { loadSat, type CreateSolver } from '../../../solvers/sat.js';
import type { Finding, Miter } from '../miter.js';
import type { EngineContext } from '../../outcome.js';
import { splitOnControls } from '../sweeping/case-split.js';
import { sweep } from '../sweeping/sweep.js';

/** What the first round allows: time for each of its two halves, and conflicts for a pair of inner nodes. */
const FIRST_SECONDS = 0.3;
const FIRST_CONFLICTS = 100;
const MOST_CONFLICTS = 2 ** 26;
/** Each round allows this many times as much as the one before. */
const GROWTH = 3;
/** Goals that share their logic are cheaper together, while a proof of some survives a round that ends. */
const GOALS_AT_ONCE = 16;

type Progress = Miter | Uint8Array;

/** True if the edges are equal, an input on which they differ, or undefined after `conflicts`. */
function compare(sat: SatSession, f: number, g: number, conflicts?: number): true | Uint8Array | undefined {
  for (const flip of [0, 1]) {
    const differ = sat.solve([f ^ flip, g ^ flip ^ 1], conflicts);
    if (differ !== false) return differ && sat.model();
    sat.addClause([f ^ flip ^ 1, g ^ flip]);
  }
  return true;
}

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
        const answer = compare(sat, orAll(xag, open.slice(0, GOALS_AT_ONCE)), FALSE);
        if (answer !== true) return answer;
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
  let session: SatSession | undefined;
  const slice = context.budget.part({ timeout: seconds });
  try {
    return sweep(miter, context, (xag) => {
      const sat = (session = new SatSession(xag, () => create(context.budget, { manySmallCalls: true })));
      return (f, g) => (slice.exhausted ? undefined : compare(sat, f, g, conflicts));
    });
  } finally {
    session?.dispose();
  }
}

const isOpen = (state: Progress): state is Miter => !(state instanceof Uint8Array) && state.goals.length > 0;

/** Alternates attempts on the goals with sweeping, allowing more each round. */
export async function searchWithSat(start: Miter, context: EngineContext): Promise<Finding> {
  let state: Progress = sweep(start, context);
  if (isOpen(state)) state = splitOnControls(state, context.log);
  for (let scale = 1; isOpen(state); scale *= GROWTH) {
    const create = await loadSat();
    const seconds = FIRST_SECONDS * scale;
    state = solveGoals(state, context, create, seconds);
    const conflicts = Math.min(FIRST_CONFLICTS * scale, MOST_CONFLICTS);
    if (isOpen(state)) state = sweepWithSolver(state, context, create, seconds, conflicts);
  }
  return state instanceof Uint8Array ? state : null;
}
