// In floating point, the matrices of narrow circuits have no two entries alike, and diagrams only add cost.
import { invertSteps, type Steps } from '../../circuit/steps.js';
import type { QmddKernel } from '../../qmdd/kernel.js';
import { FREE } from '../../qmdd/transforms.js';
import type { Outcome } from '../outcome.js';
import { equivalent } from './qmdd/verdicts.js';
import type { CircuitLayout } from './qmdd/layout.js';
import { matrixOf, type Matrix } from '../../numbers/matrix.js';
import { TOLERANCE } from '../../numbers/tolerances.js';
import type { Pausing } from './qmdd/strategy.js';

/** With no more lines, columns within the tolerance make a matrix within the operator tolerance. */
export const MOST_DENSE_LINES = 13;
/** Amplitudes that a step changes in one of the kernel's units of work. */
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

function* run(kernel: QmddKernel, state: Float64Array, steps: Steps, matrices: Matrix[]): Pausing<void> {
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
    kernel.spend(STEPS_PER_PAUSE * Math.ceil(state.length / 2 / AMPLITUDES_PER_WORK));
    yield;
  }
}

/** Runs every input through A and back through B, as a plain array. It can only prove. */
export function* byColumns(
  kernel: QmddKernel,
  { a, b, levels, constants }: CircuitLayout,
): Pausing<Outcome | undefined> {
  const circuits = [a, invertSteps(b)].map((steps) => ({ steps, matrices: steps.unitaries.map(matrixOf) }));
  const columns = Array.from({ length: 2 ** levels }, (_, column) => column).filter((column) =>
    constants.every((value, level) => value === FREE || value === ((column >> level) & 1)),
  );
  const state = new Float64Array(2 << levels);
  let phase: number | undefined;
  for (const [done, column] of columns.entries()) {
    state.fill(0)[2 * column] = 1;
    for (const { steps, matrices } of circuits) yield* run(kernel, state, steps, matrices);
    phase ??= Math.atan2(state[2 * column + 1], state[2 * column]);
    state[2 * column] -= Math.cos(phase);
    state[2 * column + 1] -= Math.sin(phase);
    if (!(state.reduce((sum, part) => sum + part * part, 0) <= TOLERANCE ** 2)) return undefined;
    yield (done + 1) / columns.length;
  }
  return equivalent(kernel);
}
