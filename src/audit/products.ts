// Replay for circuits that keep a basis state nearly a product, as a compiled Fourier transform does. Two lines share
// a state until a gate joins one of them to a third. They are then parted, and what that loses counts as an error.
import type { Budget } from '../base/budget.js';
import { FLOATING } from '../numbers/floating.js';
import { driftOver } from '../numbers/tolerances.js';
import { observesAll, sidesOf } from '../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../problem/problem.js';
import { distanceOf, nameOf, turn, type Amplitudes } from './dense.js';
import type { Finding, InputWitness, ReplayedOutput } from './finding.js';
import { sideBySide } from './four-valued.js';
import { matrixOf } from './state.js';

/** The angle by which all partings together may turn a state. With more, the names of its outputs would be wrong. */
const MOST_LOST = 1e-4;
/** The distance is told if its error is below this share of it. */
const TOLD_SHARE = 0.05;

/** The state of one line or of two, the first as the low bit. */
interface Group extends Amplitudes {
  readonly lines: readonly number[];
}

const emptyGroup = (...lines: number[]): Group => ({
  lines,
  re: new Float64Array(2 * lines.length),
  im: new Float64Array(2 * lines.length),
});

function product(low: Group, high: Group): Group {
  const both = emptyGroup(low.lines[0], high.lines[0]);
  for (let i = 0; i < 4; i++) {
    both.re[i] = low.re[i & 1] * high.re[i >> 1] - low.im[i & 1] * high.im[i >> 1];
    both.im[i] = low.re[i & 1] * high.im[i >> 1] + low.im[i & 1] * high.re[i >> 1];
  }
  return both;
}

/** Each line's state where the other is as in the largest amplitude. */
function factorsOf({ lines, re, im }: Group): Group[] {
  const sizes = re.map((real, i) => real ** 2 + im[i] ** 2);
  const largest = sizes.indexOf(Math.max(...sizes));
  return lines.map((line, k) => {
    const [factor, entries] = [emptyGroup(line), [largest & ~(1 << k), largest | (1 << k)]];
    const norm = Math.sqrt(sizes[entries[0]] + sizes[entries[1]]);
    entries.forEach((i, value) => ([factor.re[value], factor.im[value]] = [re[i] / norm, im[i] / norm]));
    return factor;
  });
}

/** The state of each output, and the angle between their product and the true state. Undefined if that is too large. */
function run(side: Side, input: Uint8Array, budget: Budget): { outputs: Group[]; lost: number } | undefined {
  const { steps } = side;
  const groups = Array.from(startState(side, input), (value, line) => {
    const group = emptyGroup(line);
    group.re[value] = 1;
    return group;
  });
  let lost = 0;
  const alone = (line: number): Group => {
    const group = groups[line];
    if (group.lines.length === 1) return group;
    const [low, high] = factorsOf(group);
    lost += Math.asin(distanceOf(group, product(low, high)));
    [groups[low.lines[0]], groups[high.lines[0]]] = [low, high];
    return groups[line];
  };
  const bitOf = (line: number): number => 1 << groups[line].lines.indexOf(line);
  const matrices: Float64Array[] = [];
  for (let step = 0; step < steps.count; step++) {
    if (step % 256 === 0) budget.poll();
    const [target, operation] = [steps.target[step], steps.operation[step]];
    const controlCount = steps.controlStart[step + 1] - steps.controlStart[step];
    if (controlCount > 1 || lost > MOST_LOST) return undefined;
    const literal = steps.controls[steps.controlStart[step]];
    if (controlCount === 1 && groups[literal >> 1] !== groups[target])
      groups[target] = groups[literal >> 1] = product(alone(target), alone(literal >> 1));
    const mask = controlCount === 1 ? bitOf(literal >> 1) : 0;
    matrices[operation] ??= Float64Array.from(
      matrixOf(FLOATING, steps, operation).flatMap(({ re, im }) => [re, im]),
    );
    turn(groups[target], matrices[operation], bitOf(target), mask, literal & 1 ? 0 : mask);
  }
  const outputs = Array.from(side.outputs, (line) => alone(line));
  return lost <= MOST_LOST ? { outputs, lost } : undefined;
}

/** Shows that the outputs on one input differ by more than all errors and the tolerance; undefined if it does not. */
export function replayAsProducts(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
): Finding | undefined {
  if (witness.kind !== 'input' || !isSide(problem.b) || !observesAll(problem)) return undefined;
  const sides = sidesOf(problem);
  const x = run(sides[0], witness.input, budget);
  const y = x && run(sides[1], witness.input, budget);
  if (!x || !y) return undefined;
  const square = x.outputs.reduce((sum, own, k) => sum + (1 - sum) * distanceOf(own, y.outputs[k]) ** 2, 0);
  const distance = Math.sqrt(square);
  const error = x.lost + y.lost + driftOver(sides[0].steps.count + sides[1].steps.count);
  if (!(distance - error > (problem.tolerance ?? 0))) return undefined;
  const outputs = sideBySide(problem, witness.input, (side) =>
    (side === sides[0] ? x : y).outputs.map((state) => nameOf(state, 1, 'state')),
  ) as ReplayedOutput[];
  return {
    witness: { kind: 'input', input: witness.input },
    outputs,
    lowerBound: distance - error,
    ...(error < TOLD_SHARE * distance && { distance }),
  };
}
