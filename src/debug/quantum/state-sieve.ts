import type { Case } from '../case.js';
import { consistentSubsets } from '../library.js';
import { gateAfter, gateAt, gateOf, isGap, type Shape } from '../site.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import { actingLike, demandsOn } from './demands.js';
import type { OneQubitEdits } from './one-qubit-edits.js';
import type { Probe } from './probe.js';
import type { Ending, Runner } from './runner.js';
import { amplitudesOf, copyState, type State } from './state.js';
import type { Survivor } from './survivor.js';

/** Lines in superposition up to which every set of controls on them is simulated. */
const MOST_SUPERPOSED = 4;

/** Narrows a single edit with one probe, where states need amplitudes. */
export class StateSieve {
  constructor(
    private readonly subject: Case,
    private readonly runner: Runner,
    private readonly oneQubit: OneQubitEdits | undefined,
  ) {}

  /** The sites from a gap on that may correct a probe, given its state there, which is used up. */
  *survivors(probe: Probe, start: State | undefined, from: number): Generator<Survivor> {
    const { subject, runner } = this;
    let state = start;
    const unedited = runner.finish(probe, state && copyState(state), gateAt(from));
    for (let position = from; position <= 2 * subject.gates.length; position++) {
      subject.budget.poll();
      const needed = state && probe.reversible ? runner.neededAt(probe, gateAfter(position)) : undefined;
      if (!state) yield* this.untested(position);
      else if (needed) yield* this.towards(needed, state, position);
      else {
        const idle = isGap(position) ? unedited : runner.finish(probe, copyState(state), gateAfter(position));
        yield* this.bySimulation(probe, state, position, idle);
      }
      if (state) yield* this.withOneQubitGates(probe, state, position);
      if (!isGap(position)) state = runner.run(state, gateAt(position), gateAfter(position));
    }
  }

  private *untested(position: number): Generator<Survivor> {
    for (const site of this.subject.library.sitesAt(position)) yield { site, untested: true };
  }

  private *withOneQubitGates(probe: Probe, state: State, position: number): Generator<Survivor> {
    const { runner } = this;
    for (const edit of this.oneQubit?.fixedAt(position) ?? []) {
      const edited = runner.apply(copyState(state), gateOf(edit.site.shape as Shape, edit.controls));
      const { is } = runner.finish(probe, edited, gateAfter(position));
      if (is !== 'wrong') yield { ...edit, untested: is === 'too-large' };
    }
  }

  private *towards(needed: State, state: State, position: number): Generator<Survivor> {
    // A gate changes the odds of measuring 1 only on its targets.
    const changed = [...state.values.keys()].filter(
      (line) => Math.abs(state.probabilityOfOne(line) - needed.probabilityOfOne(line)) > PROBE_MARGIN,
    );
    if (changed.length > 2) return;
    const [from, to] = [amplitudesOf(state), amplitudesOf(needed)];
    for (const site of this.subject.library.sitesAt(position)) {
      this.subject.budget.poll();
      if (!changed.every((line) => site.shape?.targets.includes(line))) continue;
      if (!from || !to) yield { site, untested: true };
      else {
        // A removal acts like any gate that stays idle.
        const demands = demandsOn(site.shape ?? { kind: 'toffoli', targets: [0] }, from, to);
        if (demands.some(({ firing }) => site.shape || firing.length === 0)) yield { site, demands };
      }
    }
  }

  private *bySimulation(probe: Probe, state: State, position: number, idle: Ending): Generator<Survivor> {
    const superposed = [...state.values.keys()].filter((line) => state.factorOf[line]);
    const patterns = amplitudesOf(state);
    for (const site of this.subject.library.sitesAt(position)) {
      const { shape } = site;
      if (shape?.targets.length === 2) this.subject.budget.poll();
      if (!shape) {
        if (idle.is !== 'wrong') yield { site };
      } else if (!patterns) yield { site, untested: true };
      else if (idle.is !== 'wrong' || superposed.length > MOST_SUPERPOSED) yield { site };
      else {
        const demands = this.correctingControls(probe, state, position, shape, superposed, idle.line).map(
          (literals) => actingLike(literals, patterns.keys()),
        );
        if (demands.length > 0) yield { site, demands };
      }
    }
  }

  /** Controls on the other lines only make the gate fire or not, and not firing is wrong. */
  private correctingControls(
    probe: Probe,
    state: State,
    position: number,
    shape: Shape,
    superposed: readonly number[],
    wrongLine: number | undefined,
  ): number[][] {
    const { runner, subject } = this;
    const next = gateAfter(position);
    const literals = superposed
      .filter((line) => !shape.targets.includes(line))
      .flatMap((line) => (subject.library.mixed ? [line << 1, (line << 1) | 1] : [line << 1]));
    const matters = (line: number): boolean =>
      wrongLine === undefined || runner.canReach(line, next, wrongLine);
    return [...consistentSubsets(literals)].filter(
      (controls) =>
        (shape.targets.some(matters) || controls.some((literal) => matters(literal >> 1))) &&
        runner.finish(probe, runner.apply(copyState(state), gateOf(shape, controls)), next).is !== 'wrong',
    );
  }
}
