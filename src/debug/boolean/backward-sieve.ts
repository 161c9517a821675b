import { countOnes } from '../../simulate/block.js';
import type { Case } from '../case.js';
import { gateAt, positionAfter, type Shape, type Site, type Template } from '../site.js';
import { Cursor, statesAfter, type Sieve } from './sieve.js';
import type { Witnesses } from './witnesses.js';
import { firing, firstFlip, runSteps, secondFlip } from '../../simulate/lanes.js';

function* chained<T>(lists: readonly Iterable<T>[]): Generator<T> {
  for (const list of lists) yield* list;
}

/**
 * The sieve for circuits without garbage. At each position it has the state that the input gives and
 * the state that the right output needs; an edit there must turn one into the other. One pass does all
 * positions, and looks closer only where the two states of one key lane are close enough.
 */
export class BackwardSieve implements Sieve {
  readonly cost: number;
  private readonly start: Cursor;
  private readonly goal: Cursor;
  /** By line: the shapes that target it. */
  private readonly shapesOn = new Map<number, Shape[]>();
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
    this.mostTargets = library.mostTargets;
  }

  lastSites(prefix: Template, lanes: number): Iterable<Site> {
    const { firstStep, gates } = this.subject;
    const from = positionAfter(prefix);
    this.begin(prefix, from, lanes);
    const sites: Iterable<Site>[] = [];
    this.collect(from, sites);
    for (let gate = gateAt(from); gate < gates.length; gate++) {
      // With only the needed state past the gate, the two are what a replacement has to join.
      if (this.advanceNeeded(firstStep[gate], firstStep[gate + 1])) this.collect(2 * gate + 1, sites);
      if (this.advanceStates(firstStep[gate], firstStep[gate + 1])) this.collect(2 * gate + 2, sites);
    }
    return sites.length === 0 ? [] : chained(sites);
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

  private collect(position: number, sites: Iterable<Site>[]): void {
    const { needed, states, distances, key, lanes, mostTargets } = this;
    const { library } = this.subject;
    const lacking = lanes & ~this.served(undefined);
    // Where no gate is needed, any may stay idle. They are made on demand, since they can be millions.
    if (lacking === 0) return void sites.push(library.sitesAt(position));
    const lane = lacking & key || lacking & -lacking;
    const found: Shape[] = [];
    for (let p = 0, base = 0; p < distances.length; p++, base += needed.length) {
      if (lane === key && distances[p] > mostTargets) continue;
      let line = 0;
      while (((states[base + line] ^ needed[line]) & lane) === 0) line++;
      for (const shape of this.shapesTargeting(line))
        if ((lacking & ~this.served(shape)) === 0) found.push(shape);
    }
    if (found.length === 0) return;
    found.sort((a, b) => library.compare(a, b));
    const distinct = found.filter((shape, i) => i === 0 || library.compare(found[i - 1], shape) !== 0);
    sites.push(distinct.map((shape) => ({ position, shape })));
  }

  private shapesTargeting(line: number): Shape[] {
    const { library, budget } = this.subject;
    let shapes = this.shapesOn.get(line);
    if (!shapes) {
      budget.poll();
      shapes = [...library.targetSets([line])].flatMap((targets) => library.shapesWith(targets));
      this.shapesOn.set(line, shapes);
    }
    return shapes;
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
