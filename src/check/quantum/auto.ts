import type { Engine, Outcome } from '../problem.js';
import { qmddEngine } from './qmdd-engine.js';
import { sampleInputs, tryInputs } from './sampling.js';

/** The first look at a pair: at most so many inputs, and no new one after so many seconds. */
const FIRST_INPUTS = 32;
const FIRST_SECONDS = 0.1;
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
  const inputs = forSeconds(sampleInputs(problem, FIRST_INPUTS), FIRST_SECONDS);
  const simulated = budget.attempt({ timeout: budget.secondsLeft / 2 }, (part) =>
    tryInputs(problem, inputs, part),
  );
  log(
    `state vectors: ${simulated ? `a difference in ${simulated.witness.kind === 'input' ? 'outputs' : 'phase'}` : 'no difference'}`,
  );
  if (!simulated) return qmddEngine(problem, context);
  if (simulated.witness.kind === 'input') return simulated;
  const timeout = Math.min(PHASE_SECONDS, budget.secondsLeft / 2);
  const outcome = budget.attempt({ timeout }, (part) => qmddEngine(problem, { ...context, budget: part }));
  return outcome?.verdict === 'not-equivalent' && outcome.witness.kind === 'input' ? outcome : simulated;
}) satisfies Engine;
