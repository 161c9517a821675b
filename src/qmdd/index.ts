/**
 * Quantum multiple-valued decision diagrams: matrices and vectors with exact amplitudes.
 *
 * @module revdd/qmdd
 */
export { BudgetExceeded, type Limits, type Resource } from '../base/budget.js';
export type { DiagramStatistics } from '../dd/store.js';
export { WeightOverflow, type ComplexParts } from '../numbers/field.js';
export type { Unitary as Rotation } from '../numbers/unitary.js';
export type { QmddExactWeight, QmddExport } from './exchange.js';
export type { QmddGate, QmddGateName } from './gates.js';
export { QmddManager, type QmddManagerOptions } from './manager.js';
export type { QmddEdge, QmddNode, QmddNodeList } from './node-list.js';
export type { Qmdd, QmddIndex, QmddScalar } from './qmdd.js';
