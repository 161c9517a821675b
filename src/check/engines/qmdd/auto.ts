import type { Engine, Outcome } from '../../outcome.js';
import { hasExactAngles } from '../../../problem/comparison.js';
import { qmddEngine, strategiesFor } from './qmdd-engine.js';
import { bySampling, sampleInputs, tryInputs } from '../states/random-stimuli.js';
import { takeTurns, type Strategy } from './strategy.js';

/** The first look at a pair: at most so many inputs, and no new one after so many seconds. */
const FIRST_INPUTS = 32;
const FIRST_SECONDS = 0.1;
/** On states up to this size, a gate costs less than it would in a diagram. */
const FIRST_AMPLITUDES = 1 << 10;
/** A difference in phase is a verdict. This long is spent on learning whether outputs differ too. */
const PHASE_SECONDS = 2;

function* forSeconds<T>(items: Iterable<T>, seconds: number): Generator<T> {
  const end = performance.now() + seconds * 1000;
  for (const item of items) {
    yield item;
    if (performance.now() > end) return;
  }
}

/** Decides a problem that needs amplitudes. A few simulated inputs refute most wrong pairs. */
export const quantumAuto = ((problem, context): Outcome => {
  const { budget, log } = context;
  const sampling: Strategy = { name: 'state vectors', start: (kernel) => bySampling(kernel, problem) };
  const inputs = forSeconds(sampleInputs(problem, FIRST_INPUTS), FIRST_SECONDS);
  const first = budget.attempt({ timeout: budget.secondsLeft / 2 }, (part) =>
    tryInputs(problem, inputs, part, FIRST_AMPLITUDES),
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
