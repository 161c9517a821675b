/** The gates that a circuit can hold. Each takes any number of controls. */
export type GateKind =
  | 'toffoli'
  | 'fredkin'
  | 'peres'
  | 'peres-inverse'
  | 'v'
  | 'v-dagger'
  | 'h'
  | 'y'
  | 'z'
  | 's'
  | 's-dagger'
  | 't'
  | 't-dagger'
  | 'phase'
  | 'rx'
  | 'ry'
  | 'rz'
  | 'u';

/** A line that must be 1 (positive) or 0 (negative) for a gate to fire. */
export interface Control {
  readonly line: number;
  readonly positive: boolean;
}

/** One gate. Lines are indexes into the circuit's `lines`, and no line occurs twice. */
export interface Gate {
  readonly kind: GateKind;
  readonly controls: readonly Control[];
  /** Two lines for Fredkin and Peres gates (`p a b c` has control a and targets b, c), else one. */
  readonly targets: readonly number[];
  /** In units of π: one for `phase`, `rx`, `ry` and `rz`; θ, φ, λ and the phase γ for `u`. */
  readonly angles?: readonly number[];
  /** For each free parameter, in radians, by what factors it adds to the `angles`. */
  readonly terms?: readonly { readonly parameter: string; readonly factors: readonly number[] }[];
  /** The line of the file that the gate was read from, counting from 1. */
  readonly sourceLine?: number;
}

// Gates share their controls and one-line target lists, which halves a large circuit's memory.
const sharedControls: Control[] = [];
const sharedTargets: (readonly number[])[] = [];

export function control(line: number, positive = true): Control {
  return (sharedControls[2 * line + (positive ? 0 : 1)] ??= { line, positive });
}

export function singleTarget(line: number): readonly number[] {
  return (sharedTargets[line] ??= [line]);
}

/** A NOT on `target` under any number of controls. */
export function toffoli(controls: readonly Control[], target: number): Gate {
  return { kind: 'toffoli', controls, targets: singleTarget(target) };
}

/** The lines that a gate touches, controls first. */
export function linesOf(gate: Gate): number[] {
  return [...gate.controls.map(({ line }) => line), ...gate.targets];
}

/** A control as a literal: `line << 1`, plus 1 if it is negative. */
export function literalOf({ line, positive }: Control): number {
  return (line << 1) | (positive ? 0 : 1);
}

/** The control that a literal stands for. */
export function controlOf(literal: number): Control {
  return control(literal >> 1, (literal & 1) === 0);
}

/** The gate with each line replaced by `lineOf[line]`. */
export function renameLines(gate: Gate, lineOf: ArrayLike<number>): Gate {
  const { controls, targets } = gate;
  return {
    ...gate,
    controls: controls.map(({ line, positive }) => control(lineOf[line], positive)),
    targets: targets.length === 1 ? singleTarget(lineOf[targets[0]]) : targets.map((line) => lineOf[line]),
  };
}
