import { highestBit } from '../base/bits.js';
import { bareCircuit } from '../circuit/circuit.js';
import { GATES, isFourValued } from '../circuit/gate-table.js';
import type { Gate } from '../circuit/gate.js';
import { lower } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { hashWords } from '../base/hash.js';
import { BLOCK_BITS, BLOCK_PATTERNS, getBit, ROW_WORDS, setBit } from '../simulate/block.js';
import { Simulator } from '../simulate/simulator.js';
import type { Lanes } from '../simulate/lanes.js';
import { WHOLE_GATE, type Omission } from './omission.js';
import { POLL_MASK, revealingBlocks } from './revealing-blocks.js';

// An omission permutes the states of one cube. Pulled back to the circuit's inputs, it is a permutation
// of them, and two omissions cancel exactly when one of these undoes the other. The hash has two stages:
// which inputs the permutation moves, and where it takes one of them.

/** The second stage follows this many patterns. One is too few: a narrow circuit has few states to take it to. */
const IMAGE_ROUNDS = 3;

interface Hashed extends Omission {
  hash: number;
  /** The first block in which it moves a pattern, and the lanes of some of these, a round each. */
  block: Lanes | undefined;
  lanes: number;
}

/** For each round, 10 bits: a set lane, sought from a place of its own. -1 if no lane is set. */
function someLanes(row: Int32Array): number {
  let lanes = 0;
  for (let round = 0; round < IMAGE_ROUNDS; round++) {
    let word = 11 * round + 5;
    for (let tries = 0; row[word] === 0; word = (word + 1) % ROW_WORDS) if (++tries > ROW_WORDS) return -1;
    const bits = row[word] & (-1 >>> (11 * round)) || row[word];
    lanes |= (32 * word + highestBit(bits)) << (BLOCK_BITS * round);
  }
  return lanes;
}

function omissionsOf(gates: readonly Gate[], width: number): Hashed[] {
  const isRead = new Uint8Array(width);
  for (const { controls, targets } of gates) {
    for (const { line } of controls) isRead[line] = 1;
    if (targets.length > 1) for (const line of targets) isRead[line] = 1;
  }
  const omissions: Hashed[] = [];
  let barriers = 0;
  gates.forEach((gate, position) => {
    // What lies beyond a gate that the simulation cannot follow starts from another hash.
    if (!isFourValued(gate)) return void barriers++;
    // An error on a line that nothing reads stays there, and only another on that line undoes it.
    const [target] = gate.targets;
    const hash = barriers + (isRead[target] ? 0 : Math.imul(target + 1, 0x9e3779b1));
    for (let part = WHOLE_GATE; part < gate.controls.length; part++) {
      omissions.push({ position, part, hash: hash | 0, block: undefined, lanes: -1 });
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
      allOn[w] =
        kind === 'fredkin' ? values[targets[0] * ROW_WORDS + w] ^ values[targets[1] * ROW_WORDS + w] : -1;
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
        omission.lanes = someLanes(moved);
        if (omission.lanes >= 0) omission.block = block;
      }
      state.apply(gate);
    });
  }
}

/** Runs omissions on the SIMD simulator, each in a lane of its own. */
class ImageHasher {
  private readonly simulator: Simulator;
  /** For each gate, its first step. */
  private readonly firstSteps: Int32Array;

  constructor(
    private readonly gates: readonly Gate[],
    private readonly width: number,
  ) {
    const positions = [...gates.keys()].filter((position) => isFourValued(gates[position]));
    const steps = lower(
      bareCircuit(
        width,
        positions.map((position) => gates[position]),
      ),
    );
    this.simulator = new Simulator(steps);
    this.firstSteps = new Int32Array(gates.length);
    for (let step = steps.count - 1; step >= 0; step--) this.firstSteps[positions[steps.gate[step]]] = step;
  }

