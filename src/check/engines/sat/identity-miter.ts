import { invertSteps, logicOf, sliceSteps, StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { align } from '../../../problem/alignment.js';
import { inputBefore } from '../../reductions/cancellation.js';
import type { Problem } from '../../../problem/problem.js';

/** A question about one circuit that has the same answer as a question about two. */
export interface IdentityMiter {
  readonly problem: Problem;
  /** Turns an input on which it differs from the identity into one on which the two circuits differ. */
  readonly originalInput: (input: Uint8Array) => Uint8Array;
}

function concatenate(first: Steps, second: Steps): Steps {
  const builder = new StepsBuilder(first.count + second.count);
  for (const steps of [first, second])
    for (let step = 0; step < steps.count; step++) builder.copy(steps, step);
  return builder.build(first.lines);
}

/**
 * One circuit and the other's inverse, against no gates at all. Without garbage that is A then B⁻¹, on
 * the allowed inputs. Without constants it is B⁻¹ then A, on the kept lines. With both, or with
 * don't-cares, neither is right, and there is none.
 */
export function identityMiter(whole: Problem): IdentityMiter | undefined {
  const aligned = align(whole);
  if (!aligned || aligned.care.length > 0) return undefined;
  const { a, b, inputCount, outputCount } = aligned;
  if (logicOf(a.steps) !== 'boolean' || logicOf(b.steps) !== 'boolean') return undefined;
  const against = (steps: Steps): Problem => ({
    ...aligned,
    a: { ...a, steps },
    b: { ...a, steps: sliceSteps(steps, 0, 0) },
  });
  if (outputCount === a.steps.lines) {
    return { problem: against(concatenate(a.steps, invertSteps(b.steps))), originalInput: (input) => input };
  }
  if (inputCount < a.steps.lines) return undefined;
  return {
    problem: against(concatenate(invertSteps(b.steps), a.steps)),
    originalInput: (input) => inputBefore(b, b.steps.count, input),
  };
}
