import type { Budget } from '../../../base/budget.js';
import { CutFunctions } from '../../../encode/cut-clauses.js';
import { SatSession } from '../../../encode/sat-session.js';
import type { CreateSolver, SatSolver } from '../../../solvers/sat.js';
import type { MergedGraph } from './merged-graph.js';

/** A pair is first tried on so many cuts below it, with all before them free, and with few conflicts. */
const WINDOW = 40;
const WINDOW_CONFLICTS = 200;
/**
 * Every model assigns all variables, so a solver is replaced once it has gathered many. Proofs gain from the clauses
 * of earlier ones, a divider's several times over, so on whole cones that also takes many models.
 */
const WINDOW_VARIABLES = 600;
const CONE_VARIABLES = 4000;
const MODELS_PER_SOLVER = 150;

/** True if the edges are equal, false if the solver has a model of their difference, undefined after `conflicts`. */
export function areEqual(sat: SatSession, f: number, g: number, conflicts?: number): boolean | undefined {
  sat.restartIfStale();
  for (const flip of [0, 1]) {
    const differ = sat.solve([f ^ flip, g ^ flip ^ 1], conflicts);
    if (differ !== false) return differ && false;
    sat.addClause([f ^ flip ^ 1, g ^ flip]);
  }
  return true;
}

/** Compares nodes of a growing graph by SAT, on as little of it as will do. */
export class PairSolver {
  private readonly near: SatSession;
  private readonly whole: SatSession;

  constructor({ xag, isShared }: MergedGraph, create: CreateSolver, budget: Budget) {
    const cuts = new CutFunctions(xag, isShared);
    const solver = (): SatSolver => create(budget, { mostlyProofs: true });
    const isStale = ({ variables, models }: SatSession): boolean =>
      variables > CONE_VARIABLES && models > MODELS_PER_SOLVER;
    this.near = new SatSession(xag, solver, ({ variables }) => variables > WINDOW_VARIABLES, {
      cuts,
      window: WINDOW,
    });
    this.whole = new SatSession(xag, solver, isStale, { cuts });
  }

  /** False means only that the logic just below them does not show it. */
  provesNearby(f: number, g: number): boolean {
    return areEqual(this.near, f, g, WINDOW_CONFLICTS) === true;
  }

  /** On their whole cones: true if the edges are equal, an input on which they differ, or undefined after `conflicts`. */
  compare(f: number, g: number, conflicts: number): true | Uint8Array | undefined {
    const equal = areEqual(this.whole, f, g, conflicts);
    return equal === false ? this.whole.model() : equal;
  }

  dispose(): void {
    this.near.dispose();
    this.whole.dispose();
  }
}
