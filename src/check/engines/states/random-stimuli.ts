import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/random.js';
import type { ComplexParts } from '../../../numbers/field.js';
import { FLOATING } from '../../../numbers/floating.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { MAX_AMPLITUDES } from '../../../simulate/state-vector.js';
import type { Problem } from '../../../problem/problem.js';
import type { Outcome } from '../../outcome.js';
import { hasExactAngles } from '../../../problem/comparison.js';
import { observing, phasesDiffer, roundingMargin, type Observation, type Pause } from './observation.js';
import { finish, type Pausing } from '../qmdd/strategy.js';

export type Refutation = Extract<Outcome, { verdict: 'not-equivalent' }>;

/** States up to this size take well under a millisecond a gate. */
export const QUICK_AMPLITUDES = 1 << 13;

/** A difference in phase is a verdict. So many more inputs are tried for one in the outputs, which says more. */
const INPUTS_AFTER_PHASE = 16;
/** Beside the diagrams, so many inputs are tried. */
const PATIENT_INPUTS = 1 << 12;
/** What an amplitude and a pause cost, in the kernel's units of work. */
const WORK_PER_AMPLITUDE = 2;
const WORK_PER_PAUSE = 64;

/** Every input if there are at most `count`. Else seeded ones, rich in ones, which make controls fire. */
export function* sampleInputs({ inputCount }: Problem, count: number): Generator<Uint8Array> {
  const random = new Random();
  const all = 2 ** inputCount <= count;
  for (let i = 0; i < Math.min(count, 2 ** inputCount); i++) {
    const density = i % 2 === 0 ? 0.5 : 0.8;
    yield Uint8Array.from({ length: inputCount }, (_, k) =>
      all ? (i >> (inputCount - 1 - k)) & 1 : Number(random.fraction() < density),
    );
  }
}

/**
 * Simulates inputs until the outputs differ on one by more than rounding explains, or a state is too
 * large. Failing that, it gives two inputs whose phases differ, if it saw any.
 */
export function tryInputs(
  problem: Problem,
  inputs: Iterable<Uint8Array>,
  budget: Budget,
  maxAmplitudes = QUICK_AMPLITUDES,
): Refutation | undefined {
  return finish(trying(problem, inputs, budget, maxAmplitudes));
}

function* trying(
  problem: Problem,
  inputs: Iterable<Uint8Array>,
  budget: Budget,
  maxAmplitudes: number,
): Generator<Pause, Refutation | undefined> {
  const trial = { field: FLOATING, margin: roundingMargin(problem), maxAmplitudes, budget };
  const refutation = { verdict: 'not-equivalent', exact: hasExactAngles(problem) } as const;
  let anchor: { input: Uint8Array; seen: Observation<ComplexParts> } | undefined;
  let byPhase: Refutation | undefined;
  let sincePhase = 0;
  for (const input of inputs) {
    if (byPhase && ++sincePhase > INPUTS_AFTER_PHASE) break;
    const seen = yield* observing(problem, input, trial);
    if (seen.outputs === 'different') return { ...refutation, witness: { kind: 'input', input } };
    if (seen.outputs === 'too-large') break;
    if (!seen.phase) continue;
    anchor ??= { input, seen };
    if (phasesDiffer(anchor.seen, seen, trial)) {
      byPhase ??= { ...refutation, witness: { kind: 'phase', input: anchor.input, other: input } };
    }
  }
  return byPhase;
}

/**
 * Sampling as a strategy, with the largest states: the only way to tell unrelated dense circuits apart.
 * It claims progress on its first input alone, since later ones seldom show what that one did not.
 */
export function* bySampling(kernel: QmddKernel, problem: Problem): Pausing<Outcome | undefined> {
  const search = trying(problem, sampleInputs(problem, PATIENT_INPUTS), kernel.store.budget, MAX_AMPLITUDES);
  for (let reached = 0; ;) {
    const { done, value } = search.next();
    if (done) return value;
    kernel.spend(WORK_PER_AMPLITUDE * value.work + WORK_PER_PAUSE);
    reached = value.share >= reached ? value.share : Infinity;
    yield reached === Infinity ? 0 : reached;
  }
}
