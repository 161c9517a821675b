import { countOnes } from '../../simulate/block.js';
import type { Case } from '../case.js';
import { gateAt, isGap, positionAfter, type Shape, type Site, type Template } from '../site.js';
import { Cursor, statesAfter, type Sieve } from './sieve.js';
import type { Witnesses } from './witnesses.js';
import { firing, firstFlip, runSteps, secondFlip } from '../../simulate/lanes.js';

/**
 * The sieve for circuits without garbage. At each position it has the state that the input gives and
 * the state that the right output needs; an edit there must turn one into the other. One pass does all
 * positions, and looks closer only where the two states of one key lane are close enough.
 */
export class BackwardSieve implements Sieve {
  readonly cost: number;
  private readonly start: Cursor;
  private readonly goal: Cursor;
  /** By line: the indexes of the shapes that target it. */
  private readonly shapesOn: number[][];
  private readonly mostTargets: number;
  private readonly needed: Int32Array;
  private states: Int32Array = new Int32Array(0);
  /** By firing pattern: the lines on which the key lane's state differs from the one needed. */
  private distances = new Int32Array(0);
  private key = 0;
  private lanes = 0;

  constructor(
    private readonly subject: Case,
    private readonly witnesses: Witnesses,
  ) {
    const { steps, library } = subject;
    this.cost = 500 + 40 * steps.count;
    this.needed = new Int32Array(steps.lines);
    this.start = new Cursor(subject, witnesses, (state) => state.set(witnesses.start));
    this.goal = new Cursor(subject, witnesses, (state) => {
      state.set(witnesses.expected);
      for (let step = steps.count - 1; step >= 0; step--)
        state[steps.target[step]] ^= firing(steps, step, state);
    });
    this.shapesOn = Array.from({ length: steps.lines }, () => []);
    library.shapes.forEach(({ targets }, index) =>
      targets.forEach((line) => this.shapesOn[line].push(index)),
    );
    this.mostTargets = library.shapes.some(({ targets }) => targets.length === 2) ? 2 : 1;
  }

  lastSites(prefix: Template, lanes: number): Site[] {
    const { firstStep, gates } = this.subject;
    const from = positionAfter(prefix);
    this.begin(prefix, from, lanes);
    const sites: Site[] = [];
    this.collect(from, sites);
    for (let gate = gateAt(from); gate < gates.length; gate++) {
      // With only the needed state past the gate, the two are what a replacement has to join.
      if (this.advanceNeeded(firstStep[gate], firstStep[gate + 1])) this.collect(2 * gate + 1, sites);
      if (this.advanceStates(firstStep[gate], firstStep[gate + 1])) this.collect(2 * gate + 2, sites);
    }
    return sites;
  }

  private begin(prefix: Template, from: number, lanes: number): void {
    const { steps, firstStep } = this.subject;
    const { needed } = this;
    const firstGate = gateAt(prefix[0]?.position ?? 0);
    const states = (this.states = statesAfter(this.subject, prefix, this.start));
    needed.set(this.goal.moveTo(firstGate));
    runSteps(steps, firstStep[firstGate], firstStep[gateAt(from)], needed);
    this.lanes = lanes & this.witnesses.known;
    // A lane that the prefix alone gets right would be close everywhere.
    const keys = this.lanes & ~this.served(undefined) || this.lanes;
    this.key = keys & -keys;
    this.distances = new Int32Array(states.length / steps.lines);
    for (let at = 0; at < states.length; at++) {
      this.distances[(at / steps.lines) | 0] += countOnes((states[at] ^ needed[at % steps.lines]) & this.key);
    }
  }

  /** These two return whether some pattern is now close. */
  private advanceNeeded(from: number, to: number): boolean {
    const { needed, states, distances, key } = this;
    const { steps } = this.subject;
    for (let step = from; step < to; step++) {
      const target = steps.target[step];
      const flips = firing(steps, step, needed);
      needed[target] ^= flips;
      if ((flips & key) === 0) continue;
      for (let p = 0, at = target; p < distances.length; p++, at += steps.lines) {
        distances[p] += (states[at] ^ needed[target]) & key ? 1 : -1;
      }
    }
    return this.isClose();
  }

  private advanceStates(from: number, to: number): boolean {
    const { needed, states, distances, key } = this;
    const { steps } = this.subject;
    for (let step = from; step < to; step++) {
      const target = steps.target[step];
      for (let p = 0, base = 0; p < distances.length; p++, base += steps.lines) {
        const flips = firing(steps, step, states, base);
        states[base + target] ^= flips;
        if (flips & key) distances[p] += (states[base + target] ^ needed[target]) & key ? 1 : -1;
      }
    }
    return this.isClose();
  }

  private isClose(): boolean {
    for (let p = 0; p < this.distances.length; p++) if (this.distances[p] <= this.mostTargets) return true;
    return false;
  }

  private collect(position: number, sites: Site[]): void {
    const { needed, states, distances, key, lanes } = this;
    const { shapes } = this.subject.library;
    const lacking = lanes & ~this.served(undefined);
    if (lacking === 0 && !isGap(position)) sites.push({ position, shape: undefined });
    let found: number[] = [];
    if (distances.includes(0))
      found = [...shapes.keys()].filter((i) => (lacking & ~this.served(shapes[i])) === 0);
    else {
      for (let p = 0, base = 0; p < distances.length; p++, base += needed.length) {
        if (distances[p] > this.mostTargets) continue;
        let line = 0;
        while (((states[base + line] ^ needed[line]) & key) === 0) line++;
        for (const i of this.shapesOn[line]) {
          if ((lacking & ~this.served(shapes[i])) === 0 && !found.includes(i)) found.push(i);
        }
      }
      if (found.length > 1) found.sort((a, b) => a - b);
    }
    for (const i of found) sites.push({ position, shape: shapes[i] });
  }

  /** The lanes on which firing the shape, or doing nothing, gives the needed state under some pattern. */
  private served(shape: Shape | undefined): number {
    const { needed, states } = this;
    const first = shape ? shape.targets[0] : -1;
    const second = shape?.targets.length === 2 ? shape.targets[1] : -1;
    let served = 0;
    for (let base = 0; base < states.length; base += needed.length) {
      const x = first < 0 ? 0 : states[base + first];
      const y = second < 0 ? 0 : states[base + second];
      let wrong = ~this.lanes;
      for (let line = 0; line < needed.length && wrong !== -1; line++) {
        let difference = states[base + line] ^ needed[line];
        if (line === first) difference ^= firstFlip(shape as Shape, x, y);
        else if (line === second) difference ^= secondFlip(shape as Shape, x, y);
        wrong |= difference;
      }
      served |= ~wrong;
    }
    return served;
  }
}
