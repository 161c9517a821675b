import { isNetlist, sizeOfFunction } from '../../../circuit/boolean-function.js';
import type { Steps } from '../../../circuit/steps.js';
import { Random } from '../../../base/random.js';
import { BLOCK_BITS, fillRandom, ROW_WORDS } from '../../../simulate/block.js';
import { MiterMachine } from './miter-machine.js';
import { isSide, type Problem } from '../../../problem/problem.js';
import {
  differsOn,
  EQUIVALENT,
  NEEDS_AMPLITUDES,
  unknown,
  type Engine,
  type EngineContext,
  type Outcome,
} from '../../outcome.js';

/** Beyond this, even a short circuit takes many minutes to enumerate. */
const MAX_ENUMERATED_INPUTS = 40;
/** The kernel's time for one operand of one block. Only the choice of engine depends on it. */
const SECONDS_PER_OPERAND = 1.5e-9;
const SECONDS_BETWEEN_POLLS = 0.002;

/** One of several equal parts of an enumeration. */
export interface Share {
  readonly index: number;
  readonly of: number;
}

function secondsPerBlock({ a, b, care, inputCount, outputCount }: Problem): number {
  const operands = ({ count, controlStart, lines }: Steps): number =>
    2 * count + controlStart[count] - controlStart[0] + 4 * lines;
  let total = 100 + operands(a.steps) + (isSide(b) ? operands(b.steps) : 0);
  for (const body of new Set(isSide(b) ? care : [b, ...care])) {
    if (isNetlist(body)) total += 6 * sizeOfFunction(body) + 4 * outputCount;
    else for (const { input } of body.cubes) if (input.includes('-')) total += inputCount + 2 * outputCount;
  }
  return total * SECONDS_PER_OPERAND;
}

const blocksOf = ({ inputCount }: Problem): number => 2 ** Math.max(0, inputCount - BLOCK_BITS);

/** An estimate of how long one thread takes to try every input. */
export function enumerationSeconds(problem: Problem): number {
  return problem.inputCount > MAX_ENUMERATED_INPUTS ? Infinity : blocksOf(problem) * secondsPerBlock(problem);
}

/** Tries every input. With a `share`, "equivalent" speaks of that share alone. */
export function enumerate(
  problem: Problem,
  context: EngineContext,
  share: Share = { index: 0, of: 1 },
): Outcome {
  const machine = new MiterMachine(problem, true);
  const [from, to] = [share.index, share.index + 1].map((part) =>
    Math.floor((blocksOf(problem) * part) / share.of),
  );
  const pollEvery = Math.ceil(SECONDS_BETWEEN_POLLS / secondsPerBlock(problem));
  for (let index = from; index < to; index++) {
    if ((index - from) % pollEvery === 0) {
      context.budget.poll();
      context.progress((index - from) / (to - from));
    }
    machine.runEnumerated(index);
    const input = machine.difference();
    if (input) return differsOn(input);
    if (machine.metEntanglement()) return NEEDS_AMPLITUDES;
  }
  context.log(
    `agree on all 2^${problem.inputCount} inputs${share.of > 1 ? ` of share ${share.index + 1}` : ''}`,
  );
  return EQUIVALENT;
}

/** Fills a row with patterns of mixed density: long carries and wide gates need runs of equal bits. */
function fillSample(block: Int32Array, row: number, random: Random): void {
  fillRandom(block, row, random);
  const at = row * ROW_WORDS;
  for (let word = 0; word < 4; word++) {
    for (let round = 0; round <= 2 * word; round++) {
      block[at + word] &= random.word();
      block[at + 4 + word] |= random.word();
    }
  }
}

/** Tries random inputs for about `seconds`. It can refute, and never prove. */
export const sampleFor =
  (seconds: number): Engine =>
  (problem, context) => {
    const machine = new MiterMachine(problem, false);
    const random = new Random();
    const deadline = performance.now() + 1000 * seconds;
    let blocks = 0;
    do {
      context.budget.poll();
      for (let input = 0; input < problem.inputCount; input++) fillSample(machine.block, input, random);
      machine.run();
      const input = machine.difference();
      if (input) return differsOn(input);
      if (machine.metEntanglement()) return NEEDS_AMPLITUDES;
      blocks++;
    } while (performance.now() < deadline);
    return unknown(
      `2^${problem.inputCount} inputs are too many to try, and ${blocks << BLOCK_BITS} random ones agree`,
    );
  };
