import type { Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { firstSet, ROW_WORDS } from '../../../simulate/block.js';
import { Simulator } from '../../../simulate/simulator.js';

/** The signature of a line that was halfway between 0 and 1 on some pattern. It matches nothing. */
export const HALFWAY = 0;

/** Extends a signature by a row. A row and its negation give the same, so that NOTs may move freely. */
function extend(signature: number, block: Int32Array, row: number): number {
  const start = row * ROW_WORDS;
  const polarity = -(block[start] & 1);
  let hash = signature;
  for (let at = start; at < start + ROW_WORDS; at++) {
    hash = Math.imul(hash ^ block[at] ^ polarity, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash | 1;
}

/** A signature of every value that a circuit's lines take, over all the patterns run so far. */
export class LineHistories {
  /** Of each line before the first step. */
  readonly initial: Int32Array;
  /** Of each step's target after that step. */
  readonly after: Int32Array;
  private readonly simulator: Simulator;

  constructor(readonly steps: Steps) {
    this.simulator = new Simulator(steps);
    this.initial = new Int32Array(steps.lines).fill(1);
    this.after = new Int32Array(steps.count).fill(1);
  }

  /** Runs one block of start states. Returns the final rows, or undefined if a control was halfway. */
  add(start: Int32Array, budget: Budget): Int32Array | undefined {
    const { simulator, initial, after } = this;
    const { block, rows, fourValued } = simulator;
    const { lines, count, target } = this.steps;
    block.fill(0).set(start);
    for (let line = 0; line < lines; line++) initial[line] = extend(initial[line], block, line);
    for (let step = 0; step < count; step++) {
      if (step % 16384 === 0) budget.poll();
      simulator.run(step, step + 1);
      const halfway =
        after[step] === HALFWAY || (fourValued && firstSet(block, rows.halves + target[step]) >= 0);
      after[step] = halfway ? HALFWAY : extend(after[step], block, target[step]);
    }
    return firstSet(block, rows.entangled) < 0 ? block.subarray(0, lines * ROW_WORDS) : undefined;
  }
}
