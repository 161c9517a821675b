// Verdicts from matrices whose columns are the states that the circuits reach from each input.
import { whereCared, whereOff } from '../../../encode/projectors.js';
import type { BooleanFunction } from '../../../circuit/boolean-function.js';
import { IDENTITY, ZERO } from '../../../qmdd/core.js';
import { columnDensities, depolarise } from '../../../qmdd/density.js';
import { differenceUpToFactor, longestColumn, normBound, type Position } from '../../../qmdd/entries.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { elementary, FREE, relevel } from '../../../qmdd/transforms.js';
import type { Witness } from '../../../problem/problem.js';
import type { Outcome } from '../../outcome.js';
import { inputOf, type Layout } from './layout.js';
import {
  OPERATOR_TOLERANCE,
  TOLERANCE,
  TooCloseToCall,
  WRONG_AMPLITUDE,
} from '../../../numbers/tolerances.js';
import { countsPhase, observesAll } from '../../../problem/comparison.js';
import type { Netlist } from '../../../circuit/netlist.js';

export function equivalent({ weights }: QmddKernel): Outcome {
  return { verdict: 'equivalent', exact: weights.exact };
}

export function different({ weights }: QmddKernel, witness: Witness): Outcome {
  return { verdict: 'not-equivalent', exact: weights.exact, witness };
}

/** The length of one column. On the levels for which `isSummed` holds, both columns count as one. */
export function columnLength(
  kernel: QmddKernel,
  matrix: number,
  column: Uint8Array,
  isSummed?: (level: number) => boolean,
): number {
  const blocks = Int8Array.from(column, (bit, level) => (isSummed?.(level) ? FREE : 3 * bit));
  const alone = kernel.multiply(matrix, elementary(kernel, blocks));
  return alone === ZERO ? 0 : longestColumn(kernel, alone, column.length, isSummed).bound;
}

/**
 * Where a matrix is not zero; in floating point, where a column is longer than `tolerance`.
 * @throws {@link TooCloseToCall} if one may be, but none is found.
 */
export function nonZeroAt(
  kernel: QmddKernel,
  matrix: number,
  levels: number,
  tolerance = TOLERANCE,
  isSummed?: (level: number) => boolean,
): Position | undefined {
  if (matrix === ZERO) return undefined;
  const longest = longestColumn(kernel, matrix, levels, isSummed);
  if (kernel.weights.exact) return longest;
  if (longest.bound <= tolerance) return undefined;
  if (columnLength(kernel, matrix, longest.column, isSummed) > tolerance / 2) return longest;
  throw new TooCloseToCall();
}

/** How two matrices, with columns of length 0 or 1, differ by more than a phase. */
export interface Unlikeness {
  /** The two columns together show it. */
  readonly columns: readonly [Uint8Array, Uint8Array];
  /** The one matrix less the other, with the phase that suits the first column. */
  readonly difference: number;
}

/** Undefined if the matrices are the same up to a phase. @throws {@link TooCloseToCall} */
export function unlikeness(kernel: QmddKernel, x: number, y: number, levels: number): Unlikeness | undefined {
  if (kernel.base(x) === kernel.base(y)) return undefined;
  const anchor = longestColumn(kernel, x, levels);
  const difference = differenceUpToFactor(kernel, x, y, anchor);
  const other = nonZeroAt(kernel, difference, levels);
  if (other) return { columns: [anchor.column, other.column], difference };
  if (normBound(kernel, difference) > OPERATOR_TOLERANCE) throw new TooCloseToCall();
  return undefined;
}

/** The projector on the inputs that hold the constants. */
export function allowedInputs(kernel: QmddKernel, constants: Int8Array): number {
  return elementary(
    kernel,
    constants.map((value) => (value === FREE ? FREE : 3 * value)),
  );
}

/** The projector on the inputs where an output is cared for. */
function careOf(kernel: QmddKernel, { problem, inputLevels }: Layout, output: number): number {
  let care = IDENTITY;
  for (const body of problem.care)
    care = kernel.multiply(care, whereCared(kernel, body, output, inputLevels));
  return care;
}

/** The projector on the inputs that hold the constants and on which some output is cared for. */
export function relevantInputs(kernel: QmddKernel, layout: Layout): number {
  const allowed = allowedInputs(kernel, layout.constants);
  let ignored = allowed;
  for (let k = 0; k < layout.problem.outputCount && ignored !== ZERO; k++) {
    ignored = kernel.subtract(ignored, kernel.multiply(ignored, careOf(kernel, layout, k)));
  }
  return kernel.subtract(allowed, ignored);
}

/** The projector on the inputs that hold the constants and on which every output is cared for. */
export function fullyCaredInputs(kernel: QmddKernel, layout: Layout): number {
  return layout.outputLevels.reduce(
    (all, _, k) => kernel.multiply(all, careOf(kernel, layout, k)),
    allowedInputs(kernel, layout.constants),
  );
}

