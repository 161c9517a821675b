export type { Interference } from '../audit/finding.js';
export {
  certify,
  verify,
  type CertificateOptions,
  type CertifyResult,
  type VerifyResult,
} from './certificates.js';
export { check, type CheckResult } from './check.js';
export type {
  ComparedOutput,
  Counterexample,
  Evidence,
  RegisterDifference,
  RegisterValues,
} from './evidence.js';
export type { Matching } from '../problem/matching.js';
export type { CheckOptions, EngineName } from './options.js';
export type { MatchingRule } from '../problem/ports.js';
export type { DeclarationOptions, Formula, ProblemOptions } from '../problem/options.js';
export type { Expecting } from '../problem/golden.js';
export type { Comparison, GateRange } from '../problem/problem.js';
export type { UnknownCause } from './outcome.js';
export type { MeasuredOutcome, Outcomes } from './outcomes.js';
