// An input that shows a difference, found by running the fused gates on plain state vectors.
import type { Budget } from '../../../base/budget.js';
import { range } from '../../../base/range.js';
import { PROBE_MARGIN } from '../../../numbers/tolerances.js';
import { startState, type Witness } from '../../../problem/problem.js';
import type { FusedPair } from './ends.js';
import { applyGate } from './tensor.js';

/** The audit has to follow, gate by gate: steps times amplitudes. It is slower where angles are exact. */
const MOST_REPLAY_WORK = { floating: 2 ** 27, exact: 2 ** 22 };
const MOST_WIRES = 20;
/** Gates times amplitudes, after which no further input is tried. */
const MOST_WORK = 2 ** 24;

/** A side's state, with output k as bit k. */
function stateAfter(pair: FusedPair, side: number, input: Uint8Array): Float64Array {
  const bitOf = new Int32Array(pair.width);
  for (const output of range(pair.width)) bitOf[pair.wiresOf(output)[side]] = output;
  const state = new Float64Array(2 << pair.width);
  state[
    2 * startState(pair.sides[side], input).reduce((all, value, wire) => all | (value << bitOf[wire]), 0)
  ] = 1;
  for (const { matrix, wires, values } of pair.fused[side].gates)
    applyGate(state, matrix, wires, values, bitOf);
  return state;
}

export function canSimulate({ sides, width }: FusedPair, isExact: boolean): boolean {
  const most = MOST_REPLAY_WORK[isExact ? 'exact' : 'floating'];
  return width <= MOST_WIRES && (sides[0].steps.count + sides[1].steps.count) * 2 ** width <= most;
}

/** For a pair of which all is seen. Outputs that differ come before phases that do. */
export function witnessAmong(
  inputs: Iterable<Uint8Array>,
  pair: FusedPair,
  budget: Budget,
): Witness | undefined {
  let anchor: { input: Uint8Array; re: number; im: number } | undefined;
  let byPhase: Witness | undefined;
  let work = 0;
  for (const input of inputs) {
    if (work > MOST_WORK) break;
    work += (pair.fused[0].gates.length + pair.fused[1].gates.length) * 2 ** pair.width;
    budget.poll();
    const [x, y] = [0, 1].map((side) => stateAfter(pair, side, input));
    let re = 0;
    let im = 0;
    for (let i = 0; i < x.length; i += 2) {
      re += x[i] * y[i] + x[i + 1] * y[i + 1];
      im += x[i] * y[i + 1] - x[i + 1] * y[i];
    }
    let off = 0;
    for (let i = 0; i < x.length; i += 2)
      off += (y[i] - re * x[i] + im * x[i + 1]) ** 2 + (y[i + 1] - re * x[i + 1] - im * x[i]) ** 2;
    if (off > PROBE_MARGIN ** 2) return { kind: 'input', input };
    anchor ??= { input, re, im };
    if (Math.hypot(re - anchor.re, im - anchor.im) > PROBE_MARGIN)
      byPhase ??= { kind: 'phase', input: anchor.input, other: input };
  }
  return byPhase;
}
