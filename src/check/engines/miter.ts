import { encodeCares, encodeFunction } from '../../encode/function.js';
import type { Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { FALSE, orAll, TRUE } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import { Xag } from '../../encode/xag.js';
import { isSide, ONE, type Problem, type Side } from '../../problem/problem.js';

/**
 * A problem as a graph. The sides are equivalent if every goal is false on every input. Where a goal is
 * true, they differ or a control is halfway.
 */
export interface Miter {
  readonly xag: Xag;
  /** None is the constant FALSE, so an empty list is a proof. */
  readonly goals: readonly number[];
  /** The nodes before this one are the first side's, where that is known. */
  readonly firstSide?: number;
}

interface WholeMiter extends Miter {
  /** The edges of the first side's outputs, then of the second's. */
  readonly outputs: readonly number[];
}

/** The search of an engine that works on a miter: an input that meets a goal, or null if there is none. */
export type Finding = Uint8Array | null;

export function miterOf(xag: Xag, goals: readonly number[]): Miter {
  return { xag, goals: [...new Set(goals)].filter((goal) => goal !== FALSE) };
}

export function startEdges(xag: Xag, { inputs }: Side): Int32Array {
  return inputs.map((source) => (source >= 0 ? xag.variable(source) : source === ONE ? TRUE : FALSE));
}

export function runSide(state: SymbolicState, steps: Steps, budget: Budget): SymbolicState {
  for (let step = 0; step < steps.count; step++) {
    if (step % 8192 === 0) budget.poll();
    state.apply(steps, step);
  }
  return state;
}

export function encodeSide(xag: Xag, side: Side): SymbolicState {
  return runSide(new SymbolicState(xag, startEdges(xag, side)), side.steps, xag.budget);
}

/** Runs both sides from the same inputs and compares their outputs where they are cared for. */
export function buildMiter({ inputCount, outputCount, a, b, care }: Problem, budget: Budget): WholeMiter {
  const xag = new Xag(inputCount, budget);
  const inputs = Array.from({ length: inputCount }, (_, input) => xag.variable(input));
  const first = encodeSide(xag, a);
  const firstSide = xag.size;
  const second = isSide(b) ? encodeSide(xag, b) : undefined;
  const values = isSide(b)
    ? b.outputs.map((line) => second?.values[line] ?? FALSE)
    : encodeFunction(xag, b, inputs, outputCount).values;
  const halves = a.outputs.map((_, k) => (second && isSide(b) ? second.halves[b.outputs[k]] : FALSE));
  const cared = a.outputs.map(() => TRUE);
  for (const body of care)
    encodeCares(xag, body, inputs, outputCount).forEach((where, k) => (cared[k] = xag.and(cared[k], where)));

  const goals = [...a.outputs].flatMap((line, k) => [
    xag.and(cared[k], xag.xor(first.values[line], values[k])),
    xag.and(cared[k], xag.xor(first.halves[line], halves[k])),
  ]);
  const anyCared = orAll(xag, cared);
  goals.push(xag.and(anyCared, first.entangled), xag.and(anyCared, second?.entangled ?? FALSE));
  return {
    ...miterOf(xag, goals),
    firstSide,
    outputs: [...a.outputs.map((line) => first.values[line]), ...values],
  };
}
