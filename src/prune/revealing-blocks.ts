import type { Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import { BLOCK_BITS, BLOCK_PATTERNS } from '../simulate/block.js';
import { Lanes } from '../simulate/lanes.js';
import { showingCube, type Omission } from './omission.js';

/** Gates between two looks at the clock, in loops that spend well under a microsecond on each. */
export const POLL_MASK = 0xff;

/** Signatures over all inputs propose nothing false. Within these limits, that saves more than it costs. */
const MAX_ENUMERATED_LINES = 15;
const MAX_ENUMERATED_WORK = 1 << 19;

/** Inputs on which each of `wishes` shows: its cube is set where it stands, and run back to the start. */
function blockFor(gates: readonly Gate[], block: Lanes, wishes: readonly Omission[], budget: Budget): Lanes {
  let lane = wishes.length - 1;
  for (let position = wishes[lane].position; position >= 0; position--) {
    if ((position & POLL_MASK) === 0) budget.poll();
    const gate = gates[position];
    block.undo(gate);
    for (; wishes[lane]?.position === position; lane--) {
      block.force(lane, gate, showingCube(gate, wishes[lane].part));
    }
  }
  return block.copy();
}

/**
 * Blocks of inputs for signatures: all inputs, if they are few. Random inputs never fire a gate with many
 * controls, so after a first block come blocks that are made for the omissions, in order of position,
 * which `hasShown` still denies.
 */
export function* revealingBlocks<T extends Omission>(
  gates: readonly Gate[],
  width: number,
  omissions: readonly T[],
  hasShown: (omission: T) => boolean,
  budget: Budget,
): Generator<Lanes> {
  const blocks = 2 ** Math.max(0, width - BLOCK_BITS);
  if (blocks === 1 || (width <= MAX_ENUMERATED_LINES && blocks * gates.length <= MAX_ENUMERATED_WORK)) {
    for (let index = 0; index < blocks; index++) yield new Lanes(width).enumerate(index);
    return;
  }
  const random = new Random();
  yield new Lanes(width).randomize(random);
  for (let next = 0; next < omissions.length;) {
    const wishes: T[] = [];
    for (; next < omissions.length && wishes.length < BLOCK_PATTERNS; next++) {
      if (!hasShown(omissions[next])) wishes.push(omissions[next]);
    }
    if (wishes.length > 0) yield blockFor(gates, new Lanes(width).randomize(random), wishes, budget);
  }
}
