export type { Pattern } from '../circuit/signals.js';
export { simulate, type SimulateOptions, type SimulationResult, type SimulationRun } from './simulate.js';
