// In floating point, the matrices of narrow circuits have no two entries alike, and diagrams only add cost.
import { invertSteps, type Steps } from '../../circuit/steps.js';
import { FREE } from '../../qmdd/transforms.js';
import type { Problem } from '../../problem/problem.js';
import { unknown, type EngineContext, type Pause, type Resumable } from '../outcome.js';
import { layOut, layOutNormalForms } from './qmdd/layout.js';
import type { Matrix } from '../../numbers/matrix.js';
import { TOLERANCE } from '../../numbers/tolerances.js';
import { matrixOf } from '../../numbers/gate-matrices.js';

/** With no more lines, columns within the tolerance make a matrix within the operator tolerance. */
const MOST_DENSE_LINES = 13;
/** Amplitudes that a step changes in one unit of work. */
const AMPLITUDES_PER_WORK = 256;
const STEPS_PER_PAUSE = 64;

/** Applies a one-line matrix to the amplitudes whose bits under `mask` are `value`. */
function apply(state: Float64Array, matrix: Matrix, target: number, mask: number, value: number): void {
  const [ar, ai, br, bi, cr, ci, dr, di] = matrix;
  const free = (state.length / 2 - 1) & ~(mask | target);
  for (let bits = free; ; bits = (bits - 1) & free) {
    const x = 2 * (bits | value);
    const y = x + 2 * target;
    const xr = state[x];
    const xi = state[x + 1];
    const yr = state[y];
    const yi = state[y + 1];
    state[x] = ar * xr - ai * xi + br * yr - bi * yi;
    state[x + 1] = ar * xi + ai * xr + br * yi + bi * yr;
    state[y] = cr * xr - ci * xi + dr * yr - di * yi;
    state[y + 1] = cr * xi + ci * xr + dr * yi + di * yr;
    if (bits === 0) return;
  }
}

function* run(state: Float64Array, steps: Steps, matrices: Matrix[], share: number): Generator<Pause> {
  const { count, operation, target, controlStart, controls } = steps;
  for (let step = 0; step < count; step++) {
    let mask = 0;
    let value = 0;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      mask |= 1 << (controls[c] >> 1);
      value |= (~controls[c] & 1) << (controls[c] >> 1);
    }
    apply(state, matrices[operation[step]], 1 << target[step], mask, value);
    if (step % STEPS_PER_PAUSE > 0) continue;
    yield { work: STEPS_PER_PAUSE * Math.ceil(state.length / 2 / AMPLITUDES_PER_WORK), share };
  }
}

/** Runs every input through A and back through B, as a plain array. It can only prove. */
export function* byColumns(_: Problem, { shared, budget }: EngineContext): Resumable {
  const normal =
    shared.get(layOut, budget).levels <= MOST_DENSE_LINES && shared.get(layOutNormalForms, budget);
  if (!normal) return unknown('the circuits are too wide, or have no normal form');
  const { a, b, levels, constants } = normal;
  const circuits = [a, invertSteps(b)].map((steps) => ({ steps, matrices: steps.unitaries.map(matrixOf) }));
  const columns = Array.from({ length: 2 ** levels }, (_, column) => column).filter((column) =>
    constants.every((value, level) => value === FREE || value === ((column >> level) & 1)),
  );
  const state = new Float64Array(2 << levels);
  let phase: number | undefined;
  for (const [done, column] of columns.entries()) {
    state.fill(0)[2 * column] = 1;
    for (const { steps, matrices } of circuits) yield* run(state, steps, matrices, done / columns.length);
    phase ??= Math.atan2(state[2 * column + 1], state[2 * column]);
    state[2 * column] -= Math.cos(phase);
    state[2 * column + 1] -= Math.sin(phase);
    if (!(state.reduce((sum, part) => sum + part * part, 0) <= TOLERANCE ** 2))
      return unknown('a column differs');
  }
  return { verdict: 'equivalent', exact: false };
}
