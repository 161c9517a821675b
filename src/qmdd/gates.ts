import { checkCount, listOf, show } from '../dd/arguments.js';
import { isDyadic } from '../numbers/field.js';
import type { Unitary } from '../numbers/unitary.js';
import { KernelGate } from './kernel.js';

/** OpenQASM's gates of these names. `v` is its `sx`, the square root of `x`, and `dg` marks an adjoint. */
export type QmddGateName = 'x' | 'y' | 'z' | 'h' | 's' | 'sdg' | 't' | 'tdg' | 'v' | 'vdg';

/** A one-qubit unitary under any number of controls. */
export interface QmddGate {
  /** A name, or angles in units of π, of which those left out are 0: `{ lambda: 1 / 4 }` is `t`. */
  readonly operation: QmddGateName | Partial<Unitary>;
  /** The qubit that it acts on. */
  readonly target: number;
  /** Qubits that must be 1. */
  readonly controls?: Iterable<number>;
  /** Qubits that must be 0. */
  readonly negativeControls?: Iterable<number>;
}

const NO_TURN: Unitary = { theta: 0, phi: 0, lambda: 0, gamma: 0 };

const ANGLES: Record<QmddGateName, Partial<Unitary>> = {
  x: { theta: 1, lambda: 1 },
  y: { theta: 1, phi: 0.5, lambda: 0.5 },
  z: { lambda: 1 },
  h: { theta: 0.5, lambda: 1 },
  s: { lambda: 0.5 },
  sdg: { lambda: -0.5 },
  t: { lambda: 0.25 },
  tdg: { lambda: -0.25 },
  v: { theta: 0.5, phi: -0.5, lambda: 0.5, gamma: 0.25 },
  vdg: { theta: 0.5, phi: 0.5, lambda: -0.5, gamma: -0.25 },
};
/** One object a name, because weights remember a rotation's matrix by its identity. */
const NAMED = new Map(Object.entries(ANGLES).map(([name, angles]) => [name, { ...NO_TURN, ...angles }]));

export function checkAngle(name: string, angle: number, exact: boolean): void {
  if (!Number.isFinite(angle)) throw new RangeError(`${name} must be a finite number, got ${show(angle)}`);
  if (exact && !isDyadic(angle)) {
    throw new RangeError(
      `${name} is ${angle}·π, which is no π·m/2^k: use a manager with arithmetic 'floating'`,
    );
  }
}

function rotationOf(operation: QmddGate['operation'], exact: boolean): Unitary {
  const named = NAMED.get(operation as string);
  if (named) return named;
  if (typeof operation !== 'object' || operation === null) {
    throw new RangeError(
      `an operation is angles or one of ${[...NAMED.keys()].join(', ')}, got ${show(operation)}`,
    );
  }
  for (const [name, angle] of Object.entries(operation)) {
    if (!Object.hasOwn(NO_TURN, name))
      throw new RangeError(`the angles are theta, phi, lambda and gamma, got ${name}`);
    checkAngle(name, angle, exact);
  }
  return { ...NO_TURN, ...operation };
}

/** @throws RangeError unless the gate fits on `qubits` qubits, and is exact if it must be. */
export function checkedGate(
  gate: QmddGate,
  side: KernelGate['side'],
  qubits: number,
  exact: boolean,
): KernelGate {
  const positive = listOf('controls', gate.controls ?? []);
  const negative = listOf('negativeControls', gate.negativeControls ?? []);
  const used = new Set<number>();
  for (const qubit of [gate.target, ...positive, ...negative]) {
    checkCount('a qubit', qubit, qubits - 1);
    if (used.has(qubit)) throw new RangeError(`the gate uses qubit ${qubit} twice`);
    used.add(qubit);
  }
  const literals = [...positive.map((qubit) => qubit << 1), ...negative.map((qubit) => (qubit << 1) | 1)];
  return new KernelGate(rotationOf(gate.operation, exact), gate.target, literals, side);
}
