import { compose, identity, invert } from '../../pidd/permutation.js';
import type { Case } from '../case.js';
import { gateAfter, gateAt, type Shape, type Site } from '../site.js';
import { fire, runSteps } from '../../simulate/lanes.js';

/** An edit with its effect: the edited circuit is `permutation` followed by the whole faulty circuit. */
export interface PlacedEdit {
  readonly site: Site;
  readonly controls: readonly number[];
  readonly permutation: Int32Array;
}

/** Edits are kept for the walk back while they have no more points than this between them. */
const KEPT_POINTS = 1 << 23;

/**
 * Every edit as a permutation of the states, moved to the front of the circuit. Several edits then
 * compose in their order, and keeping a gate costs nothing, where Inoue and Minato multiply a set by it.
 */
export class EditPermutations {
  readonly points: number;
  readonly positions: number;
  /** For each gate, and for the end, what the gates before it do. */
  private readonly prefixes: Int32Array[];
  private readonly library = new Map<Shape | undefined, { controls: number[]; permutation: Int32Array }[]>();
  private readonly kept: PlacedEdit[][] = [];
  private keptPoints = 0;

  constructor(private readonly subject: Case) {
    const { steps, firstStep, gates, budget } = subject;
    this.points = 2 ** steps.lines;
    this.positions = 2 * gates.length + 1;
    budget.checkMemory(4 * this.points * gates.length);
    this.prefixes = [identity(this.points)];
    for (let gate = 0; gate < gates.length; gate++) {
      budget.poll();
      const next = this.tabulate((state) => runSteps(steps, firstStep[gate], firstStep[gate + 1], state));
      this.prefixes.push(compose(this.prefixes[gate], next));
    }
  }

  /** The faulty circuit. */
  get whole(): Int32Array {
    return this.prefixes[this.prefixes.length - 1];
  }

  at(position: number): PlacedEdit[] {
    if (this.kept[position]) return this.kept[position];
    const before = this.prefixes[gateAt(position)];
    const back = invert(this.prefixes[gateAfter(position)]);
    const edits = [...this.subject.library.sitesAt(position)].flatMap((site) =>
      this.gatesOf(site.shape).map(({ controls, permutation }) => {
        this.subject.budget.poll();
        return { site, controls, permutation: before.map((state) => back[permutation[state]]) };
      }),
    );
    this.keptPoints += edits.length * this.points;
    if (this.keptPoints <= KEPT_POINTS) this.kept[position] = edits;
    return edits;
  }

  private gatesOf(shape: Shape | undefined): { controls: number[]; permutation: Int32Array }[] {
    let gates = this.library.get(shape);
    if (!gates) {
      const fired = this.tabulate((state) => shape && fire(shape, -1, state));
      gates = Array.from(this.subject.library.controlSets(shape), (controls) => {
        this.subject.budget.poll();
        const fires = (point: number): boolean =>
          controls.every((literal) => ((point >> (literal >> 1)) & 1) !== (literal & 1));
        return { controls, permutation: fired.map((image, point) => (fires(point) ? image : point)) };
      });
      this.library.set(shape, gates);
    }
    return gates;
  }

  /** The permutation of a change to a state of words. Line i is bit i of a point. */
  private tabulate(change: (state: Int32Array) => void): Int32Array {
    const state = new Int32Array(this.subject.steps.lines);
    return identity(this.points).map((point) => {
      for (let line = 0; line < state.length; line++) state[line] = -((point >> line) & 1);
      change(state);
      return state.reduce((image, word, line) => image | ((word & 1) << line), 0);
    });
  }
}
