// Takes gates from one end of both circuits into a tensor product of blocks, and keeps the blocks small.
import type { Budget } from '../../../base/budget.js';
import { TOLERANCE } from '../../../numbers/tolerances.js';
import { factorOut, pivotOf, type Factors } from './factoring.js';
import type { GateQueues } from './gate-queues.js';
import {
  applyGate,
  asMatrix,
  frobenius,
  joined,
  normBound,
  Pool,
  PRODUCT_ERROR,
  type Block,
} from './tensor.js';

/** What comes of joining the blocks of a gate, taking every gate that lies within them, and splitting them again. */
interface Move {
  readonly old: readonly Block[];
  readonly blocks: Block[];
  readonly gates: number[];
  error: number;
  drift: number;
}

/** Moves on more legs are made when it is their turn, and never just tried. */
const MOST_TRIED_LEGS = 12;
/** A move takes no more gates once it has visited this many entries, so that the sweep can pause. */
const MOST_WORK_IN_MOVE = 1 << 21;
/** What a move costs besides its entries. */
const WORK_PER_MOVE = 200;

/** Blocks of up to two wires are free, and beyond that each wire about doubles the price. */
function priceOf(blocks: readonly Block[]): number {
  let price = 0;
  for (const { legs } of blocks) if (legs.length > 2) price += 2 ** (legs.length / 2) - legs.length;
  return price;
}

/**
 * From the start the blocks are A₁·B₁†, and from the end A₂†·B₂, for the gates taken so far. No step raises a block's
 * norm above 1, so what each step loses adds up to a bound on the error of the whole product.
 */
export class Sweep {
  /** The block of each leg. */
  readonly blockOf: Block[] = [];
  /** Bounds the error in the operator norm. */
  error = 0;
  /** Bounds the error in the Frobenius norm, as a share of that norm. */
  drift = 0;
  /** The least looseness with which a split that failed might have held. */
  nearestMiss = Infinity;
  /** Entries visited. */
  work = 0;
  taken = 0;
  /** For each leg, the first gate that it took since it was last on a wire of its own. */
  readonly unsettled: (number | undefined)[] = [];

  private readonly pool = new Pool();
  private readonly matrix = new Float64Array(32);
  /** The bit of each leg in the block of the move that is being made, or −1. */
  private readonly bitOf: Int32Array;
  private readonly cursor: Int32Array;
  /** Gates that are next on all their legs: those not yet tried, and those that would make blocks grow. */
  private readonly untried = new Set<number>();
  private readonly growing = new Map<number, Move | undefined>();

  /** @param looseness The share of a block's Frobenius norm that one split may lose. */
  constructor(
    private readonly queues: GateQueues,
    private readonly isBackwards: boolean,
    start: readonly Block[],
    private readonly looseness: number,
    private readonly budget: Budget,
  ) {
    this.bitOf = new Int32Array(queues.legCount).fill(-1);
    this.cursor = isBackwards ? queues.tail : queues.head;
    for (const { legs, data } of start) {
      const block = { legs, data: data.slice() };
      for (const leg of legs) this.blockOf[leg] = block;
    }
  }

  /** Call before going on, since the other end may have taken gates. */
  wake(): void {
    for (const gate of this.growing.keys()) this.forget(gate);
    this.untried.clear();
    for (let leg = 0; leg < this.queues.legCount; leg++) this.offer(leg);
  }

  /**
   * Makes one move: any that lets no block grow, or else the one whose gate comes first in its circuit.
   * @param detours Whether later gates may go ahead of one that needs more than `mostLegs`.
   * @returns False if there is none.
   */
  advance(mostLegs: number, detours: boolean): boolean {
    while (this.untried.size > 0) {
      const gate = this.smallestUntried();
      this.untried.delete(gate);
      const move = this.legsFor(gate) <= Math.min(mostLegs, MOST_TRIED_LEGS) ? this.attempt(gate) : undefined;
      if (move && priceOf(move.blocks) <= priceOf(move.old)) return this.commit(move);
      this.growing.set(gate, move);
    }
    const { when } = this.queues;
    let first = -1;
    for (const gate of this.growing.keys()) {
      if (detours && this.legsFor(gate) > mostLegs) continue;
      if (first < 0 || when[gate] < when[first] !== this.isBackwards) first = gate;
    }
    if (first < 0 || this.legsFor(first) > mostLegs) return false;
    const move = this.growing.get(first) ?? this.attempt(first);
    this.growing.delete(first);
    return this.commit(move);
  }

  private smallestUntried(): number {
    let best = -1;
    let least = Infinity;
    for (const gate of this.untried) {
      const legs = this.legsFor(gate);
      if (legs <= 4) return gate;
      if (legs >= least) continue;
      best = gate;
      least = legs;
    }
    return best;
  }

  private blocksOf(gate: number): Block[] {
    const blocks: Block[] = [];
    for (const leg of this.queues.legs[gate])
      if (!blocks.includes(this.blockOf[leg])) blocks.push(this.blockOf[leg]);
    return blocks;
  }

  private legsFor(gate: number): number {
    const legs = this.queues.legs[gate];
    if (legs.length !== 2) return this.blocksOf(gate).reduce((sum, block) => sum + block.legs.length, 0);
    const first = this.blockOf[legs[0]];
    const second = this.blockOf[legs[1]];
    return first.legs.length + (first === second ? 0 : second.legs.length);
  }

