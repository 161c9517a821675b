// A direct problem that claims more than one with hidden wires: each ends in a state of its own, whatever the input.
import type { Budget } from '../../base/budget.js';
import { StepsBuilder } from '../../circuit/steps.js';
import { squaredMagnitude } from '../../numbers/field.js';
import { SHOWN_VALUE } from '../../numbers/tolerances.js';
import { pairAncillas, withCleanOutputs } from '../../problem/ancillas.js';
import { sidesOf } from '../../problem/comparison.js';
import { startState, type Ancilla, type Problem, type Side } from '../../problem/problem.js';
import { simulateState } from '../../simulate/state-vector.js';
import { HADAMARD, withHadamards, withoutIdleLines } from './simplify.js';

/** A wrong guess at how the hidden wires end costs only the proof. */
const MOST_AMPLITUDES = 1 << 10;

/** For each line that ends with a Hadamard gate, in a run of them at the end of the side: that step. */
function lastHadamards({ steps }: Side): Map<number, number> {
  const found = new Map<number, number>();
  for (let step = steps.count - 1; step >= 0; step--) {
    const { theta, phi, lambda } = steps.unitaries[steps.operation[step]];
    const isHadamard = theta === HADAMARD.theta && phi === HADAMARD.phi && lambda === HADAMARD.lambda;
    if (
      !isHadamard ||
      steps.controlStart[step] < steps.controlStart[step + 1] ||
      found.has(steps.target[step])
    )
      break;
    found.set(steps.target[step], step);
  }
  return found;
}

/** Outputs that agree before a gate do so after it, and without these gates the sides may be Boolean. */
function withoutCommonHadamards(sides: readonly Side[]): readonly Side[] {
  if (sides.length < 2) return sides;
  const last = sides.map(lastHadamards);
  const common = [...sides[0].outputs.keys()].filter((k) =>
    sides.every(({ outputs }, which) => last[which].has(outputs[k])),
  );
  return sides.map((side, which) => {
    const dropped = new Set(common.map((k) => last[which].get(side.outputs[k])));
    const builder = new StepsBuilder(side.steps.count);
    for (let step = 0; step < side.steps.count; step++)
      if (!dropped.has(step)) builder.copy(side.steps, step);
    return { ...side, steps: builder.build(side.steps.lines) };
  });
}

/** The side with its hidden wires turned to 0 or 1, as far as a run on one input tells how. */
function cleaned(side: Side, input: Uint8Array, budget: Budget): { side: Side; ancillas: Ancilla[] } {
  const shown = new Set(side.outputs);
  const hidden = [...side.inputs.keys()].filter((line) => !shown.has(line));
  if (hidden.length === 0) return { side, ancillas: [] };
  const state = simulateState(side.steps, startState(side, input), budget, MOST_AMPLITUDES);
  const coins: number[] = [];
  const ancillas = hidden.map((line): Ancilla => {
    const [zero, one] = state?.lineState(line) ?? [
      { re: 1, im: 0 },
      { re: 1, im: 0 },
    ];
    const [ofZero, ofOne] = [zero, one].map(squaredMagnitude);
    if (Math.min(ofZero, ofOne) < SHOWN_VALUE * (ofZero + ofOne))
      return { line, constant: ofOne > ofZero ? 1 : 0 };
    coins.push(line);
    return { line, constant: zero.re * one.re + zero.im * one.im < 0 ? 1 : 0 };
  });
  return { side: { ...side, steps: withHadamards(side.steps, coins) }, ancillas };
}

/** If it holds, so does the problem under any comparison. The hidden wires are to end as they do on `anchor`. */
export function cleanClaim(problem: Problem, anchor: Uint8Array, budget: Budget): Problem {
  const { inputCount, outputCount, care } = problem;
  const parts = withoutCommonHadamards(sidesOf(problem)).map((side) => cleaned(side, anchor, budget));
  const ends = problem.ends?.map((end) => (end === 'measured' ? 'kept' : end));
  const b = parts.at(1)?.side ?? problem.b;
  const comparison =
    problem.comparison === 'function' || (parts.length === 1 && problem.comparison !== 'state')
      ? 'function'
      : 'state';
  const open: Problem = { inputCount, outputCount, a: parts[0].side, b, care, comparison, ends };
  return withoutIdleLines(
    withCleanOutputs(open, pairAncillas([parts[0].ancillas, parts.at(1)?.ancillas ?? []])),
  );
}
