import type { createModule } from 'cadical-wasm';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { withinHeap } from './heap.js';

/** Takes clauses. Literals are as in DIMACS: a variable from 1 up, or its negative. */
export interface ClauseSink {
  newVariable(): number;
  addClause(literals: readonly number[]): void;
}

/** An incremental SAT solver. */
export interface SatSolver extends ClauseSink {
  /**
   * Whether the clauses and the assumptions can all hold; undefined after `maxConflicts`.
   * @throws BudgetExceeded if the solver's budget runs out during the call.
   */
  solve(assumptions?: readonly number[], maxConflicts?: number): boolean | undefined;
  /** A literal's value in the model just found. Read it before adding clauses. */
  value(literal: number): boolean;
  /** Frees the solver's memory, which the garbage collector would do only much later. */
  dispose(): void;
}

interface SolverOptions {
  /** Turns off the preprocessing that pays only on hard calls. */
  readonly manySmallCalls?: boolean;
  /** The same, where few calls will have a model. */
  readonly mostlyProofs?: boolean;
  /** Takes each learnt clause. The solver then uses only methods whose clauses follow by unit propagation. */
  readonly onLearn?: (clause: readonly number[]) => void;
}

export type CreateSolver = (budget: Budget, options?: SolverOptions) => SatSolver;

const WITHOUT_PREPROCESSING = {
  inprocessing: false,
  lucky: false,
  preprocesslight: false,
  walk: false,
};
/** Deciding variables false, and restarting often, finds short proofs sooner. Its models are poor in ones. */
const FOR_PROOFS = { ...WITHOUT_PREPROCESSING, stabilize: false, phase: false };

/** A heap never shrinks. One that has grown past this is left to the garbage collector, with its module. */
const LARGE_HEAP = 64 << 20;
let current: ReturnType<typeof createModule> | undefined;

/** Loads CaDiCaL, which takes some 50 ms the first time. */
export async function loadSat(): Promise<CreateSolver> {
  const { Cadical, createModule } = await import('cadical-wasm');
  const loading = (current ??= createModule());
  const module = await loading;
  const retire = (): void => {
    if (current === loading) current = undefined;
  };
  return (budget, { manySmallCalls, mostlyProofs, onLearn } = {}) => {
    // Profiling reads the process's clock several times in each call.
    const solver = new Cadical(module, {
      quiet: true,
      profile: 0,
      ...(manySmallCalls ? WITHOUT_PREPROCESSING : {}),
      ...(mostlyProofs ? FOR_PROOFS : {}),
      ...(onLearn && { ...FOR_PROOFS, otfs: false }),
    });
    if (onLearn) solver.setLearn(2 ** 30, onLearn);
    solver.setTerminate(() => budget.exhausted !== undefined);
    let variables = 0;
    return {
      newVariable: () => ++variables,
      addClause: (literals) => withinHeap(() => solver.addClause(literals), retire),
      solve(assumptions = [], maxConflicts): boolean | undefined {
        budget.poll();
        const status = withinHeap(() => solver.solve({ assumptions, conflicts: maxConflicts }), retire);
        if (status !== 'unknown') return status === 'satisfiable';
        budget.poll();
        // With no conflict limit, only a passing peak of memory can have stopped it.
        if (maxConflicts === undefined) throw new BudgetExceeded('memory');
        return undefined;
      },
      value: (literal) => solver.value(literal),
      dispose(): void {
        solver.dispose();
        if ((module as { HEAP32: Int32Array }).HEAP32.byteLength > LARGE_HEAP) retire();
      },
    };
  };
}
