import { commonPrefix, commonSuffix } from '../../circuit/common-ends.js';
import { sliceSteps } from '../../circuit/steps.js';
import { branches, NOT } from '../../numbers/unitary.js';
import { sameStep, type AlignedProblem } from '../../problem/alignment.js';
import { observesAll } from '../../problem/comparison.js';
import { startState, type Side, type Witness } from '../../problem/problem.js';
import { runBackwards } from '../../simulate/lanes.js';
import type { Reduction } from './reduction.js';

/** A common end below this share keeps its Hadamard gates. They may be what closes a compiled gate or a transform. */
const SHORT_END = 0.25;

/** What is left of a miter once the steps that meet their own inverse at its joins are gone. */
export interface Cancellation extends Reduction {
  /** The steps removed from each side. */
  readonly removed: number;
  /** Whether the sides were the same throughout. */
  readonly complete: boolean;
}

/** For a side without constants: the input that its first `length` steps, all NOTs, turn into `reached`. */
export function inputBefore(side: Side, length: number, reached: Uint8Array): Uint8Array {
  const state = runBackwards(side.steps, length, startState(side, reached));
  const input = new Uint8Array(reached.length);
  side.inputs.forEach((source, line) => (input[source] = state[line]));
  return input;
}

/**
 * Cancels the steps that both sides start or end with. A common start may go only if every state can
 * follow it: no constants, no don't-cares, and NOTs alone, which keep inputs basis states. A common end
 * may go only if every output is observed.
 */
export function cancelAtJoins(problem: AlignedProblem): Cancellation {
  const [a, b] = [problem.a.steps, problem.b.steps];
  const same = (i: number, j: number): boolean => sameStep(a, i, b, j);
  const common = commonPrefix(a.count, b.count, same);
  const complete = common === a.count && common === b.count;

  let prefix = 0;
  if (problem.care.length === 0 && problem.inputCount === a.lines)
    while (prefix < common && a.operation[prefix] === NOT) prefix++;
  let suffix = observesAll(problem) ? commonSuffix(a.count, b.count, same, prefix) : 0;
  if (suffix < SHORT_END * Math.max(a.count, b.count)) {
    const isPermutation = (back: number): boolean => !branches(a.unitaries[a.operation[a.count - 1 - back]]);
    let plain = 0;
    while (plain < suffix && isPermutation(plain)) plain++;
    suffix = plain;
  }

  const lift = (witness: Witness): Witness => {
    if (prefix === 0 || witness.kind === 'stretch') return witness;
    const input = inputBefore(problem.a, prefix, witness.input);
    return witness.kind === 'input'
      ? { ...witness, input }
      : { ...witness, input, other: inputBefore(problem.a, prefix, witness.other) };
  };
  const rest = {
    ...problem,
    a: { ...problem.a, steps: sliceSteps(a, prefix, a.count - suffix) },
    b: { ...problem.b, steps: sliceSteps(b, prefix, b.count - suffix) },
  };
  return { problem: rest, lift, error: 0, removed: prefix + suffix, complete };
}
