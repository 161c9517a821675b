export { simulateFaults, type Coverage, type ModelCoverage } from './coverage.js';
export { injectFault, type Injection } from './inject.js';
export type { FaultModel } from './models/fault.js';
export type { FaultOptions, TestMode } from './subject.js';
export { generateTests, type AtpgOptions, type TestSet } from './atpg/atpg.js';
export type { MinimumSolver } from './atpg/minimal.js';
export type { Strategy } from './atpg/strategies.js';
export {
  buildFaultTable,
  loadFaultTable,
  type DetectedFaults,
  type DetectingInputs,
  type FaultClassRow,
  type FaultRow,
  type FaultTable,
} from './table/fault-table.js';
export type { CompressionStep, TableSummary } from './table/summary.js';
