import type { SatSolver } from '../solvers/sat.js';
import { FALSE } from './algebra.js';
import { ClauseEncoder } from './clauses.js';
import type { Xag } from './xag.js';
import type { CutFunctions } from './cut-clauses.js';

/** Incremental SAT on the edges of a graph, which may grow. The solver starts when it is first needed. */
export class SatSession {
  /** The present solver's variables, the calls that it has had, and the models that it has found. */
  variables = 0;
  calls = 0;
  models = 0;
  /** The variables, summed over all calls: a measure of work that is the same in every run. */
  work = 0;
  private running: { solver: SatSolver; encoder: ClauseEncoder } | undefined;

  /**
   * @param isStale When to replace the solver, since every call pays for the cones of earlier ones.
   * @param encoding With a `window`, a call loads only so many nodes below its edges. Then only `false` is an answer.
   */
  constructor(
    private readonly xag: Xag,
    private readonly createSolver: () => SatSolver,
    private readonly isStale?: (session: SatSession) => boolean,
    private readonly encoding: { readonly cuts?: CutFunctions; readonly window?: number } = {},
  ) {}

  /** Whether all the edges can be true at once; undefined after `maxConflicts`. */
  solve(edges: readonly number[], maxConflicts?: number): boolean | undefined {
    if (edges.includes(FALSE)) return false;
    const { solver, encoder } = (this.running ??= this.start());
    if (this.encoding.window) encoder.encodeWindow(edges, this.encoding.window);
    const assumptions = edges.map((edge) => encoder.literal(edge));
    this.calls++;
    this.work += this.variables;
    const found = solver.solve(assumptions, maxConflicts);
    if (found) this.models++;
    return found;
  }

  /** Requires one of the edges to be true, until the solver is replaced. */
  addClause(edges: readonly number[]): void {
    const { solver, encoder } = (this.running ??= this.start());
    solver.addClause(edges.map((edge) => encoder.literal(edge)));
  }

  /** An input's bit in the model just found, or undefined if no clause mentions it. */
  bitOf(input: number): number | undefined {
    const literal = this.running?.encoder.known(this.xag.variable(input));
    return literal ? Number(this.running?.solver.value(literal)) : undefined;
  }

  /** All inputs in the model just found, with 0 for those that do not matter. */
  model(): Uint8Array {
    return Uint8Array.from({ length: this.xag.inputCount }, (_, input) => this.bitOf(input) ?? 0);
  }

  /** Call this between series of related questions, each of which gains from what the last one taught. */
  restartIfStale(): void {
    if (this.isStale?.(this)) this.dispose();
  }

  dispose(): void {
    this.running?.solver.dispose();
    this.running = undefined;
    this.variables = this.calls = this.models = 0;
  }

  private start(): { solver: SatSolver; encoder: ClauseEncoder } {
    const solver = this.createSolver();
    const newVariable = (): number => (this.variables = solver.newVariable());
    return { solver, encoder: new ClauseEncoder(this.xag, { ...solver, newVariable }, this.encoding.cuts) };
  }
}
