import type { Budget } from '../../../base/budget.js';
import { FALSE, orAll } from '../../../encode/algebra.js';
import { ClauseEncoder } from '../../../encode/clauses.js';
import type { Xag } from '../../../encode/xag.js';
import { loadSat, type CreateSolver, type SatSolver } from '../../../solvers/sat.js';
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

/** One incremental solver over a graph. */
class GraphSolver {
  private readonly encoder: ClauseEncoder;

  constructor(
    private readonly xag: Xag,
    private readonly solver: SatSolver,
  ) {
    this.encoder = new ClauseEncoder(xag, solver);
  }

  /** True if the edges are equal, an input on which they differ, or undefined after `conflicts`. */
  compare(f: number, g: number, conflicts?: number): true | Uint8Array | undefined {
    const { solver, encoder, xag } = this;
    const [a, b] = [encoder.literal(f), encoder.literal(g)];
    for (const sign of [1, -1]) {
      const differ = solver.solve([sign * a, -sign * b], conflicts);
      if (differ === undefined) return undefined;
      if (differ) {
        return Uint8Array.from({ length: xag.inputCount }, (_, input) => {
          const literal = encoder.known(xag.variable(input));
          return literal !== 0 && solver.value(literal) ? 1 : 0;
        });
      }
      solver.addClause([-sign * a, sign * b]);
    }
    return true;
  }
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
    const solver = create(budget);
    try {
      const graph = new GraphSolver(xag, solver);
      for (; open.length > 0; open.splice(0, GOALS_AT_ONCE)) {
        const answer = graph.compare(orAll(xag, open.slice(0, GOALS_AT_ONCE)), FALSE);
        if (answer !== true) return answer;
      }
      return undefined;
    } finally {
      solver.dispose();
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
  const solver = create(context.budget, { manySmallCalls: true });
  const slice = context.budget.part({ timeout: seconds });
  try {
    return sweep(miter, context, (xag) => {
      const graph = new GraphSolver(xag, solver);
      return (f, g) => (slice.exhausted ? undefined : graph.compare(f, g, conflicts));
    });
  } finally {
    solver.dispose();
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
