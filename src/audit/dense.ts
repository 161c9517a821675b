// Replay on plain arrays, for circuits that entangle all their lines: there the bookkeeping of blocks only costs.
import type { Budget } from '../base/budget.js';
import { FLOATING } from '../numbers/floating.js';
import { driftOver, SHOWN_VALUE } from '../numbers/tolerances.js';
import { observesAll, sidesOf, sightsOf, type Sight } from '../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../problem/problem.js';
import { bitName, type Finding, type InputWitness, type ReplayedOutput } from './finding.js';
import { sideBySide } from './four-valued.js';
import { matrixOf } from './state.js';

/** Steps times amplitudes. This many take about half a second. */
const MOST_WORK = 2 ** 27;
const MOST_LINES = 20;

export interface Amplitudes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Applies a matrix, as the parts of its entries row by row, where the bits under `mask` are `value`. */
export function turn(
  { re, im }: Amplitudes,
  matrix: Float64Array,
  bit: number,
  mask: number,
  value: number,
): void {
  // Unlike an array pattern, these loads need no iterator.
  const { 0: ar, 1: ai, 2: br, 3: bi, 4: cr, 5: ci, 6: dr, 7: di } = matrix;
  for (let high = 0; high < re.length; high += 2 * bit) {
    for (let zero = high; zero < high + bit; zero++) {
      if ((zero & mask) !== value) continue;
      const one = zero + bit;
      const zeroRe = re[zero];
      const zeroIm = im[zero];
      const oneRe = re[one];
      const oneIm = im[one];
      re[zero] = ar * zeroRe - ai * zeroIm + br * oneRe - bi * oneIm;
      im[zero] = ar * zeroIm + ai * zeroRe + br * oneIm + bi * oneRe;
      re[one] = cr * zeroRe - ci * zeroIm + dr * oneRe - di * oneIm;
      im[one] = cr * zeroIm + ci * zeroRe + dr * oneIm + di * oneRe;
    }
  }
}

/** Output k is bit k of an index, and hidden lines come after. */
function run(side: Side, input: Uint8Array, budget: Budget): Amplitudes {
  const { steps, outputs } = side;
  const bits = new Int32Array(steps.lines);
  [...new Set([...outputs, ...bits.keys()])].forEach((line, k) => (bits[line] = 1 << k));
  const state = { re: new Float64Array(1 << steps.lines), im: new Float64Array(1 << steps.lines) };
  state.re[startState(side, input).reduce((index, value, line) => index + value * bits[line], 0)] = 1;
  const matrices: Float64Array[] = [];
  for (let step = 0; step < steps.count; step++) {
    if (step % 16 === 0) budget.poll();
    let mask = 0;
    let value = 0;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++) {
      mask |= bits[steps.controls[c] >> 1];
      if (steps.controls[c] % 2 === 0) value |= bits[steps.controls[c] >> 1];
    }
    const operation = steps.operation[step];
    matrices[operation] ??= Float64Array.from(
      matrixOf(FLOATING, steps, operation).flatMap(({ re, im }) => [re, im]),
    );
    turn(state, matrices[operation], bits[steps.target[step]], mask, value);
  }
  return state;
}

export function nameOf({ re, im }: Amplitudes, bit: number, sight: Sight): string {
  let probability = 0;
  let coherenceRe = 0;
  let coherenceIm = 0;
  for (let one = bit; one < re.length; one = (one + 1) | bit) {
    probability += re[one] ** 2 + im[one] ** 2;
    coherenceRe += re[one - bit] * re[one] + im[one - bit] * im[one];
    coherenceIm += re[one - bit] * im[one] - im[one - bit] * re[one];
  }
  const isNear = (x: number, y: number): boolean => Math.abs(x - y) < SHOWN_VALUE;
  if (isNear(probability, Math.round(probability))) return String(Math.round(probability));
  if (sight === 'bit') return bitName(probability);
  if (isNear(Math.abs(coherenceIm), 0.5)) return coherenceIm < 0 ? 'V0' : 'V1';
  const isPure = isNear(probability * (1 - probability), coherenceRe ** 2 + coherenceIm ** 2);
  return `${isPure ? 'superposed' : 'entangled'}, P(1)=${Number(probability.toFixed(6))}`;
}

/** The trace distance of two states of norm 1, as the length of what one has beside the other. */
export function distanceOf(x: Amplitudes, y: Amplitudes): number {
  let re = 0;
  let im = 0;
  for (let i = 0; i < x.re.length; i++) {
    re += x.re[i] * y.re[i] + x.im[i] * y.im[i];
    im += x.re[i] * y.im[i] - x.im[i] * y.re[i];
  }
  let rest = 0;
  for (let i = 0; i < x.re.length; i++)
    rest += (y.re[i] - re * x.re[i] + im * x.im[i]) ** 2 + (y.im[i] - re * x.im[i] - im * x.re[i]) ** 2;
  return Math.min(1, Math.sqrt(rest));
}

/** The total variation distance of the bits under `mask`. No measurement tells states apart better than they are. */
function distanceOfBits(states: readonly Amplitudes[], mask: number): number {
  const excess = new Float64Array(mask + 1);
  states.forEach(({ re, im }, side) => {
    for (let i = 0; i < re.length; i++) excess[i & mask] += (1 - 2 * side) * (re[i] ** 2 + im[i] ** 2);
  });
  return excess.reduce((sum, each) => sum + Math.abs(each), 0) / 2;
}

/** Shows that the outputs on one input differ by more than rounding and the tolerance; undefined if it does not. */
export function replayDensely(problem: Problem, witness: InputWitness, budget: Budget): Finding | undefined {
  const { b, care, tolerance = 0 } = problem;
  const sights = sightsOf(problem);
  if (witness.kind !== 'input' || !isSide(b) || care.length > 0) return undefined;
  if (!observesAll(problem) && !sights.includes('bit')) return undefined;
  const sides = sidesOf(problem);
  const touches = sides.reduce((sum, { steps }) => sum + steps.count, 0);
  const lines = Math.max(...sides.map(({ steps }) => steps.lines));
  if (lines > MOST_LINES || touches * 2 ** lines > MOST_WORK) return undefined;
  budget.checkMemory(40 * 2 ** lines);
  const states = sides.map((side) => run(side, witness.input, budget));
  const seen = sights.reduce((mask, sight, k) => mask | (Number(sight !== 'ignored') << k), 0);
  const distance = observesAll(problem) ? distanceOf(states[0], states[1]) : distanceOfBits(states, seen);
  const lowerBound = distance - driftOver(touches);
  if (!(lowerBound > tolerance)) return undefined;
  const outputs = sideBySide(problem, witness.input, (side) =>
    sights.map((sight, k) => nameOf(states[sides.indexOf(side)], 1 << k, sight)),
  ) as ReplayedOutput[];
  const isWhole = observesAll(problem) || !sights.includes('state');
  return {
    witness: { kind: 'input', input: witness.input },
    outputs,
    lowerBound,
    ...(isWhole && { distance }),
  };
}
