// What the two sides make of a witness, in words and figures for the answer.
import { evaluateCover } from '../../circuit/specification.js';
import { BudgetExceeded, type Budget } from '../../dd/budget.js';
import type { ComplexParts } from '../../qmdd/field.js';
import { FLOATING } from '../../qmdd/floating.js';
import { differ, phaseBetween, type View } from '../../simulate/compare-states.js';
import { traceDistance } from '../../simulate/state-distance.js';
import { simulateState } from '../../simulate/state-vector.js';
import { isSide, startState, type Problem, type Side, type Witness } from '../../problem/problem.js';
import type { Replayed } from '../replay.js';
import { caredOutputs } from '../../problem/comparison.js';
import { TOLERANCE } from './precision.js';
import { roundingMargin } from './replay.js';

type Outputs = View<ComplexParts>;
type InputWitness = Exclude<Witness, { kind: 'stretch' }>;

/** Undefined if the state is too large to simulate. */
export function outputsOn(side: Side, input: Uint8Array, budget: Budget): Outputs | undefined {
  const state = simulateState(side.steps, startState(side, input), budget);
  return state && { state, lines: [...side.outputs] };
}

function nameOf(state: [ComplexParts, ComplexParts] | undefined): string {
  if (!state) return 'entangled';
  const [zero, one] = state;
  if (FLOATING.isZero(one)) return '0';
  if (FLOATING.isZero(zero)) return '1';
  const hasRatio = (angle: number): boolean =>
    !differ(FLOATING, FLOATING.multiply(zero, FLOATING.root(angle)), one, TOLERANCE);
  return hasRatio(-0.5) ? 'V0' : hasRatio(0.5) ? 'V1' : 'superposed';
}

/** For each line `0`, `1`, `V0` or `V1`, or else `superposed` or `entangled` with its probability of 1. */
export function stateNames({ state, lines }: Outputs): string[] {
  return lines.map((line) => {
    const name = nameOf(state.lineState(line));
    return name.length > 2 ? `${name}, P(1)=${Number(state.probabilityOfOne(line).toFixed(6))}` : name;
  });
}

function phaseLead(sides: readonly [Outputs, Outputs]): number {
  const [a, b] = phaseBetween(sides);
  return Math.atan2(a.im, a.re) - Math.atan2(b.im, b.re);
}

function distanceOf(
  problem: Problem,
  witness: InputWitness,
  sides: readonly [Outputs, Outputs],
  budget: Budget,
): number | undefined {
  if (witness.kind === 'input') {
    const cared = caredOutputs(problem, witness.input);
    const views = sides.map(({ state, lines }) => ({ state, lines: lines.filter((_, k) => cared[k]) }));
    return traceDistance(views, budget);
  }
  const [a, b] = [problem.a, problem.b as Side].map((side) => outputsOn(side, witness.other, budget));
  return a && b && Math.abs(Math.sin((phaseLead(sides) - phaseLead([a, b])) / 2));
}

/** A distance is an extra: it is left out where time runs out, or where rounding could account for it. */
function clearDistance(...given: Parameters<typeof distanceOf>): number | undefined {
  try {
    const distance = distanceOf(...given) ?? 0;
    return distance > roundingMargin(given[0]) ? Number(distance.toPrecision(3)) : undefined;
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

/** Both sides' outputs on a witness that holds. Undefined if a state is too large to simulate. */
export function describeWitness(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
): Replayed | undefined {
  const { input } = witness;
  const a = outputsOn(problem.a, input, budget);
  const b = isSide(problem.b)
    ? outputsOn(problem.b, input, budget)
    : evaluateCover(problem.b, problem.outputCount, input);
  if (!a || b === undefined) return undefined;
  const [x, y] = [stateNames(a), typeof b === 'string' ? b : stateNames(b)];
  return {
    outputs: caredOutputs(problem, input).map((cared, k) => ({
      a: x[k],
      b: y[k],
      differs: cared && x[k] !== y[k],
    })),
    distance: typeof b === 'string' ? undefined : clearDistance(problem, witness, [a, b], budget),
  };
}
