import type { AnyDesign } from '../circuit/boolean-function.js';
import { InputError } from '../base/input-error.js';
import { logicOf } from '../circuit/steps.js';
import { Budget } from '../base/budget.js';
import { formatAiger } from '../formats/aiger-writer.js';
import { orAll } from '../encode/algebra.js';
import { formatDimacs } from '../encode/dimacs.js';
import { expectsSigns, isDirect } from '../problem/comparison.js';
import { basisInputsSuffice } from '../problem/direct.js';
import { matchDesigns } from '../problem/matching.js';
import { buildMiter } from './engines/miter.js';
import type { CheckOptions } from './options.js';
import { dimacsOfMiter, miterOnBasisInputs, netlistOfMiter } from './plain-miter.js';
import { isSide } from '../problem/problem.js';

export type MiterFormat = 'dimacs' | 'aig' | 'aag';

/**
 * The miter of two designs for another tool: unsatisfiable only if they are equivalent. It is hashed but not
 * swept. Hashing alone decides some pairs, so a `plain` one goes without, and owes nothing to our engines.
 */
export function emitMiter(
  a: AnyDesign,
  b: AnyDesign | undefined,
  format: MiterFormat,
  options: CheckOptions & { readonly plain?: boolean },
): string | Uint8Array {
  const { problem, ...sides } = matchDesigns(a, b, options);
  if ([problem.a, problem.b].some((side) => isSide(side) && logicOf(side.steps) === 'quantum')) {
    throw new InputError('a miter can be written only for gates built from NOT and V');
  }
  if (expectsSigns(problem) || (!basisInputsSuffice(problem) && !isDirect(problem)))
    throw new InputError(
      'a miter compares basis inputs, which here is less than is asked; add --compare function',
    );
  const inputNames = sides.a.inputs.map(({ label }) => label);
  const comments = [
    'Unsatisfiable means equivalent. A model is an input on which they differ, or a control is not Boolean.',
    ...inputNames.map((label, input) => `input ${input + 1} ${label}`),
  ];
  if (options.plain) {
    const miter = miterOnBasisInputs(problem, new Budget(options));
    return format === 'dimacs'
      ? dimacsOfMiter(miter, comments)
      : formatAiger(netlistOfMiter(miter, inputNames), format);
  }
  const { xag, goals } = buildMiter(problem, new Budget(options));
  const differs = orAll(xag, goals);
  if (format !== 'dimacs') return formatAiger(xag.toNetlist([differs], inputNames, ['differs']), format);
  return formatDimacs(xag, differs, comments);
}
