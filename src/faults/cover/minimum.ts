import { range } from '../../base/range.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import type { IlpSolver } from '../../solvers/ilp.js';
import type { BitMatrix } from '../bit-matrix.js';
import { PRICE_SLACK } from '../../numbers/tolerances.js';
import { reduceCover } from './reduce.js';
import { sparseRows } from './sparse-rows.js';

export interface MinimumOptions {
  readonly budget: Budget;
  /** The size of a known cover. Only smaller ones are looked for. */
  readonly known: number;
  /** Receives each smaller cover. */
  readonly onCover: (columns: readonly number[]) => void;
  /** Receives each proved bound; the last is the minimum, unless the budget ran out. */
  readonly onBound: (bound: number) => void;
}

/** Columns that join the relaxation in one round. */
const COLUMNS_PER_ROUND = 200;

/** Prices of the rows under which no column costs more than 1, so that their sum bounds every cover. */
interface Prices {
  readonly total: number;
  /** By column: what its rows cost together. */
  readonly loads: Float64Array;
}

/** Solves the linear relaxation on a growing set of columns. The bound is checked here, on all of them. */
function priceRows(matrix: BitMatrix, ilp: IlpSolver, { budget, known, onBound }: MinimumOptions): Prices {
  const { starts, entries } = sparseRows(matrix, budget);
  const active = new Set(range(matrix.rows).map((row) => matrix.first(row)));
  for (;;) {
    const prices = ilp.relax(sparseRows(matrix.pickColumns([...active], budget), budget), budget);
    const loads = new Float64Array(matrix.columns);
    let total = 0;
    prices.forEach((price, row) => {
      if (price <= 0) return;
      total += price;
      for (let at = starts[row]; at < starts[row + 1]; at++) loads[entries[at]] += price;
    });
    const heaviest = loads.reduce((most, load) => Math.max(most, load), 1);
    const bound = Math.ceil(total / heaviest - PRICE_SLACK);
    onBound(bound);
    const overloaded = range(matrix.columns).filter(
      (column) => loads[column] > 1 + PRICE_SLACK && !active.has(column),
    );
    if (overloaded.length === 0 || bound >= known) {
      return { total: total / heaviest, loads: loads.map((load) => load / heaviest) };
    }
    overloaded.sort((a, b) => loads[b] - loads[a]);
    for (const column of overloaded.slice(0, COLUMNS_PER_ROUND)) active.add(column);
  }
}

/**
 * Finds a smallest cover of the non-empty rows, and proves it so.
 * @throws BudgetExceeded once the callbacks have had the best cover and bound.
 */
export function minimumCover(original: BitMatrix, ilp: IlpSolver, options: MinimumOptions): void {
  const { budget, known, onCover, onBound } = options;
  const { matrix, columns } = reduceCover(original, budget);
  if (matrix.rows === 0) return onCover([]);
  const { total, loads } = priceRows(matrix, ilp, options);
  // A cover with column c has at least total + 1 - loads[c] columns.
  const useful = range(matrix.columns).filter(
    (column) => total + 1 - loads[column] <= known - 1 + PRICE_SLACK,
  );
  const narrowed = matrix.pickColumns(useful, budget);
  if (range(narrowed.rows).some((row) => narrowed.first(row) < 0)) return onBound(known);
  const rest = reduceCover(narrowed, budget);
  const { chosen, lowerBound } = ilp.minimise(sparseRows(rest.matrix, budget), known - 1, budget);
  if (chosen) onCover(chosen.map((column) => columns[useful[rest.columns[column]]]));
  onBound(lowerBound);
  if (lowerBound < (chosen?.length ?? known)) throw new BudgetExceeded(budget.exhausted ?? 'memory');
}
