/**
 * Verification, debugging, pruning and test generation for reversible and V/V+ quantum circuits.
 * This entry point needs nothing of Node, and is the one that browsers get.
 *
 * @module revdd
 */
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
