import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/random.js';
import { MAX_AMPLITUDES } from '../../../simulate/state-vector.js';
import { PROBE_MARGIN } from '../../../numbers/tolerances.js';
import { isSide, type Problem } from '../../../problem/problem.js';
import { finish } from '../../../base/finish.js';
import {
  unknown,
  type Engine,
  type EngineContext,
  type Outcome,
  type Pause,
  type Resumable,
} from '../../outcome.js';
import { countsPhase, hasExactAngles, observesAll } from '../../../problem/comparison.js';
import { observing, phasesDiffer, roundingMargin, type Observation } from './observation.js';

export type Refutation = Extract<Outcome, { verdict: 'not-equivalent' }>;

/** States up to this size take well under a millisecond a gate. */
export const QUICK_AMPLITUDES = 1 << 13;

/** A difference in phase is a verdict. So many more inputs are tried for one in the outputs, which says more. */
const INPUTS_AFTER_PHASE = 16;
/** Beside the diagrams, so many inputs are tried. */
const PATIENT_INPUTS = 1 << 12;
/** The first look at a pair: at most so many inputs, and no new one after so many seconds. */
const FIRST_INPUTS = 32;
const FIRST_SECONDS = 0.1;
/** On states up to this size, a gate costs less than it would in a diagram. */
const FIRST_AMPLITUDES = 1 << 10;
/** Plain arrays are quicker on so few lines, if there are steps enough to pay for loading their code. */
const FUSED_LINES = 10;
const MANY_STEPS = 800;
const NO_DIFFERENCE = unknown('the inputs that were tried show no difference');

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
  const trial = { margin: roundingMargin(problem), maxAmplitudes, budget };
  const refutation = { verdict: 'not-equivalent', exact: hasExactAngles(problem) } as const;
  let anchor: { input: Uint8Array; seen: Observation } | undefined;
  let byPhase: Refutation | undefined;
  let sincePhase = 0;
  for (const input of inputs) {
    if (byPhase && ++sincePhase > INPUTS_AFTER_PHASE) break;
    const seen = yield* observing(problem, input, trial);
    if (seen.outputs === 'different') return { ...refutation, witness: { kind: 'input', input } };
    if (seen.outputs === 'too-large') break;
    if (!seen.phase) continue;
    anchor ??= { input, seen };
    if (phasesDiffer(anchor.seen, seen, trial.margin)) {
      byPhase ??= { ...refutation, witness: { kind: 'phase', input: anchor.input, other: input } };
    }
  }
  return byPhase;
}

function* forSeconds<T>(items: Iterable<T>, seconds: number): Generator<T> {
  const end = performance.now() + seconds * 1000;
  for (const item of items) {
    yield item;
    if (performance.now() > end) return;
  }
}

/** {@link tryInputs}, but on fused gates and plain arrays where the circuits are long and narrow. */
export async function tryQuickly(
  problem: Problem,
  inputs: Iterable<Uint8Array>,
  budget: Budget,
  maxAmplitudes: number,
): Promise<Refutation | undefined> {
  const { a, b } = problem;
  const isLong = isSide(b) && a.steps.count + b.steps.count > MANY_STEPS;
  if (isLong && a.steps.lines <= FUSED_LINES && observesAll(problem) && countsPhase(problem)) {
    const { fusedPair } = await import('../dense-blocks/distance.js');
    const { witnessAmong } = await import('../dense-blocks/witness.js');
    const pair = fusedPair(problem, budget);
    if (pair.fused.every(({ error }) => error < PROBE_MARGIN / 8)) {
      const witness = witnessAmong(inputs, pair, budget);
      return witness && { verdict: 'not-equivalent', exact: hasExactAngles(problem), witness };
    }
  }
  return tryInputs(problem, inputs, budget, maxAmplitudes);
}

export const byFirstInputs: Engine = async (problem, { budget }) =>
  (await tryQuickly(
    problem,
    forSeconds(sampleInputs(problem, FIRST_INPUTS), FIRST_SECONDS),
    budget,
    FIRST_AMPLITUDES,
  )) ?? NO_DIFFERENCE;

/**
 * With the largest states: the only way to tell unrelated dense circuits apart.
 * It claims progress on its first input alone, since later ones seldom show what that one did not.
 */
export function* byRandomStimuli(problem: Problem, { budget }: EngineContext): Resumable {
  const search = trying(problem, sampleInputs(problem, PATIENT_INPUTS), budget, MAX_AMPLITUDES);
  for (let reached = 0; ;) {
    const { done, value } = search.next();
    if (done) return value ?? NO_DIFFERENCE;
    reached = value.share >= reached ? value.share : Infinity;
    yield { work: value.work, share: reached === Infinity ? 0 : reached };
  }
}
