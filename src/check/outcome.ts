// What an engine takes and gives.
import type { Budget } from '../base/budget.js';
import type { Problem, Witness } from '../problem/problem.js';

/**
 * Why there is no verdict: a limit was reached; the engine that was asked for has no `amplitudes`; floating point
 * has too little `precision`; or every engine that applies ended `undecided`.
 */
export type UnknownCause = 'time' | 'memory' | 'cancelled' | 'amplitudes' | 'precision' | 'undecided';

/** An engine's answer. `exact` is false if it rests on floating point. */
export type Outcome =
  | { readonly verdict: 'equivalent'; readonly exact: boolean; readonly distanceBound?: number }
  | { readonly verdict: 'not-equivalent'; readonly exact: boolean; readonly witness: Witness }
  | { readonly verdict: 'unknown'; readonly cause: UnknownCause; readonly reason: string };

/** An outcome, and the engine that reached it. */
export type Decision = Outcome & { readonly engine: string };

export const EQUIVALENT: Outcome = { verdict: 'equivalent', exact: true };

export function differsOn(input: Uint8Array): Outcome {
  return { verdict: 'not-equivalent', exact: true, witness: { kind: 'input', input } };
}

export function unknown(reason: string, cause: UnknownCause = 'undecided'): Outcome {
  return { verdict: 'unknown', cause, reason };
}

export const NEEDS_AMPLITUDES = unknown(
  'a control is not Boolean on some input, so four-valued logic does not apply',
  'amplitudes',
);
export const UNDECIDED: Decision = { ...unknown('no engine decides this'), engine: 'auto' };

/** Whether the other engines of the same logic need not be tried. */
export function settles(outcome: Outcome): boolean {
  return outcome.verdict !== 'unknown' || outcome.cause === 'amplitudes';
}

type Maker<T> = (problem: Problem, budget: Budget, shared: SharedWork) => T;

/** What several engines need of a problem, such as its miter. Each is made once, and known by the function that makes it. */
export class SharedWork {
  private readonly made = new Map<unknown, unknown>();

  constructor(private readonly problem: Problem) {}

  get<T>(make: Maker<T>, budget: Budget): T {
    if (!this.made.has(make)) this.made.set(make, make(this.problem, budget, this));
    return this.made.get(make) as T;
  }

  /** Leaves something better for the engines that come later. */
  replace<T>(make: Maker<T>, better: T): void {
    this.made.set(make, better);
  }
}

/** Who may work on a problem: `all` engines for direct ones, those of one logic, or the few that suit one of many pieces. */
export type Scope = 'all' | 'four-valued' | 'channels' | 'piece';

/** What an engine works with. When the budget runs out, it lets `BudgetExceeded` pass. */
export interface EngineContext {
  readonly budget: Budget;
  /** Takes a line for `--verbose`: what was done, and table statistics. */
  readonly log: (message: string) => void;
  /** Takes the share of the work that is done, where the engine can tell. */
  readonly progress: (fraction?: number) => void;
  readonly shared: SharedWork;
  /** Hands a direct problem to other engines, with the whole budget or a part of it. */
  readonly solve: (problem: Problem, scope: Scope, part?: Budget) => Promise<Decision>;
}

/** Where work pauses. Turns are dealt by work and not by the clock, so that every run takes the same course. */
export interface Pause {
  /** Since the last pause, in units of about one lookup in a diagram's tables, or 0.1 µs. */
  readonly work: number;
  /** Of the whole work, as far as the engine can tell. */
  readonly share: number;
}

/** Work that others may interrupt. */
export type Resumable = Generator<Pause, Outcome>;

export type Engine = (problem: Problem, context: EngineContext) => Outcome | Promise<Outcome> | Resumable;
