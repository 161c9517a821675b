// Guesses at permuted outputs for circuits with amplitudes: from their miter, their swaps, and from simulated states.
import { evaluateFunction } from '../../circuit/boolean-function.js';
import { StepsBuilder } from '../../circuit/steps.js';
import { unitary } from '../../numbers/unitary.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { sightsOf } from '../../problem/comparison.js';
import { isSide, startState, type Problem, type Side } from '../../problem/problem.js';
import { squaredMagnitude, type ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { StateVector } from '../../simulate/state-vector.js';
import { withoutCnotRuns, withoutSwaps } from '../reductions/swaps.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import { byMiter } from './miter-permutation.js';
import { pairOutputs, type Partners } from './partners.js';

const MOST_PROBES = 32;
const PROBE_AMPLITUDES = 1 << 12;
/** Of the time that is left, since the guess has yet to be proved. */
const PROBING_SHARE = 0.25;

type State = StateVector<ComplexParts>;

/** Pairs the outputs whose lines start alike, in two sides whose swaps have been turned into renamings. */
function byOrigin(sides: readonly Side[], budget: Budget): Partners | undefined {
  const [own, other] = sides.map(({ inputs, outputs }) => {
    const uses = new Map<number, number>();
    const origins = Array.from(inputs, (source) => {
      uses.set(source, (uses.get(source) ?? 0) + 1);
      return `${source} ${uses.get(source)}`;
    });
    return Array.from(outputs, (line) => origins[line]);
  });
  return pairOutputs(own.length, (k, j) => own[k] === other[j], budget);
}

/**
 * Each output's covariance with the number of outputs that are 1. No permutation changes it, and it
 * tells entangled lines apart that all look random on their own.
 */
function covariances(state: State, outputs: Int32Array): Map<number, number> {
  const isOutput = new Set(outputs);
  const result = new Map<number, number>();
  for (const factor of state.factors) {
    const positions = [...factor.lines.keys()].filter((position) => isOutput.has(factor.lines[position]));
    const sizes = factor.amplitudes.map(squaredMagnitude);
    const total = sizes.reduce((sum, size) => sum + size);
    const mean = (value: (row: number) => number): number =>
      sizes.reduce((sum, size, row) => sum + size * value(row), 0) / total;
    const ones = sizes.map((_, row) => positions.reduce((sum, at) => sum + factor.bit(row, at), 0));
    const meanOnes = mean((row) => ones[row]);
    for (const at of positions)
      result.set(
        factor.lines[at],
        mean((row) => factor.bit(row, at) * (ones[row] - meanOnes)),
      );
  }
  return result;
}

/** The off-diagonal entry of a line's density matrix, or 0 if it is entangled. */
function coherence(state: State, line: number): number[] {
  const amplitudes = state.lineState(line);
  if (!amplitudes) return [0, 0];
  const [zero, one] = amplitudes;
  const { re, im } = FLOATING.multiply(one, FLOATING.conjugate(zero));
  return [re, im].map((part) => part / (squaredMagnitude(zero) + squaredMagnitude(one)));
}

/** A basis input, and for a product state the angle by which each input is then turned, in units of π. */
interface Probe {
  readonly input: Uint8Array;
  readonly tilts?: readonly number[];
}

/** Numbers for each output that its partner must have too. Undefined if the state is too large. */
function traitsOf(
  problem: Problem,
  side: Problem['b'],
  { input, tilts }: Probe,
  budget: Budget,
): number[][] | undefined {
  if (!isSide(side))
    return Array.from(evaluateFunction(side, problem.outputCount, input), (value) =>
      value === '-' ? [] : [Number(value)],
    );
  const turns = new StepsBuilder();
  side.inputs.forEach((source, line) => {
    if (tilts && source >= 0) turns.add(line, unitary(tilts[source], tilts[source] / 2, 0, 0), 0);
  });
  const state = new StateVector(FLOATING, startState(side, input));
  state.run(turns.build(side.steps.lines), budget);
  if (!state.run(side.steps, budget, PROBE_AMPLITUDES)) return undefined;
  const spread = covariances(state, side.outputs);
  const seesPhase = sightsOf(problem).every((sight) => sight === 'state');
  return Array.from(side.outputs, (line) => [
    state.probabilityOfOne(line),
    spread.get(line) ?? 0,
    ...(seesPhase ? coherence(state, line) : []),
  ]);
}

/** Probes until the outputs are told apart, prove to be no permutation, or time is up. */
function byTraits(problem: Problem, tilted: boolean, budget: Budget): Partners | 'none' | undefined {
  const { inputCount, outputCount } = problem;
  const random = new Random();
  const seen: number[][][][] = [];
  const agree = (k: number, j: number): boolean =>
    seen.every(([own, other]) => other[j].every((trait, t) => Math.abs(trait - own[k][t]) <= PROBE_MARGIN));
  let found: Partners | 'none' | undefined;
  budget.attempt({ timeout: budget.secondsLeft * PROBING_SHARE }, (part) => {
    while (seen.length < (tilted ? 1 : MOST_PROBES)) {
      const input = new Uint8Array(inputCount).map(() => random.below(2));
      const tilts = tilted ? Array.from(input, () => 0.1 + 0.3 * random.fraction()) : undefined;
      const own = traitsOf(problem, problem.a, { input, tilts }, part);
      const other = own && traitsOf(problem, problem.b, { input, tilts }, part);
      if (!own || !other) return;
      seen.push([own, other]);
      const partners = pairOutputs(outputCount, agree, part);
      found = partners ?? 'none';
      if (!partners?.some((_, k) => partners.some((partner, j) => j !== k && agree(k, partner)))) return;
    }
  });
  return found;
}

/** The guesses, the likeliest first. Those from swaps need no state, so they work at any width. */
export function* quantumPartners(problem: Problem, budget: Budget): Generator<Partners | undefined> {
  yield byMiter(problem, budget);
  const probed = byTraits(problem, false, budget);
  if (probed !== 'none') yield probed;
  const { a, b } = problem;
  if (!isSide(b)) return;
  // Also where the traits differ, since a tolerance or a weaker comparison may allow for that.
  for (const undo of [withoutSwaps, withoutCnotRuns]) yield byOrigin([a, b].map(undo), budget);
  if (probed === 'none') return;
  const tilted = byTraits(problem, true, budget);
  if (tilted !== 'none') yield tilted;
}
