import type { Engine, Outcome } from '../problem.js';
import { hasExactAngles } from './precision.js';
import { qmddEngine, strategiesFor } from './qmdd-engine.js';
import { bySampling, sampleInputs, tryInputs } from './sampling.js';
import { takeTurns, type Strategy } from './strategy.js';

/** The first look at a pair takes at most so many inputs, and so many seconds. */
const FIRST_INPUTS = 32;
const FIRST_SECONDS = 0.1;
/** A difference in phase is a verdict. This long is spent on learning whether outputs differ too. */
const PHASE_SECONDS = 2;

/** Decides a problem that needs amplitudes. A few simulated inputs refute most wrong pairs. */
export const quantumAuto = ((problem, context): Outcome => {
  const { budget, log } = context;
  const sampling: Strategy = { name: 'state vectors', start: (kernel) => bySampling(kernel, problem) };
  const first = budget.attempt({ timeout: FIRST_SECONDS }, (part) =>
    tryInputs(problem, sampleInputs(problem, FIRST_INPUTS), part),
  );
  log(
    `first inputs: ${first ? `a difference in ${first.witness.kind === 'input' ? 'outputs' : 'phase'}` : 'no difference'}`,
  );
  const found =
    first ?? takeTurns([...strategiesFor(problem), sampling], context, { exact: hasExactAngles(problem) });
  if (found.verdict !== 'not-equivalent' || found.witness.kind !== 'phase') return found;
  const timeout = Math.min(PHASE_SECONDS, budget.secondsLeft / 2);
  const outcome = budget.attempt({ timeout }, (part) => qmddEngine(problem, { ...context, budget: part }));
  return outcome?.verdict === 'not-equivalent' && outcome.witness.kind === 'input' ? outcome : found;
}) satisfies Engine;
