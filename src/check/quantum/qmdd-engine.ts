import type { Engine, Outcome, Problem } from '../problem.js';
import { byAlternation, byAlternationInStep } from './alternation.js';
import { byConstruction } from './construction.js';
import { hasTwoCircuits, layOut } from './layout.js';
import { hasExactAngles } from './precision.js';
import { takeTurns, type Strategy } from './strategy.js';

/** Related circuits suit alternation and regular ones construction; which they are shows only in trying. */
export function strategiesFor(problem: Problem): Strategy[] {
  const layout = layOut(problem);
  const construction: Strategy = { name: 'construction', start: (kernel) => byConstruction(kernel, layout) };
  if (!hasTwoCircuits(layout)) return [construction];
  return [
    construction,
    { name: 'alternation', start: (kernel) => byAlternation(kernel, layout) },
    { name: 'alternation in step', start: (kernel) => byAlternationInStep(kernel, layout) },
  ];
}

/** Decides any problem on QMDDs. */
export const qmddEngine = ((problem, context): Outcome =>
  takeTurns(strategiesFor(problem), context, { exact: hasExactAngles(problem) })) satisfies Engine;
