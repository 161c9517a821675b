import { invertGate } from '../../circuit/gate-table.js';
import { linesOf, type Gate } from '../../circuit/gate.js';
import { sliceSteps } from '../../circuit/steps.js';
import { compareStates } from '../../simulate/compare-states.js';
import type { Case } from '../case.js';
import type { Controls } from '../control-space.js';
import { gateAfter, gateAt, gateOf, positionAfter, type Template } from '../site.js';
import type { Probe } from './probe.js';
import { advance, copyState, dephased, MOST_AMPLITUDES, stepsOf, type State } from './state.js';

/** How a run ended. `line` is an output that is wrong by itself. */
export type Ending =
  { readonly is: 'right' | 'too-large' } | { readonly is: 'wrong'; readonly line?: number };

/** Probes whose backward states are kept, at one state for each gate. */
const KEPT_PROBES = 8;

/** Runs states through stretches of the faulty circuit. */
export class Runner {
  /** Amplitudes visited so far. */
  work = 0;
  /** By line: the gates up to and including its last use. */
  private readonly usedUntil: Int32Array;
  private readonly cones = new Map<number, Int32Array>();
  private readonly needed = new Map<Probe, State[]>();
  private readonly outputOrders = new WeakMap<Probe, number[]>();

  constructor(private readonly subject: Case) {
    this.usedUntil = new Int32Array(subject.steps.lines);
    subject.gates.forEach((gate, index) =>
      linesOf(gate).forEach((line) => (this.usedUntil[line] = index + 1)),
    );
  }

  /** These two change the state in place. */
  run(state: State | undefined, from: number, to: number): State | undefined {
    const { steps, firstStep, budget } = this.subject;
    if (!state || from >= to) return state;
    const before = state.work;
    const after = advance(state, sliceSteps(steps, firstStep[from], firstStep[to]), budget);
    this.work += state.work - before;
    return after;
  }

  apply(state: State | undefined, gate: Gate): State | undefined {
    return advance(state, stepsOf([gate]), this.subject.budget);
  }

  /** A probe's state at a position that follows some edits. */
  stateAt(
    probe: Probe,
    template: Template,
    controls: Controls,
    position = positionAfter(template),
  ): State | undefined {
    let state: State | undefined = copyState(probe.start);
    let gate = 0;
    template.forEach((site, slot) => {
      state = this.run(state, gate, gateAt(site.position));
      if (site.shape) state = this.apply(state, gateOf(site.shape, controls[slot]));
      gate = gateAfter(site.position);
    });
    return this.run(state, gate, gateAt(position));
  }

  /** Runs a state from a gate to the end, or until an output that no later gate touches is wrong. */
  finish(probe: Probe, start: State | undefined, from: number): Ending {
    const { expected, lines, bits, margin } = probe;
    const order =
      this.outputOrders.get(probe) ?? lines.toSorted((x, y) => this.usedUntil[x] - this.usedUntil[y]);
    this.outputOrders.set(probe, order);
    let state = start;
    let gate = from;
    for (const line of order) {
      state = this.run(state, gate, this.usedUntil[line]);
      gate = Math.max(gate, this.usedUntil[line]);
      if (!state) return { is: 'too-large' };
      if (Math.abs(state.probabilityOfOne(line) - expected.probabilityOfOne(line)) > margin)
        return { is: 'wrong', line };
    }
    state &&= dephased(state, bits, this.subject.budget);
    if (!state) return { is: 'too-large' };
    const limits = { margin, maxAmplitudes: MOST_AMPLITUDES, budget: this.subject.budget };
    const comparison = compareStates(
      [
        { state, lines },
        { state: expected, lines },
      ],
      limits,
    );
    return { is: comparison === 'same' ? 'right' : comparison === 'different' ? 'wrong' : comparison };
  }

  /** The gates whose controls all have a chance to hold on a probe, as far as its state can be followed. */
  *gatesFiring(probe: Probe): Generator<number> {
    let state: State | undefined = copyState(probe.start);
    for (const [index, { controls }] of this.subject.gates.entries()) {
      const here: State | undefined = state;
      if (!here) return;
      if (
        controls.every(({ line, positive }) => here.factorOf[line] || here.values[line] === Number(positive))
      )
        yield index;
      state = this.run(here, index, index + 1);
    }
  }

  /** How a probe ends under some edits. */
  test(probe: Probe, template: Template, controls: Controls): Ending {
    return this.finish(probe, this.stateAt(probe, template, controls), gateAt(positionAfter(template)));
  }

  /** The state before a gate from which a reversible probe ends right, unless it is too large. */
  neededAt(probe: Probe, gate: number): State | undefined {
    const { gates, steps } = this.subject;
    let states = this.needed.get(probe);
    if (!states) {
      states = [];
      let state: State | undefined = copyState(probe.expected, steps.lines);
      for (let index = gates.length; state; index--) {
        states.push(state);
        state = index > 0 ? this.apply(copyState(state), invertGate(gates[index - 1])) : undefined;
      }
      if (this.needed.size === KEPT_PROBES) this.needed.clear();
      this.needed.set(probe, states);
    }
    return states[gates.length - gate];
  }

  /** Whether a change to a line before a gate can reach an output. Controls count too: they get entangled. */
  canReach(line: number, gate: number, output: number): boolean {
    const { gates, steps } = this.subject;
    let until = this.cones.get(output);
    if (!until) {
      const cone = new Int32Array(steps.lines).fill(-1);
      cone[output] = gates.length;
      for (let index = gates.length - 1; index >= 0; index--) {
        const lines = linesOf(gates[index]);
        if (lines.some((member) => cone[member] >= 0))
          for (const member of lines) cone[member] = Math.max(cone[member], index);
      }
      this.cones.set(output, (until = cone));
    }
    return gate <= until[line];
  }
}
