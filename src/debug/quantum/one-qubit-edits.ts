import { sidesOf } from '../../problem/comparison.js';
import { GATES } from '../../circuit/gate-table.js';
import type { Gate } from '../../circuit/gate.js';
import type { Case } from '../case.js';
import { gateAt, isGap, literalsOf, type Site } from '../site.js';
import type { Junction } from './junction.js';
import { OneQubitGates, type Transition } from './one-qubit-gates.js';
import type { Survivor } from './survivor.js';

const ENDLESS_ANGLES = 'a line takes too few states to fix the angles of a gate on it, so not all were tried';

/** One edit, with its controls. */
export interface SingleEdit {
  readonly site: Site;
  readonly controls: readonly number[];
}

/** The edits that add H, phase and rotation gates: with no controls, or with those of the gate that they replace. */
export class OneQubitEdits {
  /** Whether some of the gates have angles, which only a bundle determines. */
  readonly haveAngles: boolean;
  private readonly gates: OneQubitGates;

  constructor(private readonly subject: Case) {
    const { library, problem } = subject;
    const unitaries = sidesOf(problem).flatMap(({ steps }) => steps.unitaries);
    const angles = new Set(unitaries.flatMap(({ theta, phi, lambda, gamma }) => [theta, phi, lambda, gamma]));
    const taken = library.kinds.filter((kind) => GATES[kind].targets === 1);
    this.gates = new OneQubitGates(library.oneQubitKinds, taken, [...angles]);
    this.haveAngles = library.oneQubitKinds.some((kind) => GATES[kind].angles > 0);
  }

  /** Those on one line that join the two states of a junction. */
  *solvedAt(junction: Junction, position: number, line: number): Generator<Survivor> {
    for (const controls of this.controlsAt(position, line)) {
      const transition = junction.transition(line, controls);
      if (!transition) continue;
      yield* this.edits(transition, position, line, controls);
      if (this.gates.isAmbiguous(transition, controls.length > 0))
        yield { site: { position, shape: { kind: 'u', targets: [line] } }, gap: ENDLESS_ANGLES };
    }
  }

  /** All that have no angle. */
  *fixedAt(position: number): Generator<SingleEdit> {
    for (let line = 0; line < this.subject.library.lines; line++)
      for (const controls of this.controlsAt(position, line))
        yield* this.edits(undefined, position, line, controls);
  }

  private edits(
    transition: Transition | undefined,
    position: number,
    line: number,
    controls: readonly number[],
  ): SingleEdit[] {
    return this.gates
      .making(transition, controls.length > 0, this.replacedAt(position)?.kind)
      .map((turn) => ({ site: { position, shape: { ...turn, targets: [line] } }, controls }));
  }

  private controlsAt(position: number, line: number): number[][] {
    const old = this.replacedAt(position);
    return old?.controls.length && `${old.targets}` === `${line}` ? [literalsOf(old), []] : [[]];
  }

  private replacedAt(position: number): Gate | undefined {
    return isGap(position) ? undefined : this.subject.gates[gateAt(position)];
  }
}
