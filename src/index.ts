/**
 * Verification, debugging, pruning and test generation for reversible and V/V+ quantum circuits.
 * This entry point needs nothing of Node, and is the one that browsers get.
 *
 * @module revdd
 */
import type { CheckOptions as AnyCheckOptions } from './check/index.js';
import type { Specification } from './circuit/index.js';
import type { DebugOptions as AnyDebugOptions } from './debug/index.js';
import type { PruneOptions as AnyPruneOptions } from './prune/index.js';

export { BudgetExceeded, type Limits, type Resource } from './base/budget.js';
export * from './circuit/index.js';
export * from './formats/index.js';
export * from './simulate/index.js';
export * from './check/index.js';
export * from './convert/index.js';
export * from './debug/index.js';
export * from './prune/index.js';
export * from './faults/index.js';
export * from './faults/diagnosis/index.js';
export * from './faults/testable/index.js';
export * from './synth/index.js';
export * from './draw/index.js';

/** {@link AnyCheckOptions} whose `spec` is a specification, so that its cubes can be read. */
export interface CheckOptions extends AnyCheckOptions {
  readonly spec?: Specification;
}

/** {@link AnyDebugOptions} whose `spec` is a specification. */
export interface DebugOptions extends AnyDebugOptions {
  readonly spec?: Specification;
}

/** {@link AnyPruneOptions} whose `spec` is a specification. */
export interface PruneOptions extends AnyPruneOptions {
  readonly spec?: Specification;
}

export type { AnyCheckOptions, AnyDebugOptions, AnyPruneOptions };
