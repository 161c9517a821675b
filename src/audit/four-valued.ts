// Replay without amplitudes, for runs in which every line stays a power of V applied to 0.
import { evaluateFunction } from '../circuit/boolean-function.js';
import { V_DAGGER } from '../numbers/unitary.js';
import { caredOutputs, sightsOf, type Sight } from '../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../problem/problem.js';
import { bitName, type Finding, type ReplayedOutput } from './finding.js';

/** By the power of V. */
const NAMES: Readonly<Record<Sight, readonly string[]>> = {
  state: ['0', 'V0', '1', 'V1'],
  bit: [0, 0.5, 1, 0.5].map(bitName),
  ignored: ['-', '-', '-', '-'],
};

/** Each output's state; undefined if the run leaves four-valued logic. */
function runSide(side: Side, input: Uint8Array, sights: readonly Sight[]): string[] | undefined {
  const { count, operation, target, controlStart, controls } = side.steps;
  const state = startState(side, input).map((value) => 2 * value);
  for (let step = 0; step < count; step++) {
    if (operation[step] > V_DAGGER) return undefined;
    let fires = true;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      const value = state[controls[c] >> 1];
      if (value & 1) return undefined;
      if (value >> 1 === (controls[c] & 1)) fires = false;
    }
    if (fires) state[target[step]] = (state[target[step]] + operation[step]) & 3;
  }
  return Array.from(side.outputs, (line, k) => NAMES[sights[k]][state[line]]);
}

/** Both sides' outputs on one input, with those marked that count and read differently. */
export function sideBySide(
  problem: Problem,
  input: Uint8Array,
  namesOf: (side: Side) => readonly string[] | undefined,
): ReplayedOutput[] | undefined {
  const a = namesOf(problem.a);
  const b =
    a && (isSide(problem.b) ? namesOf(problem.b) : evaluateFunction(problem.b, problem.outputCount, input));
  if (!a || b === undefined) return undefined;
  const sights = sightsOf(problem);
  return caredOutputs(problem, input).map((cared, k) =>
    sights[k] === 'ignored'
      ? { a: '-', b: '-', differs: false }
      : { a: a[k], b: b[k], differs: cared && a[k] !== b[k] },
  );
}

/** The outputs are independent, and two that differ are either orthogonal or overlap by half. */
function distanceOf(differing: readonly ReplayedOutput[]): number {
  const isDefinite = (name: string): boolean => name.length === 1;
  if (differing.some(({ a, b }) => isDefinite(a) === isDefinite(b))) return 1;
  // Only one reading of the bits can come from both sides. These are its probabilities.
  let [inA, inB, fidelity] = [1, 1, 1];
  for (const { a, b } of differing) {
    if (a === NAMES.bit[1]) inA /= 2;
    else if (b === NAMES.bit[1]) inB /= 2;
    else fidelity /= 2;
  }
  return (2 - inA - inB + Math.sqrt((inA + inB) ** 2 - 4 * inA * inB * fidelity)) / 2;
}

/** Undefined if the input needs amplitudes. */
export function replayFourValued(problem: Problem, input: Uint8Array): Finding | 'refuted' | undefined {
  const sights = sightsOf(problem);
  const outputs = sideBySide(problem, input, (side) => runSide(side, input, sights));
  if (!outputs) return undefined;
  const differing = outputs.filter(({ differs }) => differs);
  if (differing.length === 0) return 'refuted';
  const distance = distanceOf(differing);
  return { witness: { kind: 'input', input }, outputs, distance, lowerBound: distance };
}
