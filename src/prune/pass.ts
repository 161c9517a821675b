import type { Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import type { ControlGuard } from './boolean-controls.js';
import type { Draft } from './draft.js';
import type { Prover } from './prover.js';

/** What a pass works with. */
export interface PassContext {
  readonly draft: Draft;
  readonly prover: Prover;
  readonly budget: Budget;
  /** Whether a gate may take the place of several. */
  readonly admits: (gate: Gate) => boolean;
  readonly keepsControls: ControlGuard;
  /** Polls the budget and reports progress. A pass calls it at each position. */
  readonly reach: (position: number) => void;
}

/**
 * One sweep over the draft. What it finds depends on the gates alone, never on the clock or on earlier
 * sweeps, so a circuit on which all passes are idle stays as it is when it is pruned again.
 */
export type Pass = (context: PassContext) => void | Promise<void>;