/** A function's outputs are basis states, so the joint state is right if each output is. */
export function judgeAgainstFunction(
  kernel: QmddKernel,
  layout: Layout,
  states: number,
  body: BooleanFunction,
): Outcome {
  const { levels, inputLevels, outputLevels } = layout;
  for (const [k, level] of outputLevels.entries()) {
    if (kernel.isCollectionDue) kernel.collect([states]);
    const care = careOf(kernel, layout, k);
    const off = kernel.multiply(care, whereOff(kernel, body, k, inputLevels));
    for (const [value, inputs] of [off, kernel.subtract(care, off)].entries()) {
      const wrongValue = kernel.node(level, value * IDENTITY, ZERO, ZERO, (1 - value) * IDENTITY);
      const wrong = kernel.multiply(wrongValue, kernel.multiply(states, inputs));
      const position = nonZeroAt(kernel, wrong, levels, WRONG_AMPLITUDE);
      if (position) return different(kernel, { kind: 'input', input: inputOf(layout, position.column) });
    }
  }
  return countsPhase(layout.problem)
    ? judgeSigns(kernel, layout, states, body as Netlist)
    : equivalent(kernel);
}

/** Each column is known to hold one basis state. Adding up the rows leaves its phase. */
function judgeSigns(kernel: QmddKernel, layout: Layout, states: number, expectation: Netlist): Outcome {
  const { levels, inputLevels } = layout;
  let rowSum = IDENTITY;
  for (let level = levels - 1; level >= 0; level--) rowSum = kernel.node(level, rowSum, rowSum, ZERO, ZERO);
  const cared = fullyCaredInputs(kernel, layout);
  const sign = { ...expectation, outputs: Int32Array.of(expectation.phase ?? 0) };
  const plus = kernel.multiply(cared, whereOff(kernel, sign, 0, inputLevels));
  const signs = kernel.subtract(plus, kernel.subtract(cared, plus));
  const [actual, expected] = [kernel.multiply(states, cared), signs].map((matrix) =>
    kernel.multiply(rowSum, matrix),
  );
  return judgePhases(kernel, layout, actual, expected);
}

/** For matrices whose columns are the same states. */
function judgePhases(kernel: QmddKernel, layout: Layout, x: number, y: number): Outcome {
  const pair = unlikeness(kernel, x, y, layout.levels)?.columns;
  if (!pair) return equivalent(kernel);
  return different(kernel, {
    kind: 'phase',
    input: inputOf(layout, pair[0]),
    other: inputOf(layout, pair[1]),
  });
}

/** A column on which the cared outputs have different reduced density matrices. */
function unlikeDensity(kernel: QmddKernel, layout: Layout, x: number, y: number): Uint8Array | undefined {
  const { levels, garbage, outputLevels } = layout;
  let difference = kernel.subtract(columnDensities(kernel, x, garbage), columnDensities(kernel, y, garbage));
  // Tracing out is linear, so it can be done to the difference, on just the inputs that ask for it.
  for (const [k, level] of outputLevels.entries()) {
    const care = difference === ZERO ? IDENTITY : careOf(kernel, layout, k);
    if (care === IDENTITY) continue;
    const cared = kernel.multiply(
      relevel(kernel, care, (at) => 2 * at),
      difference,
    );
    difference = kernel.add(cared, depolarise(kernel, kernel.subtract(difference, cared), 2 * level + 1));
  }
  // A state that is mixed over m lines has entries of norm only 2^(-m/2).
  const hidden = layout.problem.care.length > 0 ? levels : levels - outputLevels.length;
  const tolerance = TOLERANCE * 2 ** (-Math.min(hidden, outputLevels.length) / 2);
  const position = nonZeroAt(kernel, difference, 2 * levels, tolerance, (level) => level % 2 === 1);
  return position?.column.filter((_, level) => level % 2 === 0);
}

function columnsDiffer(kernel: QmddKernel, x: number, y: number, column: Uint8Array): boolean {
  const basisState = elementary(
    kernel,
    column.map((bit) => 2 * bit),
  );
  const [stateX, stateY] = [kernel.multiply(x, basisState), kernel.multiply(y, basisState)];
  return unlikeness(kernel, stateX, stateY, column.length) !== undefined;
}

/** Compares two circuits by their matrices, in which the columns of irrelevant inputs are zero. */
export function judgeMatrices(kernel: QmddKernel, layout: Layout, x: number, y: number): Outcome {
  const { problem, levels } = layout;
  const suspects = unlikeness(kernel, x, y, levels)?.columns;
  if (!suspects) return equivalent(kernel);
  const obvious = observesAll(problem)
    ? suspects.find((column) => columnsDiffer(kernel, x, y, column))
    : undefined;
  const column = obvious ?? unlikeDensity(kernel, layout, x, y);
  if (column) return different(kernel, { kind: 'input', input: inputOf(layout, column) });
  if (!countsPhase(problem)) return equivalent(kernel);

  const fullyCared = fullyCaredInputs(kernel, layout);
  return judgePhases(kernel, layout, kernel.multiply(x, fullyCared), kernel.multiply(y, fullyCared));
}
