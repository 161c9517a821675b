import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Formula, ProblemOptions } from './options.js';

/** Options that stand where the golden design would, since their formula takes its place. */
export type Expecting<Options> = Options & { readonly expect: Formula };

/** Reads `job(circuit, { expect })` as `job(circuit, undefined, { expect })`. */
export function goldenAndOptions<Options extends ProblemOptions>(
  golden: AnyDesign | Expecting<Options> | undefined,
  options: Options,
): [AnyDesign | undefined, Options] {
  const isOptions = typeof golden === 'object' && golden !== null && 'expect' in golden;
  return isOptions ? [undefined, { ...golden, ...options }] : [golden, options];
}

/** What messages call the golden side if it is a formula. */
export const EXPECTATION = 'the expectation';
