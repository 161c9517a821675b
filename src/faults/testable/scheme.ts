import { isClassical, type Circuit, type Line } from '../../circuit/circuit.js';
import { control, type Gate } from '../../circuit/gate.js';
import type { JobOptions } from '../../base/job.js';
import { uniqueNamer } from '../../base/unique-names.js';
import type { Budget } from '../../base/budget.js';
import type { DeclarationOptions } from '../../problem/options.js';
import type { FaultModel } from '../models/fault.js';

/** The ways to make a circuit easy to test. */
export type SchemeName = 'one-vector' | 'control-flip' | 'online-parity' | 'round-trip';

/** Options of `makeTestable`. */
export interface TestableOptions extends DeclarationOptions, JobOptions {
  readonly scheme: SchemeName;
  /** `one-vector` and `control-flip`: the test may drive the constant lines, which saves gates. */
  readonly freeConstants?: boolean;
  /** `control-flip`: adds a line for each gate, which ends at 1 if that gate is the faulty one. */
  readonly probes?: boolean;
  /** `round-trip`: the trusted circuit whose inverse is used. By default the circuit itself. */
  readonly reference?: Circuit;
}

/** What fault simulation of the rebuilt circuit found for one kind of fault. */
export interface SchemeCoverage {
  readonly model: FaultModel;
  /** Which faults of the model these are. */
  readonly scope: string;
  readonly faults: bigint;
  /** Fewer than `faults` where a large circuit was sampled. */
  readonly simulated: bigint;
  readonly detected: bigint;
}

/** A rebuilt circuit, not yet proved or measured. Its first lines are those of the original. */
export interface Rebuilt {
  readonly circuit: Circuit;
  /** Added lines that the proof leaves out. All others must return to 0 in normal mode. */
  readonly unproved?: readonly number[];
  readonly tests: readonly string[];
  readonly usage: string;
  readonly notCaught: readonly string[];
  /** First the faults that the scheme promises to catch, then some that it does not. */
  measure(budget: Budget): SchemeCoverage[];
}

export type Scheme = (circuit: Circuit, options: TestableOptions) => Rebuilt;

/** The circuit's lines and some more that start at 0, with names that no line or label has yet. */
export function withZeroLines({ lines }: Circuit, names: readonly string[], garbage = true): Line[] {
  const unique = uniqueNamer();
  for (const taken of new Set(lines.flatMap(({ name, output }) => [name, output ?? name]))) unique(taken);
  return lines.concat(names.map((name) => ({ name: unique(name), constant: 0, garbage })));
}

/** A gate that acts only while `line` is 1. */
export function enabledBy(line: number, { kind, controls, targets }: Gate): Gate {
  return { kind, controls: [control(line), ...controls], targets };
}

/** What limits every scheme that is tested by reading the outputs. */
export function readoutLimits(circuit: Circuit): string[] {
  const limits = [];
  if (circuit.lines.some(({ garbage }) => garbage))
    limits.push('errors that reach only garbage, unless it is read too');
  if (!isClassical(circuit))
    limits.push('in one measurement, for certain, a fault that leaves a line between 0 and 1');
  return limits;
}
