// The SIMD kernel against the same loop on an Int32Array.
import { lower, type Steps } from '../../src/circuit/steps.js';
import { Random } from '../../src/base/random.js';
import { BLOCK_PATTERNS, ROW_WORDS } from '../../src/simulate/block.js';
import { Simulator } from '../../src/simulate/simulator.js';
import { table, type Suite } from '../support/harness.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';

const STEPS_PER_TRIAL = 1_000_000;
const product = new Int32Array(ROW_WORDS);

/** The kernel's loop: the product of the controls' rows, XORed into the target's. */
function runPlain({ count, target, controlStart, controls }: Steps, block: Int32Array): void {
  for (let step = 0; step < count; step++) {
    for (let word = 0; word < ROW_WORDS; word++) product[word] = -1;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      const row = (controls[c] >> 1) * ROW_WORDS;
      const negation = -(controls[c] & 1);
      for (let word = 0; word < ROW_WORDS; word++) product[word] &= block[row + word] ^ negation;
    }
    const row = target[step] * ROW_WORDS;
    for (let word = 0; word < ROW_WORDS; word++) block[row + word] ^= product[word];
  }
}

function nanosecondsPerStep(steps: Steps, run: () => void): number {
  const trials = Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (let done = 0; done < STEPS_PER_TRIAL; done += steps.count) run();
    return (1e6 * (performance.now() - start)) / STEPS_PER_TRIAL;
  });
  return Math.min(...trials);
}

const suite: Suite = () => {
  const row = table(
    'Random circuit',
    `Int32Array, ns a gate on ${BLOCK_PATTERNS} patterns`,
    'SIMD',
    'Ratio (target 10)',
  );
  for (const [lines, gates] of [
    [16, 1000],
    [64, 10_000],
    [1000, 10_000],
  ]) {
    const random = new Random(lines);
    const steps = lower(randomToffoliCircuit(random, lines, gates));
    const simulator = new Simulator(steps);
    const block = new Int32Array(lines * ROW_WORDS).map(() => random.word());
    simulator.block.set(block);
    const plain = nanosecondsPerStep(steps, () => runPlain(steps, block));
    const simd = nanosecondsPerStep(steps, () => simulator.run());
    if (block.some((word, at) => word !== simulator.block[at])) throw new Error('the two loops disagree');
    row(`${lines} lines, ${gates} gates`, plain.toFixed(1), simd.toFixed(1), (plain / simd).toFixed(1));
  }
};
export default suite;
