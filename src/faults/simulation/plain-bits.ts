import { errorAtGate } from '../gate-errors.js';
import type { InputError } from '../../base/input-error.js';
import { FALSE, type BooleanAlgebra } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import { runBackwards } from '../../simulate/lanes.js';
import type { Subject } from '../subject.js';

/** The algebra of a single pattern, in which every function is a constant. */
const PLAIN_BITS: BooleanAlgebra = {
  variable: () => FALSE,
  and: (f, g) => f & g,
  xor: (f, g) => f ^ g,
};

/** The error for a V/V+ circuit that is outside the fault models, as `pattern` shows. */
export function halfwayControlError(pattern: string, { circuit, steps }: Subject): InputError {
  const state = new SymbolicState(PLAIN_BITS, Array.from(pattern, Number));
  let step = 0;
  while (step < steps.count && state.entangled === FALSE) state.apply(steps, step++);
  const index = steps.gate[step - 1];
  const need = 'the fault models need controls that stay Boolean';
  return errorAtGate(
    circuit,
    index,
    `on input ${pattern} gate ${index} reads a line between 0 and 1; ${need}`,
  );
}

/** The input that leads to `state` before gate `level`, with any constant that it breaks put right. */
export function runBack(
  { steps, firstStep, held }: Subject,
  state: readonly number[],
  level: number,
): string {
  const values = runBackwards(steps, firstStep[level], state);
  return held.map((value, line) => value ?? values[line]).join('');
}
