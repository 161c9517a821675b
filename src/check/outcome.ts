import type { Budget } from '../base/budget.js';
import type { Problem, Witness } from '../problem/problem.js';

/** An engine's answer. `exact` is false if it rests on floating point. */
export type Outcome =
  | { readonly verdict: 'equivalent'; readonly exact: boolean; readonly distanceBound?: number }
  | { readonly verdict: 'not-equivalent'; readonly exact: boolean; readonly witness: Witness }
  | { readonly verdict: 'unknown'; readonly reason: string };

export const EQUIVALENT: Outcome = { verdict: 'equivalent', exact: true };

export function differsOn(input: Uint8Array): Outcome {
  return { verdict: 'not-equivalent', exact: true, witness: { kind: 'input', input } };
}

export function unknown(reason: string): Outcome {
  return { verdict: 'unknown', reason };
}

/** What an engine works with. When the budget runs out, it lets `BudgetExceeded` pass. */
export interface EngineContext {
  readonly budget: Budget;
  /** Takes a line for `--verbose`: what was done, and table statistics. */
  readonly log: (message: string) => void;
  /** Takes the share of the work that is done, where the engine can tell. */
  readonly progress: (fraction: number) => void;
}

export type Engine = (problem: Problem, context: EngineContext) => Outcome | Promise<Outcome>;