  /** Mixes into each hash the circuit's output, with that omission, on a pattern that it moves. */
  hash(omissions: readonly Hashed[], round: number): void {
    const { simulator } = this;
    const block = simulator.block.fill(0);
    for (let word = 0; 32 * word < omissions.length; word++)
      this.load(omissions.slice(32 * word, 32 * word + 32), word, round);
    let step = 0;
    omissions.forEach(({ position }, lane) => {
      simulator.run(step, (step = this.firstSteps[position]));
      // On a pattern that it moves, an omission of a Toffoli or Fredkin gate flips all the targets.
      for (const line of this.gates[position].targets)
        setBit(block, line, lane, getBit(block, line, lane) ^ 1);
    });
    simulator.run(step);
    const sums = checksums(block, this.width);
    omissions.forEach((omission, lane) => (omission.hash = hashWords(omission.hash, sums, lane, 1)));
  }

  /** Fills one word of lanes. The members of a group have one pattern, which is read once for all of them. */
  private load(omissions: readonly Hashed[], word: number, round: number): void {
    const { block } = this.simulator;
    const patterns = omissions.map(({ lanes }) => (lanes >> (BLOCK_BITS * round)) % BLOCK_PATTERNS);
    let loaded = 0;
    omissions.forEach(({ block: source }, first) => {
      if (!source || (loaded >> first) & 1) return;
      let mask = 0;
      for (let lane = first; lane < omissions.length; lane++)
        if (omissions[lane].block === source && patterns[lane] === patterns[first]) mask |= 1 << lane;
      loaded |= mask;
      for (let line = 0; line < this.width; line++)
        block[line * ROW_WORDS + word] |= mask & -source.get(line, patterns[first]);
    });
  }
}

/** For each lane of a block, its bits modulo x^32 + x^22 + x^2 + x + 1. The registers of 32 lanes shift at once. */
function checksums(block: Int32Array, width: number): Int32Array {
  const sums = new Int32Array(BLOCK_PATTERNS);
  const register = new Int32Array(32);
  for (let word = 0; word < ROW_WORDS; word++) {
    register.fill(0);
    for (let line = 0; line < width; line++) {
      const carry = register[line & 31];
      register[line & 31] = carry ^ block[line * ROW_WORDS + word];
      register[(line - 1) & 31] ^= carry;
      register[(line - 2) & 31] ^= carry;
      register[(line - 22) & 31] ^= carry;
    }
    for (let lane = 0; lane < 32; lane++)
      for (let bit = 0; bit < 32; bit++) sums[32 * word + lane] |= ((register[bit] >>> lane) & 1) << bit;
  }
  return sums;
}

function inOrder(groups: readonly Hashed[][]): Hashed[] {
  return groups.flat().sort((a, b) => a.position - b.position);
}

function groupsOf(omissions: readonly Hashed[]): Hashed[][] {
  const sorted = Int32Array.from(omissions, ({ hash }) => hash).sort();
  const groups = new Map<number, Hashed[]>();
  for (let i = 1; i < sorted.length; i++) if (sorted[i] === sorted[i - 1]) groups.set(sorted[i], []);
  for (const omission of omissions) groups.get(omission.hash)?.push(omission);
  return [...groups.values()];
}

/** A Peres or V gate pairs with its inverse, which takes a pattern elsewhere: its group keeps the first hash. */
function isSelfInverse(gates: readonly Gate[], { position }: Omission): boolean {
  const { kind } = gates[position];
  return GATES[kind].inverse === kind;
}

/** Groups of omissions, each in order of position, of which any two may cancel. */
export function matchingOmissions(gates: readonly Gate[], width: number, budget: Budget): Omission[][] {
  const omissions = omissionsOf(gates, width);
  hashMovedInputs(gates, width, omissions, budget);
  let groups = groupsOf(omissions.filter(({ block }) => block));
  let hasher: ImageHasher | undefined;
  for (let round = 0; round < IMAGE_ROUNDS; round++) {
    const due = inOrder(groups.filter((group) => group.every((omission) => isSelfInverse(gates, omission))));
    if (due.length === 0) break;
    for (let from = 0; from < due.length; from += BLOCK_PATTERNS) {
      budget.poll();
      (hasher ??= new ImageHasher(gates, width)).hash(due.slice(from, from + BLOCK_PATTERNS), round);
    }
    groups = groupsOf(inOrder(groups));
  }
  return groups;
}
