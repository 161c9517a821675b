export { simulateFaults, type Coverage, type ModelCoverage } from './coverage.js';
export { injectFault, type Injection } from './inject.js';
export type { FaultModel } from './models/fault.js';
export type { FaultOptions, TestMode } from './subject.js';
