import type { Cover } from '../circuit/specification.js';
import type { Steps } from '../circuit/steps.js';
import type { Budget } from '../dd/budget.js';

/** In {@link Side.inputs}: the line starts at a constant. */
export const ZERO = -1;
export const ONE = -2;

/** A circuit wired to a problem's inputs and outputs. */
export interface Side {
  readonly steps: Steps;
  /** For each line: the problem's input that drives it, or ZERO or ONE. Each input drives one line. */
  readonly inputs: Int32Array;
  /** For each of the problem's outputs: the line that carries it. Other lines are garbage. */
  readonly outputs: Int32Array;
}

/**
 * An equivalence question with the interfaces already matched: on each input, are the cared outputs
 * of `a` and `b` jointly in the same state? It is plain data, so it can go to another thread.
 */
export interface Problem {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly a: Side;
  /** Covers have the problem's inputs and outputs as their columns. */
  readonly b: Side | Cover;
  /** An output is not cared for where any of these is don't-care. Includes `b`, if it has any. */
  readonly care: readonly Cover[];
  /**
   * Whether relative phase counts, among the inputs on which every output is cared for.
   * Set only when both sides are circuits without garbage.
   */
  readonly phase: boolean;
}

export function isSide(reference: Side | Cover): reference is Side {
  return 'steps' in reference;
}

/** The value of each of a side's lines before its first step, on one of the problem's inputs. */
export function startState(side: Side, input: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(side.inputs, (source) => (source >= 0 ? input[source] : source === ONE ? 1 : 0));
}

/** The gates from `from` up to, and not including, `to`. */
export interface GateRange {
  readonly from: number;
  readonly to: number;
}

/** Why two sides differ. Inputs have a 0 or 1 for each of the problem's inputs. */
export type Witness =
  /** The cared outputs differ on `input`. */
  | { readonly kind: 'input'; readonly input: Uint8Array }
  /** The outputs agree on both inputs, but with different phases between the sides. */
  | { readonly kind: 'phase'; readonly input: Uint8Array; readonly other: Uint8Array }
  /** These stretches are proved to differ, and all that is around them to agree. */
  | { readonly kind: 'stretch'; readonly a: GateRange; readonly b: GateRange };

/** An engine's answer. `exact` is false if it rests on floating point. */
export type Outcome =
  | { readonly verdict: 'equivalent'; readonly exact: boolean }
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
