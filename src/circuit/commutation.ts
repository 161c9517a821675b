import type { Gate, GateKind } from './gate.js';
import type { Steps } from './steps.js';
import { V_DAGGER } from '../numbers/unitary.js';

// What a gate does on a line is a function of Z there (a control or a phase), of X, of Y, or of several.
// Two gates commute if on each line that they share, both are functions of the same one.
export const Z = 1;
const X = 2;
const Y = 4;
export const SEVERAL = X | Y | Z;

const TARGET_AXES: Readonly<Partial<Record<GateKind, readonly number[]>>> = {
  toffoli: [X],
  v: [X],
  'v-dagger': [X],
  rx: [X],
  y: [Y],
  ry: [Y],
  z: [Z],
  s: [Z],
  's-dagger': [Z],
  t: [Z],
  't-dagger': [Z],
  phase: [Z],
  rz: [Z],
  peres: [SEVERAL, X],
  'peres-inverse': [SEVERAL, X],
};

const axisOf = (kind: GateKind, target: number): number => TARGET_AXES[kind]?.[target] ?? SEVERAL;

/** The axis of a step on its target. Of the rotations, only the diagonal ones are told apart. */
export function targetAxis({ operation, unitaries }: Steps, step: number): number {
  if (operation[step] <= V_DAGGER) return X;
  return unitaries[operation[step]].theta === 0 ? Z : SEVERAL;
}

/** Whether a gate commutes with anything that uses only these axes of a line. */
function allows({ kind, controls, targets }: Gate, line: number, axis: number): boolean {
  const target = targets.indexOf(line);
  if (target >= 0) return axis !== SEVERAL && axis === axisOf(kind, target);
  if (axis !== Z) for (let c = 0; c < controls.length; c++) if (controls[c].line === line) return false;
  return true;
}

/** True only if two gates commute. */
export function commute({ kind, controls, targets }: Gate, other: Gate): boolean {
  for (let c = 0; c < controls.length; c++) if (!allows(other, controls[c].line, Z)) return false;
  for (let k = 0; k < targets.length; k++) if (!allows(other, targets[k], axisOf(kind, k))) return false;
  return true;
}

/** Whether a gate changes nothing but phases. */
export function isDiagonal({ kind }: Gate): boolean {
  return axisOf(kind, 0) === Z;
}

/** The axes that some gates use on each line, to test another gate against all of them at once. */
export class Footprint {
  private readonly axes: Uint8Array;
  private readonly lines: number[] = [];

  constructor(width: number) {
    this.axes = new Uint8Array(width);
  }

  /** Forgets all gates, and starts again with this one. */
  reset(gate: Gate): void {
    for (const line of this.lines) this.axes[line] = 0;
    this.lines.length = 0;
    this.add(gate);
  }

  /** True only if the gate commutes with each one added. */
  commutesWith({ kind, controls, targets }: Gate): boolean {
    const { axes } = this;
    for (let c = 0; c < controls.length; c++) if (axes[controls[c].line] > Z) return false;
    for (let k = 0; k < targets.length; k++) {
      const used = axes[targets[k]];
      if (used !== 0 && (used === SEVERAL || used !== axisOf(kind, k))) return false;
    }
    return true;
  }

  /** Of the gates on one side of `gate`, nearest first, those left when all that can pass it have. */
  boundTo(gate: Gate, neighbours: readonly Gate[]): Gate[] {
    this.reset(gate);
    return neighbours.filter((other) => {
      const bound = !this.commutesWith(other);
      if (bound) this.add(other);
      return bound;
    });
  }

  private add({ kind, controls, targets }: Gate): void {
    for (let c = 0; c < controls.length; c++) this.use(controls[c].line, Z);
    for (let k = 0; k < targets.length; k++) this.use(targets[k], axisOf(kind, k));
  }

  private use(line: number, axis: number): void {
    if (this.axes[line] === 0) this.lines.push(line);
    this.axes[line] |= axis;
  }
}

/** Whether two gates never fire together, which also makes them commute. */
export function excludeEachOther(a: Gate, b: Gate): boolean {
  return a.controls.some((x) => b.controls.some((y) => x.line === y.line && x.positive !== y.positive));
}