  private offer(leg: number): void {
    const gate = this.queues.readyOn(leg, this.isBackwards);
    if (gate >= 0 && !this.growing.has(gate)) this.untried.add(gate);
  }

  private forget(gate: number): void {
    const move = this.growing.get(gate);
    if (move) for (const block of move.blocks) this.pool.give(block);
    this.growing.delete(gate);
  }

  private commit({ old, blocks, gates, error, drift }: Move): true {
    const { queues, isBackwards } = this;
    for (const block of old) {
      for (const leg of block.legs) {
        const gate = queues.nextOn(leg, isBackwards);
        this.forget(gate);
        this.untried.delete(gate);
      }
      this.pool.give(block);
    }
    for (const gate of gates) {
      this.pass(gate, 1);
      for (const leg of queues.legs[gate]) this.unsettled[leg] ??= gate;
    }
    for (const block of blocks) {
      for (const leg of block.legs) {
        this.blockOf[leg] = block;
        if (block.legs.length <= 2) this.unsettled[leg] = undefined;
      }
    }
    for (const block of blocks) for (const leg of block.legs) this.offer(leg);
    this.error += error;
    this.drift += drift;
    this.taken += gates.length;
    return true;
  }

  /** Moves the cursors over a gate, or with −1 back. */
  private pass(gate: number, direction: number): void {
    for (const leg of this.queues.legs[gate]) this.cursor[leg] += this.isBackwards ? -direction : direction;
  }

  private attempt(first: number): Move {
    const { queues, bitOf } = this;
    const old = this.blocksOf(first);
    const block = joined(old, this.pool);
    const { legs, data } = block;
    const gates: number[] = [];
    const open = [queues.legs[first][0]];
    let touched = 0;
    for (let bit = 0; bit < legs.length; bit++) bitOf[legs[bit]] = bit;
    for (const leg of legs) if (leg !== open[open.length - 1]) open.unshift(leg);
    while (open.length > 0 && (gates.length === 0 || gates.length * data.length < MOST_WORK_IN_MOVE)) {
      const gate = queues.readyOn(open.pop() as number, this.isBackwards);
      if (gate < 0) continue;
      let mask = 0;
      for (const leg of queues.legs[gate]) mask |= bitOf[leg] < 0 ? -1 : 1 << bitOf[leg];
      if (mask < 0) continue;
      queues.writeMatrix(gate, this.isBackwards, this.matrix);
      applyGate(data, this.matrix, queues.legs[gate], queues.gates[gate].values, bitOf);
      this.pass(gate, 1);
      gates.push(gate);
      touched |= mask;
      for (const leg of queues.legs[gate]) open.push(leg);
    }
    for (const gate of gates) this.pass(gate, -1);
    for (const leg of legs) bitOf[leg] = -1;

    const norm = frobenius(data);
    const drift = (gates.length + old.length) * PRODUCT_ERROR;
    const move: Move = { old, blocks: [], gates, error: drift * norm, drift };
    this.split(block, touched, norm, move);
    this.work += WORK_PER_MOVE + (gates.length + 2) * data.length;
    if (legs.length > MOST_TRIED_LEGS) this.budget.poll();
    return move;
  }

  /** Splits off what it can of the legs at the bits of `touched`. The others were as entangled before. */
  private split(whole: Block, touched: number, norm: number, move: Move): void {
    let block = whole;
    let pivot = pivotOf(block.data);
    for (let bit = 0; bit < whole.legs.length && block.legs.length > 1; bit++) {
      const x = (touched >> bit) & 1 ? block.legs.indexOf(whole.legs[bit]) : -1;
      const factors = x < 0 ? undefined : this.factorsAt(block, x, pivot, norm);
      if (!factors) continue;
      const { part, rest, lost } = factors;
      move.error += lost < TOLERANCE ? lost : this.remainderOf(block, factors) + 4 * PRODUCT_ERROR * norm;
      move.drift += lost / norm;
      move.blocks.push(part);
      this.pool.give(block);
      block = rest;
      pivot = pivotOf(block.data);
      norm = frobenius(block.data);
    }
    move.blocks.push(block);
  }

  private factorsAt(block: Block, x: number, pivot: number, norm: number): Factors | undefined {
    const { legs } = block;
    const { firstOfB, hasConstants } = this.queues;
    for (let k = hasConstants ? -1 : 0; k < (legs.length > 2 ? legs.length : 0); k++) {
      if (k >= 0 && legs[x] < firstOfB === legs[k] < firstOfB) continue;
      const factors = factorOut(block, x, k < 0 ? x : k, pivot, this.looseness * norm, this.pool);
      if (typeof factors === 'object') return factors;
      this.nearestMiss = Math.min(this.nearestMiss, factors / norm);
    }
    return undefined;
  }

  /** In the operator norm, which is worth its time where a split loses more than noise. */
  private remainderOf(block: Block, { part, rest }: Factors): number {
    const product = joined([part, rest], this.pool);
    const [rows, columns] = this.queues.bySide(block.legs);
    const [remainder, { data }] = [block, product].map((each) => asMatrix(each, rows, columns));
    for (let i = 0; i < data.length; i++) remainder.data[i] -= data[i];
    this.pool.give(product);
    return normBound(remainder);
  }
}
