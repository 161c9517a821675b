import { expectsSigns, hasGarbage } from '../problem/comparison.js';
import { basisInputsSuffice } from '../problem/direct.js';
import { isSide, type Witness } from '../problem/problem.js';
import { logicOf } from '../circuit/steps.js';
import { MOST_PIDD_LINES, PiddSearch } from './boolean/pidd-search.js';
import { NotBoolean } from './boolean/reference.js';
import { Samples } from './boolean/samples.js';
import { SatSearch } from './boolean/sat-search.js';
import { SieveSearch } from './boolean/sieve-search.js';
import type { Case } from './case.js';
import type { DebugEngine } from './options.js';
import { StateSearch } from './quantum/state-search.js';
import type { Suspect } from './result.js';
import type { Search } from './search.js';

/** With so few states a sieve lets most templates through, while a set has at most 8! members. */
const TINY_LINES = 3;

/** A forced engine cannot take the case. The message says why. */
export class Unsuitable extends Error {}

/** Chooses the search for each number of edits, and keeps what the searches share. */
export class Engines {
  private readonly addsV: boolean;
  /** Why right bits on every basis input would not make a fix, or wrong ones not rule one out. */
  private readonly beyondBits: string | undefined;
  private madeSamples: Samples | undefined;
  private madeSieve: SieveSearch | undefined;
  private madeStates: StateSearch | undefined;
  private madePidd: PiddSearch | undefined;
  private isBoolean: boolean;

  constructor(
    private readonly subject: Case,
    readonly witness: Witness,
    private readonly engine: DebugEngine,
  ) {
    const { problem } = subject;
    const { b } = problem;
    this.addsV = subject.library.kinds.includes('v');
    // What the garbage learns of the input decides which superpositions survive on the other lines.
    if (hasGarbage(problem) && !basisInputsSuffice(problem))
      this.beyondBits = 'compare states beside garbage';
    else if (expectsSigns(problem)) this.beyondBits = 'see an expected phase';
    else if (this.addsV && problem.tolerance) this.beyondBits = 'try V gates within a tolerance';
    this.isBoolean =
      !this.beyondBits &&
      !subject.addsOneQubitGates &&
      logicOf(subject.steps) === 'boolean' &&
      !(isSide(b) && logicOf(b.steps) === 'quantum');
  }

  /** Call after {@link NotBoolean}: the golden circuit's V gates need amplitudes after all. */
  useAmplitudes(): void {
    this.isBoolean = false;
  }

  /** @throws Unsuitable, NotBoolean */
  searchFor(size: number): Search {
    const { engine, subject } = this;
    const { lines } = subject.steps;
    if (engine === 'auto') {
      if (!this.isBoolean || (this.addsV && size > 1)) return this.states;
      return lines <= TINY_LINES && size > 2 ? this.pidd : this.sieve;
    }
    if (this.beyondBits) throw new Unsuitable(`the ${engine} engine cannot ${this.beyondBits}`);
    if (!this.isBoolean || this.addsV) {
      throw new Unsuitable(`the ${engine} engine takes only circuits and repairs whose values stay Boolean`);
    }
    if (engine === 'sat') return new SatSearch(subject, this.samples);
    if (lines <= MOST_PIDD_LINES) return this.pidd;
    throw new Unsuitable(
      `the pidd engine takes at most ${MOST_PIDD_LINES} lines, and the circuit has ${lines}`,
    );
  }

  suspects(): Suspect[] {
    return (this.isBoolean ? this.sieve : this.states).suspects();
  }

  private get samples(): Samples {
    if (this.witness.kind !== 'input') throw new NotBoolean();
    return (this.madeSamples ??= new Samples(this.subject, this.witness.input));
  }

  private get sieve(): SieveSearch {
    return (this.madeSieve ??= new SieveSearch(this.subject, this.samples));
  }

  private get pidd(): PiddSearch {
    return (this.madePidd ??= new PiddSearch(this.subject, this.samples));
  }

  private get states(): StateSearch {
    return (this.madeStates ??= new StateSearch(this.subject, this.witness));
  }
}
