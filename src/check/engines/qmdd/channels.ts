// With garbage or measurements a circuit is a channel. For its matrix X, the channel is fixed by X†·G·X, where G
// hands each output to a line of its own: it swaps a kept line out, copies a measured one, and leaves garbage alone.
import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { NOT } from '../../../numbers/unitary.js';
import { multiplySteps } from '../../../encode/qmdd.js';
import { hasExactAngles, sightsOf } from '../../../problem/comparison.js';
import { normBound } from '../../../qmdd/entries.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { adjoint, FREE, relevel } from '../../../qmdd/transforms.js';
import type { Engine, Outcome } from '../../outcome.js';
import { different, equivalent, fullyCaredInputs, nonZeroAt } from './verdicts.js';
import { inputOf, layOut, type CircuitLayout } from './layout.js';
import { OPERATOR_TOLERANCE, TOLERANCE, TooCloseToCall } from '../../../numbers/tolerances.js';
import { onKernel, type Pausing } from './on-kernel.js';
import { addSwap } from '../../reductions/swaps.js';

/** G, with level l on 2l and its output's own line on 2l + 1. */
function handOver({ problem, levels, outputLevels }: CircuitLayout): Steps {
  const builder = new StepsBuilder();
  sightsOf(problem).forEach((sight, k) => {
    const level = 2 * outputLevels[k];
    if (sight === 'state') addSwap(builder, level, level + 1, -1);
    if (sight !== 'bit') return;
    builder.addControl(level << 1);
    builder.add(level + 1, NOT, -1);
  });
  return builder.build(2 * levels);
}

function* channelOf(
  kernel: QmddKernel,
  layout: CircuitLayout,
  steps: Steps,
  keep: number[],
): Pausing<number> {
  const matrix = yield* multiplySteps(kernel, steps, fullyCaredInputs(kernel, layout), keep);
  const spread = relevel(kernel, matrix, (level) => 2 * level);
  const handed = yield* multiplySteps(kernel, handOver(layout), spread, [...keep, spread]);
  return kernel.multiply(adjoint(kernel, spread), handed);
}

function* compareChannels(kernel: QmddKernel, layout: CircuitLayout): Pausing<Outcome> {
  const x = yield* channelOf(kernel, layout, layout.a, []);
  const difference = kernel.subtract(x, yield* channelOf(kernel, layout, layout.b, [x]));
  // Where constants fix m inputs, a column spreads over 2^m outcomes, and may be as short as 2^(-m/2).
  const fixed =
    layout.problem.care.length > 0
      ? layout.levels
      : layout.constants.filter((value) => value !== FREE).length;
  const shrink = 2 ** (-Math.min(fixed, layout.outputLevels.length) / 2);
  const position = nonZeroAt(kernel, difference, 2 * layout.levels, TOLERANCE * shrink);
  if (!position) {
    if (normBound(kernel, difference) > OPERATOR_TOLERANCE * shrink) throw new TooCloseToCall();
    return equivalent(kernel);
  }
  const [input, other] = [position.column, position.row].map((bits) =>
    inputOf(
      layout,
      bits.filter((_, level) => level % 2 === 0),
    ),
  );
  const isBasis = input.every((bit, k) => bit === other[k]);
  return different(kernel, isBasis ? { kind: 'input', input } : { kind: 'phase', input, other });
}

/** Compares two circuits on all superpositions of the fully cared inputs, whatever is hidden or measured. */
export const byChannels: Engine = (problem, context) => {
  const layout = layOut(problem) as CircuitLayout;
  return onKernel((kernel) => compareChannels(kernel, layout), context, { exact: hasExactAngles(problem) });
};
