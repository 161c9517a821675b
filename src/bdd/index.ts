/**
 * Binary decision diagrams with complement edges.
 *
 * @module revdd/bdd
 */
export { BudgetExceeded, type Limits, type Resource } from '../base/budget.js';
export type { DiagramStatistics } from '../dd/store.js';
export type { Bdd } from './bdd.js';
export { BddManager, type BddManagerOptions } from './manager.js';
export type { BddNodeList } from './node-list.js';
