import type { Steps } from '../../../circuit/steps.js';
import type { Random } from '../../../base/random.js';
import { BLOCK_PATTERNS, fillRandom, ROW_WORDS, setBit } from '../../../simulate/block.js';
import { Simulator } from '../../../simulate/simulator.js';

/** A block of random patterns misses a step with this many controls once in 50 times, and wider ones more often. */
const WIDE_CONTROLS = 8;
/** Each block of aims costs a run of both circuits. */
const MAX_WIDE_STEPS = 16 * BLOCK_PATTERNS;

/** Values that some lines should have before the step at `position`. */
export interface Aim {
  readonly position: number;
  readonly lines: readonly number[];
  readonly values: ArrayLike<number>;
}

export function randomStates(lines: number, random: Random): Int32Array {
  const block = new Int32Array(lines * ROW_WORDS);
  for (let line = 0; line < lines; line++) fillRandom(block, line, random);
  return block;
}

/** The aims that fire the steps which random patterns would not. */
export function wideSteps({ count, controlStart, controls }: Steps): Aim[] {
  const aims: Aim[] = [];
  for (let position = 0; position < count && aims.length < MAX_WIDE_STEPS; position++) {
    if (controlStart[position + 1] - controlStart[position] < WIDE_CONTROLS) continue;
    const literals = [...controls.subarray(controlStart[position], controlStart[position + 1])];
    aims.push({
      position,
      lines: literals.map((literal) => literal >> 1),
      values: literals.map((literal) => ~literal & 1),
    });
  }
  return aims;
}

/** Blocks of start states that meet the aims, which are in rising order, found by running backwards. */
export function* statesReaching(
  aims: readonly Aim[],
  steps: Steps,
  random: Random,
  rounds = 1,
): Generator<Int32Array> {
  let simulator: Simulator | undefined;
  const batches = Math.ceil(aims.length / BLOCK_PATTERNS);
  for (let turn = 0; turn < rounds * batches; turn++) {
    const first = (turn % batches) * BLOCK_PATTERNS;
    const batch = aims.slice(first, first + BLOCK_PATTERNS);
    simulator ??= new Simulator(steps, { backward: true });
    const { block } = simulator;
    block.fill(0).set(randomStates(steps.lines, random));
    for (let index = batch.length - 1; index >= 0; index--) {
      const { position, lines, values } = batch[index];
      // Spare patterns repeat an aim: one of them may run back to the right constants.
      for (let pattern = index; pattern < BLOCK_PATTERNS; pattern += batch.length) {
        lines.forEach((line, place) => setBit(block, line, pattern, values[place]));
      }
      simulator.undo(index > 0 ? batch[index - 1].position : 0, position);
    }
    yield block.slice(0, steps.lines * ROW_WORDS);
  }
}
