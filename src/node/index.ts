/**
 * Verification, debugging, pruning and test generation for reversible and V/V+ quantum circuits.
 * A browser gets the same exports without the functions that read and write files, and `check` on one thread.
 *
 * @module revdd
 */
import type { AnyDesign } from '../circuit/boolean-function.js';
import { checkOn, type CheckResult } from '../check/check.js';
import type { CheckOptions } from '../check/options.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { workerThreads } from './threads.js';
import { goldenAndOptions, type Expecting } from '../problem/golden.js';

export * from '../index.js';
export { readCircuit, readDesign, readNetlist, readSpecification, writeDesign, type Warn } from './files.js';

/**
 * Proves two circuits, or a circuit and a specification or a netlist, equivalent, or finds an input on which they differ.
 * `check(circuit, { expect: 'b = a + b' })` compares with a formula. Hard pairs race on worker threads.
 * @throws {@link InputError} if their interfaces cannot be matched, or a formula is wrong.
 */
export async function check(
  a: AnyDesign,
  golden: AnyDesign | Expecting<CheckOptions> | undefined,
  given: CheckOptions = {},
): Promise<CheckResult> {
  const [b, options] = goldenAndOptions(golden, given);
  requireWellFormed({ a, b, spec: options.spec }, { dynamic: true, parameters: true });
  return checkOn(workerThreads(options.threads), a, b, options);
}
