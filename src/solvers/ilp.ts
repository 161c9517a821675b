import type { Highs, Model } from 'highs';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { BOUND_SLACK } from '../numbers/tolerances.js';
import { withinHeap } from './heap.js';

/**
 * A 0/1 program: set as few variables as possible, and at least one of each constraint. Constraint c
 * has the `entries` from `starts[c]` up to `starts[c + 1]`.
 */
export interface CoverProgram {
  readonly variables: number;
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

export interface IntegerSolution {
  /** The variables that are set in the best solution found, if any was. */
  readonly chosen: number[] | undefined;
  /** No solution is smaller. */
  readonly lowerBound: number;
}

/** A solver for {@link CoverProgram}s. */
export interface IlpSolver {
  /** Each constraint's dual value in the linear relaxation. @throws BudgetExceeded if the budget runs out. */
  relax(program: CoverProgram, budget: Budget): Float64Array;
  /** Looks for the smallest solution with at most `most` variables. If the budget runs out, it returns what it has. */
  minimise(program: CoverProgram, most: number, budget: Budget): IntegerSolution;
}

let instance: Promise<Highs> | undefined;

async function instantiate(): Promise<Highs> {
  // The package describes its ES module with CommonJS types, which add a second `default`.
  const { default: load } = (await import('highs')) as unknown as { default: () => Promise<Highs> };
  return load();
}

/** Loads HiGHS, which takes some 100 ms the first time. */
export async function loadIlp(): Promise<IlpSolver> {
  const highs = await (instance ??= instantiate());
  const { callbackType, modelStatus, variableType } = highs.constants;

  function solve<T>(
    program: CoverProgram,
    most: number | undefined,
    budget: Budget,
    read: (model: Model) => T,
  ): T {
    const { variables: numCols, starts, entries } = program;
    const numRows = starts.length - 1;
    const filled = (length: number, value: number): Float64Array => new Float64Array(length).fill(value);
    budget.poll();
    const data = {
      numCols,
      numRows,
      colCost: filled(numCols, 1),
      colLower: filled(numCols, 0),
      colUpper: filled(numCols, most === undefined ? highs.infinity : 1),
      rowLower: filled(numRows, 1),
      rowUpper: filled(numRows, highs.infinity),
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts,
        indices: entries,
        values: filled(entries.length, 1),
      },
      ...(most === undefined ? {} : { integrality: new Int32Array(numCols).fill(variableType.integer) }),
    } as const;
    const run = (model: Model): T => {
      // Callers reduce their programs first, and the presolver does not heed the time limit.
      model.options.set({ output_flag: false, presolve: 'off', mip_rel_gap: 0 });
      if (most !== undefined) model.options.set({ objective_bound: most + 0.5 });
      if (Number.isFinite(budget.secondsLeft)) model.options.set({ time_limit: budget.secondsLeft + 0.01 });
      const stopIfOut = (event: { interrupt(): void }): undefined => {
        if (budget.exhausted) event.interrupt();
      };
      model.run({ [callbackType.mipInterrupt]: stopIfOut, [callbackType.simplexInterrupt]: stopIfOut });
      return read(model);
    };
    return withinHeap(
      () => highs.withModel(data, run),
      () => (instance = undefined),
    );
  }

  return {
    relax: (program, budget) =>
      solve(program, undefined, budget, (model) => {
        if (model.getModelStatus() === modelStatus.optimal) return model.getSolution().rowDual;
        throw new BudgetExceeded(budget.exhausted ?? 'memory');
      }),
    minimise: (program, most, budget) =>
      solve(program, most, budget, (model) => {
        const values = model.getSolution().colValue;
        const set = [...values.keys()].filter((variable) => values[variable] > 0.5);
        const chosen = set.length <= most && satisfies(program, values) ? set : undefined;
        const status = model.getModelStatus();
        const finished = status === modelStatus.optimal || status === modelStatus.infeasible;
        const bound = finished ? Infinity : Math.ceil(Number(model.info.get('mip_dual_bound')) - BOUND_SLACK);
        const proved = finished || Number.isFinite(bound) ? Math.max(0, bound) : 0;
        return { chosen, lowerBound: Math.min(proved, chosen?.length ?? most + 1) };
      }),
  };
}

function satisfies({ starts, entries }: CoverProgram, values: Float64Array): boolean {
  for (let c = 0; c + 1 < starts.length; c++) {
    if (!entries.subarray(starts[c], starts[c + 1]).some((variable) => values[variable] > 0.5)) return false;
  }
  return true;
}
