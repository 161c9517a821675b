import { hasExactAngles } from '../../../problem/comparison.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { unknown, type Engine, type Outcome } from '../../outcome.js';
import { mayHideSwaps } from '../../reductions/normal-form/clifford.js';
import { withoutRouting } from '../../reductions/routing.js';
import { byAlternation, byAlternationInStep } from './alternation.js';
import { byConstruction } from './construction.js';
import { layOut, layOutNormalForms, layOutReduced, type CircuitLayout } from './layout.js';
import { onKernel, type Pausing } from './on-kernel.js';

function onLayout(
  strategy: (kernel: QmddKernel, layout: CircuitLayout) => Pausing<Outcome | undefined>,
): Engine {
  return (problem, context) => {
    const layout = context.shared.get(layOut, context.budget) as CircuitLayout;
    return onKernel((kernel) => strategy(kernel, layout), context, { exact: hasExactAngles(problem) });
  };
}

export const construction = onLayout(byConstruction);
export const alternation = onLayout(byAlternation);
export const alternationInStep = onLayout((kernel, layout) => {
  const plain = withoutRouting(layout.problem);
  return byAlternationInStep(
    kernel,
    plain ? (layOutReduced(layout.problem, plain) as CircuitLayout) : layout,
  );
});

export const alternationInNormalForm: Engine = (problem, context) => {
  const { shared, budget } = context;
  const exact = hasExactAngles(problem);
  const { a, b } = shared.get(layOut, budget) as CircuitLayout;
  const normal = (!exact || [a, b].some(mayHideSwaps)) && shared.get(layOutNormalForms, budget);
  return normal
    ? onKernel((kernel) => byAlternationInStep(kernel, normal), context, { exact })
    : unknown('no normal form helps');
};
