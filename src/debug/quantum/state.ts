import { bareCircuit } from '../../circuit/circuit.js';
import { control, toffoli, type Gate } from '../../circuit/gate.js';
import { lower, type Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { squaredMagnitude, type ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { Factor } from '../../simulate/sparse-factor.js';
import { StateVector } from '../../simulate/state-vector.js';

export type State = StateVector<ComplexParts>;

/** A probe is run thousands of times, so it gives up on states that `check` would still simulate once. */
export const MOST_AMPLITUDES = 1 << 12;

/** A copy with `width` lines. Further ones are 0, and no factor may tie it to those that are cut off. */
export function copyState(state: State, width = state.values.length): State {
  const values = new Uint8Array(width);
  values.set(state.values.subarray(0, width));
  const copy = new StateVector(FLOATING, values);
  copy.scalar = state.scalar;
  for (let line = 0; line < width; line++) {
    if (copy.factorOf[line]) continue;
    const factor = state.factorOf[line]?.times(new Factor(FLOATING, [], Int32Array.of(0), [FLOATING.one]));
    for (const member of factor?.lines ?? []) copy.factorOf[member] = factor;
  }
  return copy;
}

export function stepsOf(gates: readonly Gate[]): Steps {
  return lower(bareCircuit(0, gates));
}

/** Changes the state in place. Undefined if it was already, or grows too large. */
export function advance(state: State | undefined, steps: Steps, budget: Budget): State | undefined {
  return state?.run(steps, budget, MOST_AMPLITUDES) ? state : undefined;
}

/** The state once some lines are measured, which is to copy them onto further lines that nobody sees. */
export function dephased(state: State, lines: readonly number[], budget: Budget): State | undefined {
  if (lines.length === 0) return state;
  const width = state.values.length;
  const copies = lines.map((line, i) => toffoli([control(line, true)], width + i));
  return advance(copyState(state, width + lines.length), stepsOf(copies), budget);
}

/** The amplitudes of a state, by pattern. */
export type Amplitudes = ReadonlyMap<string, ComplexParts>;

/** The largest first. */
export function amplitudesOf(state: State | undefined): Amplitudes | undefined {
  const list = state?.amplitudes(MOST_AMPLITUDES)?.sort((x, y) => squaredMagnitude(y) - squaredMagnitude(x));
  return list && new Map(list.map((entry) => [entry.pattern, entry]));
}
