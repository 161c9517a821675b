// A state here is one integer for each line, so it holds 32 inputs, each in a lane of its own.
import type { Steps } from '../../circuit/steps.js';
import type { Shape } from '../site.js';

/** The lanes on which a step fires, in the state that starts at `base`. */
export function firing({ controlStart, controls }: Steps, step: number, state: Int32Array, base = 0): number {
  let lanes = -1;
  for (let c = controlStart[step], end = controlStart[step + 1]; c < end; c++) {
    lanes &= state[base + (controls[c] >> 1)] ^ -(controls[c] & 1);
  }
  return lanes;
}

export function runSteps(steps: Steps, from: number, to: number, state: Int32Array, base = 0): void {
  for (let step = from; step < to; step++)
    state[base + steps.target[step]] ^= firing(steps, step, state, base);
}

/** The lanes on which a shape that fires flips its first target, given its targets' values. */
export function firstFlip({ kind }: Shape, x: number, y: number): number {
  return kind === 'fredkin' ? x ^ y : -1;
}

/** The same for its second target. */
export function secondFlip({ kind }: Shape, x: number, y: number): number {
  return kind === 'fredkin' ? x ^ y : kind === 'peres' ? x : ~x;
}

/** Fires a shape on some lanes of the state whose line i is `state[base + i * stride]`. */
export function fire(shape: Shape, lanes: number, state: Int32Array, base = 0, stride = 1): void {
  const first = base + shape.targets[0] * stride;
  if (shape.targets.length === 1) {
    state[first] ^= lanes;
    return;
  }
  const second = base + shape.targets[1] * stride;
  const x = state[first];
  const y = state[second];
  state[first] ^= firstFlip(shape, x, y) & lanes;
  state[second] ^= secondFlip(shape, x, y) & lanes;
}
