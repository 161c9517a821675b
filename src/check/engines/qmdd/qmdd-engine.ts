import type { Problem } from '../../../problem/problem.js';
import type { Engine, Outcome } from '../../outcome.js';
import { byAlternation, byAlternationInStep } from './alternation.js';
import { byColumns, MOST_DENSE_LINES } from '../dense-columns.js';
import { byConstruction } from './construction.js';
import { hasTwoCircuits, inNormalForm, layOut, withoutRouting, type CircuitLayout } from './layout.js';
import { mayHideSwaps } from '../../reductions/normal-form/clifford.js';
import { hasExactAngles } from '../../../problem/comparison.js';
import { takeTurns, type Strategy } from './strategy.js';

/** The strategies on normal forms. The first to run makes them. */
function onNormalForms(layout: CircuitLayout): Strategy[] {
  let made: { readonly normal: CircuitLayout | undefined } | undefined;
  const strategy = (name: string, method: typeof byColumns): Strategy => ({
    name,
    *start(kernel) {
      const { normal } = (made ??= { normal: inNormalForm(layout, kernel.store.budget) });
      return normal && (yield* method(kernel, normal));
    },
  });
  const alternation = strategy('alternation in normal form', byAlternationInStep);
  if (hasExactAngles(layout.problem)) return [layout.a, layout.b].some(mayHideSwaps) ? [alternation] : [];
  return layout.levels <= MOST_DENSE_LINES ? [alternation, strategy('columns', byColumns)] : [alternation];
}

/** Related circuits suit alternation and regular ones construction; which they are shows only in trying. */
export function strategiesFor(problem: Problem): Strategy[] {
  const layout = layOut(problem);
  const construction: Strategy = { name: 'construction', start: (kernel) => byConstruction(kernel, layout) };
  if (!hasTwoCircuits(layout)) return [construction];
  const strategies: Strategy[] = [
    construction,
    { name: 'alternation', start: (kernel) => byAlternation(kernel, layout) },
    { name: 'alternation in step', start: (kernel) => byAlternationInStep(kernel, withoutRouting(layout)) },
  ];
  return [...strategies, ...onNormalForms(layout)];
}

/** Decides any problem on QMDDs. */
export const qmddEngine = ((problem, context): Outcome =>
  takeTurns(strategiesFor(problem), context, { exact: hasExactAngles(problem) })) satisfies Engine;
