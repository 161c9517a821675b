import { GATES } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import type { Budget } from '../dd/budget.js';
import { hashWords } from '../dd/hash.js';
import { BLOCK_PATTERNS, firstSet, ROW_WORDS } from '../simulate/block.js';
import { isFourValued, Lanes } from './lanes.js';
import { WHOLE_GATE, type Omission } from './omission.js';
import { POLL_MASK, revealingBlocks } from './patterns.js';

// An omission permutes the states of one cube. Pulled back to the circuit's inputs, it is a permutation
// of them, and two omissions cancel exactly when one of these undoes the other. The hash has two stages:
// which inputs the permutation moves, and where it takes one of them.

interface Hashed extends Omission {
  hash: number;
  /** The first pattern that it moves. */
  block: Lanes | undefined;
  lane: number;
}

function omissionsOf(gates: readonly Gate[]): Hashed[] {
  const omissions: Hashed[] = [];
  let barriers = 0;
  gates.forEach((gate, position) => {
    // What lies beyond a gate that the simulation cannot follow starts from another hash.
    if (!isFourValued(gate)) return void barriers++;
    for (let part = WHOLE_GATE; part < gate.controls.length; part++) {
      omissions.push({ position, part, hash: barriers, block: undefined, lane: 0 });
    }
  });
  return omissions;
}

/** Finds, for all parts of one gate at a time, the lanes on which it shows that the part is missing. */
class Exposure {
  private readonly allOn = new Int32Array(ROW_WORDS);
  private readonly oneOff = new Int32Array(ROW_WORDS);
  private readonly result = new Int32Array(ROW_WORDS);

  constructor(private readonly values: Int32Array) {}

  load({ kind, controls, targets }: Gate): void {
    const { values, allOn, oneOff } = this;
    for (let w = 0; w < ROW_WORDS; w++) {
      allOn[w] = kind === 'fredkin' ? values[targets[0] * ROW_WORDS + w] ^ values[targets[1] * ROW_WORDS + w] : -1;
      oneOff[w] = 0;
    }
    for (const { line, positive } of controls) {
      const negated = positive ? 0 : -1;
      for (let w = 0; w < ROW_WORDS; w++) {
        const on = values[line * ROW_WORDS + w] ^ negated;
        oneOff[w] = (oneOff[w] & on) | (allOn[w] & ~on);
        allOn[w] &= on;
      }
    }
  }

  of({ controls }: Gate, part: number): Int32Array {
    const { values, oneOff, result } = this;
    if (part === WHOLE_GATE) return this.allOn;
    const row = controls[part].line * ROW_WORDS;
    const negated = controls[part].positive ? -1 : 0;
    for (let w = 0; w < ROW_WORDS; w++) result[w] = oneOff[w] & (values[row + w] ^ negated);
    return result;
  }
}

function hashMovedInputs(gates: readonly Gate[], width: number, omissions: Hashed[], budget: Budget): void {
  for (const block of revealingBlocks(gates, width, omissions, (o) => o.block !== undefined, budget)) {
    const state = block.copy();
    const exposure = new Exposure(state.values);
    let next = 0;
    gates.forEach((gate, position) => {
      if ((position & POLL_MASK) === 0) budget.poll();
      exposure.load(gate);
      for (; next < omissions.length && omissions[next].position === position; next++) {
        const omission = omissions[next];
        const moved = exposure.of(gate, omission.part);
        omission.hash = hashWords(omission.hash + 1, moved, 0, ROW_WORDS);
        if (omission.block) continue;
        omission.lane = firstSet(moved, 0);
        if (omission.lane >= 0) omission.block = block;
      }
      state.apply(gate);
    });
  }
}

/** Gives each omission a lane, and mixes in the circuit's output on the first pattern that it moves. */
function hashImages(gates: readonly Gate[], width: number, omissions: Hashed[], budget: Budget): void {
  const state = new Lanes(width);
  omissions.forEach(({ block, lane: source }, lane) => {
    for (let line = 0; line < width; line++) state.set(line, lane, block?.get(line, source) ?? 0);
  });
  let next = 0;
  gates.forEach((gate, position) => {
    if ((position & POLL_MASK) === 0) budget.poll();
    // On a pattern that it moves, an omission of a Toffoli or Fredkin gate flips all the targets.
    for (; next < omissions.length && omissions[next].position === position; next++) {
      for (const line of gate.targets) state.set(line, next, state.get(line, next) ^ 1);
    }
    state.apply(gate);
  });
  const output = new Uint8Array(width);
  omissions.forEach((omission, lane) => {
    for (let line = 0; line < width; line++) output[line] = state.get(line, lane);
    omission.hash = hashWords(omission.hash, output, 0, width);
  });
}

function groupsOf(omissions: readonly Hashed[]): Hashed[][] {
  const sorted = Int32Array.from(omissions, ({ hash }) => hash).sort();
  const groups = new Map<number, Hashed[]>();
  for (let i = 1; i < sorted.length; i++) if (sorted[i] === sorted[i - 1]) groups.set(sorted[i], []);
  for (const omission of omissions) groups.get(omission.hash)?.push(omission);
  return [...groups.values()];
}

/** Groups of omissions, each in order of position, of which any two may cancel. */
export function matchingOmissions(gates: readonly Gate[], width: number, budget: Budget): Omission[][] {
  const omissions = omissionsOf(gates);
  hashMovedInputs(gates, width, omissions, budget);
  const suspects = groupsOf(omissions.filter(({ block }) => block))
    .flat()
    .sort((a, b) => a.position - b.position);
  // The others pair with their inverse, which takes a pattern elsewhere, so they keep the first hash.
  const selfInverse = suspects.filter(({ position }) => {
    const { kind } = gates[position];
    return GATES[kind].inverse === kind;
  });
  for (let from = 0; from < selfInverse.length; from += BLOCK_PATTERNS) {
    hashImages(gates, width, selfInverse.slice(from, from + BLOCK_PATTERNS), budget);
  }
  return groupsOf(suspects);
}
