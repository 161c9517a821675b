import { isFourValued } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import { hashWords } from '../base/hash.js';
import type { Lanes } from '../simulate/lanes.js';
import { WHOLE_GATE } from './omission.js';
import { POLL_MASK, revealingBlocks } from './revealing-blocks.js';

/**
 * Hashes of each line's values on many patterns. Unequal hashes show that two values differ; equal ones
 * only propose that they agree. Constants are not held, so what the hashes propose needs no context.
 */
export interface Signatures {
  /** Each line before the first gate. */
  readonly start: Int32Array;
  /** At 2g + k: target k of gate g, after that gate. */
  readonly targets: Int32Array;
}

function hashLine({ values, halves, words }: Lanes, line: number): number {
  const hash = hashWords(line + 1, values, line * words, words);
  const halfway = halves?.subarray(line * words, (line + 1) * words).some(Boolean);
  return halves && halfway ? hashWords(hash, halves, line * words, words) : hash;
}

export function signaturesOf(gates: readonly Gate[], width: number, budget: Budget): Signatures {
  const start = new Int32Array(width);
  const targets = new Int32Array(2 * gates.length);
  const fired = Uint8Array.from(gates, (gate) => (isFourValued(gate) ? 0 : 1));
  const omissions = gates.map((_, position) => ({ position, part: WHOLE_GATE }));
  const latest = new Int32Array(width);
  for (const block of revealingBlocks(gates, width, omissions, (o) => fired[o.position] === 1, budget)) {
    for (let line = 0; line < width; line++) {
      latest[line] = hashLine(block, line);
      start[line] = hashWords(start[line], latest, line, 1);
    }
    gates.forEach((gate, position) => {
      if ((position & POLL_MASK) === 0) budget.poll();
      block.apply(gate);
      gate.targets.forEach((line, k) => {
        const hash = hashLine(block, line);
        if (hash !== latest[line]) fired[position] = 1;
        latest[line] = hash;
        targets[2 * position + k] = hashWords(targets[2 * position + k], latest, line, 1);
      });
    });
  }
  return { start, targets };
}

/**
 * One hash for the state at each level; level g is before gate g. Levels on opposite sides of a gate
 * that the simulation cannot follow get different hashes.
 */
export function levelHashes(gates: readonly Gate[], { start, targets }: Signatures): Int32Array {
  const levels = new Int32Array(gates.length + 1);
  const current = start.slice();
  gates.forEach((gate, position) => {
    let hash = levels[position] + (isFourValued(gate) ? 0 : 1);
    gate.targets.forEach((line, k) => {
      hash += targets[2 * position + k] - current[line];
      current[line] = targets[2 * position + k];
    });
    levels[position + 1] = hash;
  });
  return levels;
}
