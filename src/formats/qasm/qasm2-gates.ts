import { GATES } from '../../circuit/gate-table.js';
import { control, linesOf, type Gate } from '../../circuit/gate.js';
import { POWERS_OF_V, type Unitary } from '../../numbers/unitary.js';
import { lowerToToffolis, splitToffoli } from '../decompose.js';
import type { GateStatements } from './gate-statements.js';
import { OWN_GATES } from './library.js';

/** The gates of the first `qelib1.inc`, which every tool has. */
const STANDARD = new Set('x cx ccx y cy z cz h ch s sdg t tdg rx ry rz crz u1 cu1'.split(' '));

/** Writes gates in OpenQASM 2, which has no modifiers: what its library lacks is decomposed, phases included. */
export class Qasm2Gates {
  constructor(
    private readonly out: GateStatements,
    private readonly width: number,
  ) {}

  write(gate: Gate): void {
    const negated = gate.controls.filter(({ positive }) => !positive);
    for (const { line } of negated) this.out.add('x', [line]);
    this.writePositive(
      negated.length === 0 ? gate : { ...gate, controls: gate.controls.map(({ line }) => control(line)) },
    );
    for (const { line } of negated) this.out.add('x', [line]);
  }

  private writePositive(gate: Gate): void {
    const { kind, controls, angles } = gate;
    const lines = linesOf(gate);
    const name = 'c'.repeat(controls.length) + (kind === 'phase' ? 'u1' : GATES[kind].names.qasm);
    if (STANDARD.has(name)) return this.out.add(name, lines, angles);
    const own = OWN_GATES.find(
      (candidate) => candidate.kind === kind && candidate.controls === controls.length,
    );
    if (own) this.out.addOwn(own, lines);
    else if (kind === 'toffoli') this.toffoli(lines);
    else if (GATES[kind].classical) for (const step of lowerToToffolis(gate)) this.writePositive(step);
    else
      GATES[kind].lower(gate, (_, __, operation) =>
        this.unitary(lines, typeof operation === 'number' ? POWERS_OF_V[operation] : operation),
      );
  }

  /** Here and below, the last of `lines` is the target and the others are controls. */
  private toffoli(lines: readonly number[]): void {
    const target = lines[lines.length - 1];
    if (lines.length <= 3 || lines.length < this.width) {
      const controls = lines.slice(0, -1).map((line) => control(line));
      for (const step of splitToffoli(controls, target, this.width)) this.writePositive(step);
      return;
    }
    this.out.add('h', [target]);
    this.phase(lines, 1);
    this.out.add('h', [target]);
  }

  /** Barenco et al., Lemma 7.5: each round takes off one control and halves the angle. */
  private phase(lines: readonly number[], angle: number): void {
    if (angle === 0) return;
    const controls = lines.slice(0, -1);
    const target = lines[lines.length - 1];
    for (; controls.length > 1; controls.pop()) {
      angle /= 2;
      for (const share of [angle, -angle]) {
        this.out.add('cu1', [controls[controls.length - 1], target], [share]);
        this.toffoli(controls);
      }
    }
    this.out.add(controls.length > 0 ? 'cu1' : 'u1', [...controls, target], [angle]);
  }

  private unitary(lines: readonly number[], { theta, phi, lambda, gamma }: Unitary): void {
    if (lines.length === 1) return this.out.add('u3', lines, [theta, phi, lambda]);
    this.phase(lines, lambda);
    for (const half of theta === 0 ? [] : [theta / 2, -theta / 2]) {
      this.out.add('ry', lines.slice(-1), [half]);
      this.toffoli(lines);
    }
    this.phase(lines, phi);
    this.phase(lines.slice(0, -1), gamma);
  }
}
