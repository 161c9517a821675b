import { BLOCK_PATTERNS, getBit, ROW_WORDS } from '../../simulate/block.js';
import type { Simulator } from '../../simulate/simulator.js';
import type { Case } from '../case.js';
import { gateAfter, gateAt, isGap, positionAfter, type Site, type Template } from '../site.js';
import { Cursor, statesAfter, type Sieve } from './sieve.js';
import type { Witnesses } from './witnesses.js';
import { firstFlip, runSteps, secondFlip } from '../../simulate/lanes.js';

/** Sites sifted together. More fill the simulator's lanes better in later rounds, and take memory. */
const SITES_AT_ONCE = 1 << 16;
/** Witnesses in a row that may drop nothing before the rest are left to the template solver. */
const IDLE_ROUNDS = 4;

/**
 * The sieve for circuits with garbage, whose right output does not say which state is needed before it.
 * Each site gets a lane of the simulator, so one pass tries 1,024 of them on one witness.
 */
export class ForwardSieve implements Sieve {
  readonly cost: number;
  private readonly start: Cursor;
  /** The witnesses' states without the last edit, before and after the gate in hand. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly wrong = new Int32Array(ROW_WORDS);

  constructor(
    private readonly subject: Case,
    private readonly witnesses: Witnesses,
    private readonly simulator: Simulator,
  ) {
    const { steps, gates, library } = subject;
    const sites = (2 * gates.length + 1) * library.shapeCount;
    this.cost = 10_000 + sites * (60 + (10 * steps.count) / BLOCK_PATTERNS);
    this.start = new Cursor(subject, witnesses, (state) => state.set(witnesses.start));
    this.before = new Int32Array(steps.lines);
    this.after = new Int32Array(steps.lines);
  }

  *lastSites(prefix: Template, lanes: number): Generator<Site> {
    const { gates, library } = this.subject;
    let sites: Site[] = [];
    for (let position = positionAfter(prefix); position <= 2 * gates.length; position++) {
      for (const site of library.sitesAt(position)) {
        if (sites.push(site) < SITES_AT_ONCE) continue;
        yield* this.sift(prefix, lanes, sites);
        sites = [];
      }
    }
    yield* this.sift(prefix, lanes, sites);
  }

  private sift(prefix: Template, lanes: number, all: Site[]): Site[] {
    const states = statesAfter(this.subject, prefix, this.start);
    const firstGate = gateAt(positionAfter(prefix));
    let sites = all;
    let idleRounds = 0;
    const solved = this.solvedAlready(states, firstGate);
    for (const lane of this.witnesses.lanes) {
      if (sites.length === 0 || idleRounds === IDLE_ROUNDS) break;
      if (((lanes & ~solved) >>> lane) & 1) {
        const survivors = this.survivors(states, firstGate, lane, sites);
        idleRounds = survivors.length < sites.length ? 0 : idleRounds + 1;
        sites = survivors;
      }
    }
    return sites;
  }

  /** The lanes that need no further edit, which would drop few sites. */
  private solvedAlready(states: Int32Array, firstGate: number): number {
    const { steps, firstStep } = this.subject;
    const { expected, cared } = this.witnesses;
    let solved = 0;
    for (let base = 0; base < states.length; base += steps.lines) {
      this.before.set(states.subarray(base, base + steps.lines));
      runSteps(steps, firstStep[firstGate], steps.count, this.before);
      solved |= ~this.before.reduce(
        (wrong, value, line) => wrong | ((value ^ expected[line]) & cared[line]),
        0,
      );
    }
    return solved;
  }

  private survivors(states: Int32Array, firstGate: number, lane: number, sites: Site[]): Site[] {
    // A replacement that does not fire is a removal, so each replaced gate is tried as removed too.
    const trials: Site[] = [];
    for (let i = 0; i < sites.length; i++) {
      const { position, shape } = sites[i];
      const isFirst = i === 0 || sites[i - 1].position !== position;
      if (isFirst && shape && !isGap(position)) trials.push({ position, shape: undefined });
      trials.push(sites[i]);
    }
    const right = new Uint8Array(trials.length);
    const { lines } = this.subject.steps;
    for (let base = 0; base < states.length; base += lines) {
      this.before.set(states.subarray(base, base + lines));
      for (let from = 0, gate = firstGate; from < trials.length; from += BLOCK_PATTERNS) {
        gate = this.run(trials, from, gate, lane);
        this.markRightCandidates(lane, right.subarray(from, from + BLOCK_PATTERNS));
      }
    }
    const survivors: Site[] = [];
    for (let i = 0, next = 0, removable = -1; i < trials.length; i++) {
      const { position, shape } = trials[i];
      if (!shape && right[i]) removable = position;
      if (trials[i] !== sites[next]) continue;
      next++;
      if (right[i] || position === removable) survivors.push(trials[i]);
    }
    return survivors;
  }

  /** Runs a block of trials to the end. `before` is at `gate`; returns the gate that it is left at. */
  private run(trials: Site[], from: number, gate: number, lane: number): number {
    const { simulator, before, after } = this;
    const { steps, firstStep, gates, budget } = this.subject;
    const { block } = simulator;
    budget.poll();
    let simulated = gateAt(trials[from].position);
    runSteps(steps, firstStep[gate], firstStep[simulated], before);
    gate = simulated;
    for (let line = 0; line < steps.lines; line++) {
      block.fill(-((before[line] >>> lane) & 1), line * ROW_WORDS, (line + 1) * ROW_WORDS);
    }
    const undone: number[] = [];
    for (let i = 0, current = -1; i < BLOCK_PATTERNS && from + i < trials.length; i++) {
      const { position, shape } = trials[from + i];
      if (position !== current) {
        current = position;
        runSteps(steps, firstStep[gate], firstStep[gateAt(position)], before);
        gate = gateAt(position);
        simulator.run(firstStep[simulated], firstStep[gateAfter(position)]);
        simulated = gateAfter(position);
        undone.length = 0;
        if (!isGap(position)) {
          after.set(before);
          runSteps(steps, firstStep[gate], firstStep[gate + 1], after);
          for (const line of gates[gate].targets)
            if (((before[line] ^ after[line]) >>> lane) & 1) undone.push(line);
        }
      }
      const word = i >> 5;
      for (let u = 0; u < undone.length; u++) block[undone[u] * ROW_WORDS + word] ^= 1 << i;
      if (!shape) continue;
      const { targets } = shape;
      const x = before[targets[0]];
      const y = before[targets[targets.length - 1]];
      block[targets[0] * ROW_WORDS + word] ^= ((firstFlip(shape, x, y) >>> lane) & 1) << i;
      if (targets.length === 2)
        block[targets[1] * ROW_WORDS + word] ^= ((secondFlip(shape, x, y) >>> lane) & 1) << i;
    }
    simulator.run(firstStep[simulated]);
    return gate;
  }

  private markRightCandidates(lane: number, right: Uint8Array): void {
    const { expected, cared } = this.witnesses;
    const { block } = this.simulator;
    const wrong = this.wrong.fill(0);
    const words = (right.length + 31) >> 5;
    for (let line = 0; line < cared.length; line++) {
      if (((cared[line] >>> lane) & 1) === 0) continue;
      const value = -((expected[line] >>> lane) & 1);
      for (let word = 0; word < words; word++) wrong[word] |= block[line * ROW_WORDS + word] ^ value;
    }
    for (let i = 0; i < right.length; i++) right[i] |= getBit(wrong, 0, i) ^ 1;
  }
}
