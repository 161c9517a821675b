/**
 * Permutation decision diagrams (πDDs): sets of permutations.
 *
 * @module revdd/pidd
 */
export { BudgetExceeded, type Limits, type Resource } from '../base/budget.js';
export type { DiagramStatistics } from '../dd/store.js';
export { PiddManager } from './manager.js';
export type { PiddNodeList } from './node-list.js';
export type { Permutation, Pidd } from './pidd.js';
