import type { Gate, GateKind } from '../circuit/gate.js';

// What a gate does on a line is a function of Z there (a control or a phase), of X, of Y, or of several.
// Two gates commute if on each line that they share, both are functions of the same one.
const Z = 1;
const X = 2;
const Y = 4;
const SEVERAL = X | Y | Z;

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

/** Whether a gate changes nothing but phases. */
export function isDiagonal({ kind }: Gate): boolean {
  return axisOf(kind, 0) === Z;
}

/** The axes that some gates use on each line, to test another gate against all of them at once. */
export class Footprint {
  private readonly axes = new Map<number, number>();

  add({ kind, controls, targets }: Gate): this {
    const { axes } = this;
    for (const { line } of controls) axes.set(line, (axes.get(line) ?? 0) | Z);
    targets.forEach((line, k) => axes.set(line, (axes.get(line) ?? 0) | axisOf(kind, k)));
    return this;
  }

  /** True only if the gate commutes with each one added. */
  commutesWith({ kind, controls, targets }: Gate): boolean {
    return (
      controls.every(({ line }) => this.allows(line, Z)) &&
      targets.every((line, k) => this.allows(line, axisOf(kind, k)))
    );
  }

  private allows(line: number, axis: number): boolean {
    const used = this.axes.get(line);
    return used === undefined || (used === axis && axis !== SEVERAL);
  }
}

/** Whether two gates never fire together, which also makes them commute. */
export function excludeEachOther(a: Gate, b: Gate): boolean {
  return a.controls.some((x) => b.controls.some((y) => x.line === y.line && x.positive !== y.positive));
}

/** Of gates that follow `first`, those that stay behind it when all that can move in front of it do. */
export function boundTo(first: Gate, following: readonly Gate[]): Gate[] {
  const footprint = new Footprint().add(first);
  return following.filter((gate) => !footprint.commutesWith(gate) && footprint.add(gate));
}
