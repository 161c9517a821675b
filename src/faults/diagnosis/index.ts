export { diagnose, type Diagnosis, type NearFault } from './diagnose.js';
export { generateDiagnosticTests, type DiagnosticSet } from './diagnostic-tests.js';
export { testFormula, type FormulaOptions, type TestFormula } from './formula.js';
export type { NextInput } from './next-input.js';
export type { Observation } from './observations.js';
export { findResidue, type OutputResidue, type Residue } from './residue.js';
export type { FaultGroup } from './suspect.js';
export { buildDiagnosisTree, formatTreeDot, type DiagnosisTree, type TreeTest } from './tree.js';
