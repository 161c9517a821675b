import { HIGHEST_COST, toffoliCost } from './cost.js';
import { control, type Control, type Gate, type GateKind } from './gate.js';
import { NOT, unitary, V, V_DAGGER, type Operation, type Unitary } from '../numbers/unitary.js';

/** Receives one single-target step of a gate. */
export type EmitStep = (controls: readonly Control[], target: number, operation: Operation) => void;

/** All that revdd knows of a gate kind. Engines see only the steps, so a new gate is one row. */
export interface GateDefinition {
  /** Its name in each format that has one, without size, controls or angles. */
  readonly names: {
    readonly real: string;
    readonly tfc?: string;
    readonly qc?: string;
    readonly qasm?: string;
  };
  readonly targets: 1 | 2;
  readonly angles: number;
  /** The kind that undoes it, once the angles are inverted too. */
  readonly inverse: GateKind;
  /** Whether it maps basis states to basis states with no phase. */
  readonly classical: boolean;
  /** Quantum cost, given the number of controls and of lines that the gate does not touch. */
  readonly cost: (controls: number, spare: number) => number;
  readonly lower: (gate: Gate, emit: EmitStep) => void;
}

type Names = GateDefinition['names'];

function fixed(names: Names, inverse: GateKind, operation: Operation): GateDefinition {
  return {
    names,
    targets: 1,
    angles: 0,
    inverse,
    classical: operation === NOT,
    cost: toffoliCost,
    lower: (gate, emit) => emit(gate.controls, gate.targets[0], operation),
  };
}

function angled(
  names: Names,
  kind: GateKind,
  matrix: (...angles: number[]) => Unitary,
  angles = 1,
): GateDefinition {
  return {
    names,
    targets: 1,
    angles,
    inverse: kind,
    classical: false,
    cost: toffoliCost,
    lower: (gate, emit) => emit(gate.controls, gate.targets[0], matrix(...(gate.angles ?? []))),
  };
}

function twoTargets(
  names: Names,
  inverse: GateKind,
  cost: GateDefinition['cost'],
  lower: GateDefinition['lower'],
): GateDefinition {
  return { names, targets: 2, angles: 0, inverse, classical: true, cost, lower };
}

function fredkinCost(controls: number, spare: number): number {
  return toffoliCost(controls + 1, spare) + 2;
}

function peresCost(controls: number, spare: number): number {
  return controls === 1 ? 4 : toffoliCost(controls + 1, spare) + toffoliCost(controls, spare + 1);
}

function lowerFredkin({ controls, targets: [x, y] }: Gate, emit: EmitStep): void {
  emit([control(y)], x, NOT);
  emit([...controls, control(x)], y, NOT);
  emit([control(y)], x, NOT);
}

function lowerPeres({ controls, targets: [b, c] }: Gate, emit: EmitStep): void {
  emit([...controls, control(b)], c, NOT);
  emit(controls, b, NOT);
}

function lowerInversePeres({ controls, targets: [b, c] }: Gate, emit: EmitStep): void {
  emit(controls, b, NOT);
  emit([...controls, control(b)], c, NOT);
}

export const GATES: Readonly<Record<GateKind, GateDefinition>> = {
  toffoli: fixed({ real: 't', tfc: 't', qc: 'tof', qasm: 'x' }, 'toffoli', NOT),
  fredkin: twoTargets({ real: 'f', tfc: 'f', qasm: 'swap' }, 'fredkin', fredkinCost, lowerFredkin),
  peres: twoTargets({ real: 'p' }, 'peres-inverse', peresCost, lowerPeres),
  'peres-inverse': twoTargets({ real: 'pi' }, 'peres', peresCost, lowerInversePeres),
  v: fixed({ real: 'v', qasm: 'sx' }, 'v-dagger', V),
  'v-dagger': fixed({ real: 'v+', qasm: 'sxdg' }, 'v', V_DAGGER),
  h: fixed({ real: 'h', qc: 'H', qasm: 'h' }, 'h', unitary(0.5, 0, 1)),
  y: fixed({ real: 'y', qc: 'Y', qasm: 'y' }, 'y', unitary(1, 0.5, 0.5)),
  z: fixed({ real: 'z', qc: 'Z', qasm: 'z' }, 'z', unitary(0, 0, 1)),
  s: fixed({ real: 's', qc: 'S', qasm: 's' }, 's-dagger', unitary(0, 0, 0.5)),
  's-dagger': fixed({ real: 's+', qc: 'S*', qasm: 'sdg' }, 's', unitary(0, 0, -0.5)),
  t: fixed({ real: 'q:4', qc: 'T', qasm: 't' }, 't-dagger', unitary(0, 0, 0.25)),
  't-dagger': fixed({ real: 'q:-4', qc: 'T*', qasm: 'tdg' }, 't', unitary(0, 0, -0.25)),
  phase: angled({ real: 'q', qasm: 'p' }, 'phase', (lambda) => unitary(0, 0, lambda)),
  rx: angled({ real: 'rx', qasm: 'rx' }, 'rx', (theta) => unitary(theta, -0.5, 0.5)),
  ry: angled({ real: 'ry', qasm: 'ry' }, 'ry', (theta) => unitary(theta, 0, 0)),
  rz: angled({ real: 'rz', qasm: 'rz' }, 'rz', (lambda) => unitary(0, 0, lambda, -lambda / 2)),
  u: angled({ real: 'u', qasm: 'U' }, 'u', unitary, 4),
};

export function invertGate(gate: Gate): Gate {
  const kind = GATES[gate.kind].inverse;
  if (!gate.angles) return kind === gate.kind ? gate : { ...gate, kind };
  const angles = gate.angles.map((angle) => 0 - angle);
  if (kind === 'u') [angles[1], angles[2]] = [angles[2], angles[1]];
  return { ...gate, kind, angles };
}

/** The quantum cost of a gate in a circuit of `lines` lines. */
export function gateCost({ kind, controls, targets }: Gate, lines: number): number {
  return Math.min(GATES[kind].cost(controls.length, lines - controls.length - targets.length), HIGHEST_COST);
}

/** Whether a gate is made of NOT, V and V+ steps, which four values a line can follow. */
export function isFourValued({ kind }: Gate): boolean {
  return GATES[kind].classical || kind === 'v' || kind === 'v-dagger';
}

/** No format has a Peres gate without a control, so no job may make one. */
export function needsControl({ kind }: Pick<Gate, 'kind'>): boolean {
  return kind === 'peres' || kind === 'peres-inverse';
}
