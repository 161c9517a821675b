import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { NOT, unitary } from '../../../numbers/unitary.js';

interface Toffoli {
  readonly controls: readonly number[];
  readonly target: number;
  readonly gate: number;
  /** Of a diagonal gate, which has only controls. */
  readonly angle?: number;
}

const NO_TARGET = -1;

/** How many gates on a line are searched for a twin. */
const LOOK_BACK = 16;

/** Collects Toffoli and diagonal gates, and drops each Toffoli gate that can commute back to its twin. */
export class ToffoliList {
  private readonly gates = new Set<Toffoli>();
  private readonly onLine: Toffoli[][];

  constructor(lines: number) {
    this.onLine = Array.from({ length: lines }, () => []);
  }

  /** Each control is `line << 1`, plus 1 if it is negative. */
  add(controls: readonly number[], target: number, gate: number): void {
    const lines = [target, ...controls.map((literal) => literal >> 1)];
    const stacks = lines.map((line) => this.onLine[line]);
    const twin = this.twinOf(controls, target);
    if (twin && lines.every((line) => this.isOpenTo(twin, line))) {
      this.gates.delete(twin);
      for (const stack of stacks) stack.splice(stack.lastIndexOf(twin), 1);
      return;
    }
    const toffoli = { controls, target, gate };
    this.gates.add(toffoli);
    for (const stack of stacks) stack.push(toffoli);
  }

  /** A phase of π·angle where all the controls hold, which are positive. */
  addDiagonal(controls: readonly number[], angle: number, gate: number): void {
    const diagonal = { controls, target: NO_TARGET, gate, angle };
    this.gates.add(diagonal);
    for (const literal of controls) this.onLine[literal >> 1].push(diagonal);
  }

  build(): Steps {
    const builder = new StepsBuilder(this.gates.size);
    for (const { controls, target, gate, angle } of this.gates) {
      for (const literal of angle === undefined ? controls : controls.slice(1)) builder.addControl(literal);
      if (angle === undefined) builder.add(target, NOT, gate);
      else builder.add(controls[0] >> 1, unitary(0, 0, angle), gate);
    }
    return builder.build(this.onLine.length);
  }

  private twinOf(controls: readonly number[], target: number): Toffoli | undefined {
    const isTwin = (other: Toffoli): boolean =>
      other.target === target &&
      other.controls.length === controls.length &&
      controls.every((literal) => other.controls.includes(literal));
    return this.onLine[target].slice(-LOOK_BACK).findLast(isTwin);
  }

  /** Whether the gates since `toffoli` use a line as it does, all as a target or all as a control. */
  private isOpenTo(toffoli: Toffoli, line: number): boolean {
    const blocks = (other: Toffoli): boolean => (other.target === line) !== (toffoli.target === line);
    return (
      this.onLine[line].slice(-LOOK_BACK).findLast((other) => other === toffoli || blocks(other)) === toffoli
    );
  }
}
