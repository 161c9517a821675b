import type { Case } from '../case.js';
import { gateAfter, gateAt, type Site, type Template } from '../site.js';
import type { Witnesses } from './witnesses.js';
import { fire, runSteps } from '../../simulate/lanes.js';

/** Narrows the last edit of a fix, given the sites of the others. It never drops the site of a fix. */
export interface Sieve {
  /** Roughly the nanoseconds of one call. */
  readonly cost: number;
  /**
   * The sites after `prefix`, in the order of `Library.sites`, with which each witness in `lanes` comes
   * out right when every new gate may fire or not as that witness needs.
   */
  lastSites(prefix: Template, lanes: number): Iterable<Site>;
}

/** The witnesses' states before the gate in hand, for a search that mostly moves forwards. */
export class Cursor {
  readonly state: Int32Array;
  private gate = Infinity;
  private version = -1;

  /** @param reset Writes the state before the first gate. */
  constructor(
    private readonly subject: Case,
    private readonly witnesses: Witnesses,
    private readonly reset: (state: Int32Array) => void,
  ) {
    this.state = new Int32Array(subject.steps.lines);
  }

  moveTo(gate: number): Int32Array {
    const { steps, firstStep } = this.subject;
    if (gate < this.gate || this.version !== this.witnesses.added) {
      this.reset(this.state);
      this.gate = 0;
      this.version = this.witnesses.added;
    }
    runSteps(steps, firstStep[this.gate], firstStep[gate], this.state);
    this.gate = gate;
    return this.state;
  }
}

/** The states just after a prefix, one for each way in which its gates can fire, end to end. */
export function statesAfter({ steps, firstStep }: Case, prefix: Template, start: Cursor): Int32Array {
  const { lines } = steps;
  const states = new Int32Array(lines << prefix.filter(({ shape }) => shape).length);
  let gate = gateAt(prefix[0]?.position ?? 0);
  states.set(start.moveTo(gate));
  let end = lines;
  for (const { position, shape } of prefix) {
    for (let base = 0; base < end; base += lines) {
      runSteps(steps, firstStep[gate], firstStep[gateAt(position)], states, base);
    }
    gate = gateAfter(position);
    if (!shape) continue;
    states.copyWithin(end, 0, end);
    for (let base = end; base < 2 * end; base += lines) fire(shape, -1, states, base);
    end *= 2;
  }
  return states;
}
