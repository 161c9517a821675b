import { lowestBit } from '../../base/bits.js';
import { ROW_WORDS } from '../../simulate/block.js';
import type { ControlRange } from '../control-space.js';
import { allHold, holds } from './batch.js';
import type { FiringOutcomes } from './tracer.js';

/** What {@link Bounds.tighten} returns when every input can still come out right. */
export const ALIVE = -1;

/**
 * The controls that a template's fixes must have and may have. Tightening is unit propagation on 32
 * inputs at a time: it never loses a fix, and usually leaves nothing open.
 */
export class Bounds implements ControlRange {
  readonly required: number[][];
  readonly open: number[][];
  /** By pattern, for the word in hand: the lanes that some controls within the bounds send that way. */
  private readonly reachable: Int32Array;
  /** By pattern of the slots before: the lanes that can come out right with a slot firing, or idle. */
  private readonly firing: Int32Array;
  private readonly idle: Int32Array;

  constructor({ required, open }: ControlRange) {
    this.required = required.map((literals) => [...literals]);
    this.open = open.map((literals) => [...literals]);
    this.reachable = new Int32Array(1 << open.length);
    this.firing = new Int32Array(1 << open.length);
    this.idle = new Int32Array(1 << open.length);
  }

  get openCount(): number {
    return this.open.reduce((count, literals) => count + literals.length, 0);
  }

  /** Returns a lane that no controls within the bounds get right, or {@link ALIVE}. */
  tighten(trace: FiringOutcomes): number {
    const refuted = this.open.length === 1 ? this.tryLargest(trace) : ALIVE;
    if (refuted !== ALIVE) return refuted;
    for (let before = -1; before !== this.openCount;) {
      before = this.openCount;
      for (let word = 0; word < trace.words; word++) {
        const reachable = this.reach(trace, word);
        let right = 0;
        for (let p = 0; p < reachable.length; p++) right |= reachable[p] &= trace.right[p * ROW_WORDS + word];
        if (right !== -1) return 32 * word + lowestBit(~right);
        for (let slot = 0; slot < this.open.length; slot++) {
          if (this.open[slot].length > 0) this.narrow(trace, word, slot);
        }
      }
    }
    return ALIVE;
  }

  /** For each pattern, the lanes of a word that can follow it. Valid until the next call. */
  reach({ seen }: FiringOutcomes, word: number): Int32Array {
    const { reachable } = this;
    reachable[0] = -1;
    for (let slot = 0, patterns = 1; slot < this.open.length; slot++, patterns *= 2) {
      for (let p = 0; p < patterns; p++) {
        const mayFire = allHold(this.required[slot], seen[patterns + p], word);
        reachable[patterns + p] = reachable[p] & mayFire;
        reachable[p] &= ~(mayFire & allHold(this.open[slot], seen[patterns + p], word));
      }
    }
    return reachable;
  }

  /**
   * A short cut for one slot, which ends most templates: keeps the literals that hold wherever the gate
   * must fire, and returns a lane where even all of them together let it fire wrongly.
   */
  private tryLargest({ seen, right, words }: FiringOutcomes): number {
    const state = seen[1];
    const mustFire: number[] = [];
    for (let word = 0; word < words; word++) if (right[word] !== -1) mustFire.push(word);
    this.open[0] = this.open[0].filter((literal) => {
      for (const word of mustFire) if ((right[word] | holds(literal, state, word)) !== -1) return false;
      return true;
    });
    const largest = this.required[0].concat(this.open[0]);
    for (let word = 0; word < words; word++) {
      const wrong = ~right[ROW_WORDS + word] & allHold(largest, state, word);
      if (wrong !== 0) return 32 * word + lowestBit(wrong);
    }
    return ALIVE;
  }

  private narrow({ seen }: FiringOutcomes, word: number, slot: number): void {
    const { reachable, firing, idle } = this;
    const patterns = 1 << slot;
    firing.fill(0);
    idle.fill(0);
    for (let p = 0; p < reachable.length; p++)
      (p & patterns ? firing : idle)[p & (patterns - 1)] |= reachable[p];

    // A literal goes if some input needs the gate to fire where that literal is false.
    const open = this.open[slot].filter((literal) => {
      let served = 0;
      for (let p = 0; p < patterns; p++)
        served |= idle[p] | (firing[p] & holds(literal, seen[patterns + p], word));
      return served === -1;
    });

    // A literal is required if some input needs the gate idle, and no other literal can stop it.
    let servedAnyway = 0;
    for (let p = 0; p < patterns; p++) {
      let once = 0;
      let twice = ~allHold(this.required[slot], seen[patterns + p], word);
      for (const literal of open) {
        const stops = ~holds(literal, seen[patterns + p], word);
        twice |= once & stops;
        once |= stops;
      }
      servedAnyway |= firing[p] | (idle[p] & twice);
      idle[p] &= once;
    }
    this.open[slot] = open;
    for (let i = 0; servedAnyway !== -1 && i < open.length; i++) {
      let served = servedAnyway;
      for (let p = 0; p < patterns; p++) served |= idle[p] & holds(open[i], seen[patterns + p], word);
      if (served !== -1) this.require(slot, open[i]);
    }
  }

  private require(slot: number, literal: number): void {
    // With its opposite required already, the next round finds the input that this leaves wrong.
    if (!this.open[slot].includes(literal)) return;
    this.required[slot].push(literal);
    this.open[slot] = this.open[slot].filter((other) => other >> 1 !== literal >> 1);
  }
}
