export { check, type CheckResult } from './check.js';
export type { ComparedOutput, Counterexample, Evidence } from './evidence.js';
export type { Matching } from './matching.js';
export type { CheckOptions, EngineName } from './options.js';
export type { MatchingRule } from './ports.js';
export type { GateRange } from './problem.js';
