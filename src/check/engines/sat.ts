import { FALSE } from '../../encode/algebra.js';
import { ClauseEncoder } from '../../encode/clauses.js';
import type { Xag } from '../../encode/xag.js';
import { loadSat, type CreateSolver, type SatSolver } from '../../solvers/sat.js';
import type { Finding, Miter } from '../miter.js';
import type { EngineContext } from '../problem.js';
import { sweep } from './sweep.js';

/** Conflicts for a pair of inner nodes in the first sweep; each later sweep allows this many times more. */
const FIRST_CONFLICTS = 100;
const GROWTH = 8;
/** The goals get more than inner nodes do, since only they decide. */
const GOAL_FACTOR = 20;

/** One incremental solver over a graph. */
class GraphSolver {
  private readonly encoder: ClauseEncoder;

  constructor(
    private readonly xag: Xag,
    private readonly solver: SatSolver,
  ) {
    this.encoder = new ClauseEncoder(xag, solver);
  }

  compare(f: number, g: number, conflicts: number): true | Uint8Array | undefined {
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

function sweepWithSolver(
  miter: Miter,
  context: EngineContext,
  create: CreateSolver,
  conflicts: number,
): Miter | Uint8Array {
  const solver = create(context.budget, { manySmallCalls: true });
  try {
    return sweep(miter, context, (xag) => {
      const graph = new GraphSolver(xag, solver);
      return (f, g) => graph.compare(f, g, conflicts);
    });
  } finally {
    solver.dispose();
  }
}

/** Takes the goals one by one, and stops at the first that is too hard. Returns those still open. */
function solveGoals(
  { xag, goals }: Miter,
  context: EngineContext,
  create: CreateSolver,
  conflicts: number,
): Miter | Uint8Array {
  const solver = create(context.budget);
  try {
    const graph = new GraphSolver(xag, solver);
    const open = goals.toSorted((a, b) => b - a);
    while (open.length > 0) {
      const answer = graph.compare(open[open.length - 1], FALSE, conflicts);
      if (answer === undefined) break;
      if (answer !== true) return answer;
      open.pop();
    }
    context.log(`${open.length} of ${goals.length} goals are open at ${conflicts} conflicts each`);
    return { xag, goals: open };
  } finally {
    solver.dispose();
  }
}

/** Alternates sweeping with attempts on the goals, allowing more conflicts each time. */
export async function searchWithSat(start: Miter, context: EngineContext): Promise<Finding> {
  let state = start.goals.length > 0 ? sweep(start, context) : start;
  for (let conflicts = FIRST_CONFLICTS; ; conflicts = Math.min(conflicts * GROWTH, 2 ** 26)) {
    if (state instanceof Uint8Array) return state;
    if (state.goals.length === 0) return null;
    const create = await loadSat();
    state = sweepWithSolver(state, context, create, conflicts);
    if (!(state instanceof Uint8Array)) state = solveGoals(state, context, create, GOAL_FACTOR * conflicts);
  }
}
