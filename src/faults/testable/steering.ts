import type { Line } from '../../circuit/circuit.js';
import { control, singleTarget, type Gate, type GateKind } from '../../circuit/gate.js';
import { GATES } from '../../circuit/gate-table.js';
import { NOT } from '../../numbers/unitary.js';

/** A line's state is a power of V applied to 0, modulo 4. */
const ZERO = 0;
const ONE = NOT;
const KIND_OF_POWER: readonly (GateKind | undefined)[] = [undefined, 'v', 'toffoli', 'v-dagger'];

/**
 * Follows one test vector through a circuit as it is built, and keeps every gate firing by correcting
 * lines from the test line. A line's input is chosen when a gate first depends on it, so that this use
 * needs no correction.
 */
export class Steering {
  private readonly inputs: (number | undefined)[];
  /** What the gates so far have added to each line's input. */
  private readonly added: number[];

  constructor(
    lines: readonly Line[],
    private readonly testLine: number,
    freeConstants = false,
  ) {
    this.inputs = lines.map(({ constant }) =>
      constant === undefined || freeConstants ? undefined : constant * ONE,
    );
    this.added = lines.map(() => 0);
  }

  /** The test vector on the circuit's own lines. */
  get vector(): string {
    return this.inputs.map((input = ONE) => input / ONE).join('');
  }

  /** The corrections after which `gate` changes the state. */
  prepare({ kind, controls, targets }: Gate): Gate[] {
    const corrections = controls.flatMap(({ line, positive }) => this.steer(line, positive ? ONE : ZERO));
    if (targets.length === 1) return corrections;
    // A gate with two targets also reads them. One whose input is still open can follow the other.
    const swapped = kind === 'fredkin' && this.inputs[targets[0]] === undefined;
    const [first, second] = swapped ? targets.toReversed() : targets;
    const value = this.stateOf(first) === ZERO ? ZERO : ONE;
    corrections.push(...this.steer(first, value));
    if (kind === 'fredkin') corrections.push(...this.steer(second, ONE - value));
    return corrections;
  }

  /** Moves past a gate that was prepared. */
  pass(gate: Gate): void {
    GATES[gate.kind].lower(gate, (controls, target, power) => {
      if (controls.every(({ line, positive }) => this.stateOf(line) === (positive ? ONE : ZERO))) {
        this.added[target] = (this.added[target] + Number(power)) & 3;
      }
    });
  }

  private stateOf(line: number): number {
    return ((this.inputs[line] ?? ONE) + this.added[line]) & 3;
  }

  private steer(line: number, wanted: number): Gate[] {
    this.inputs[line] ??= (wanted - this.added[line]) & ONE;
    const missing = (wanted - this.stateOf(line)) & 3;
    this.added[line] = (this.added[line] + missing) & 3;
    const kind = KIND_OF_POWER[missing];
    return kind ? [{ kind, controls: [control(this.testLine)], targets: singleTarget(line) }] : [];
  }
}
