import { GATES } from '../../circuit/gate-table.js';
import type { GateKind } from '../../circuit/gate.js';
import type { GateShape } from '../cascade.js';
import { plus, ZERO, type Value } from './value.js';

/** A gate that needs no definition: `controls` controls, then the targets of its shape. */
export interface Primitive {
  readonly parameters: number;
  /** `any` takes all the qubits but the target. */
  readonly controls: number | 'any';
  readonly targets: number;
  /** The last angle, where a call may leave it out. */
  readonly lastAngle?: Value;
  /** What to say when its phase shows, since tools differ on it. */
  readonly phaseNote?: string;
  /** Undefined for the identity. A `u` shape without a target is a global phase. */
  readonly shape: (angles: readonly number[]) => GateShape | undefined;
}

function ofKind(kind: GateKind, controls: Primitive['controls'] = 0): Primitive {
  const { angles: parameters, targets } = GATES[kind];
  const fixed = { kind };
  return { parameters, controls, targets, shape: (angles) => (parameters > 0 ? { kind, angles } : fixed) };
}

function general(parameters: number, toAngles: (...angles: number[]) => number[], controls = 0): Primitive {
  return {
    parameters,
    controls,
    targets: 1,
    shape: (angles) => ({ kind: 'u', angles: toAngles(...angles) }),
  };
}

function identity(parameters: number): Primitive {
  return { parameters, controls: 0, targets: 1, shape: () => undefined };
}

const PHASE_OF_U =
  "U has Qiskit's phase here, which shows under a control; " +
  "with 'OPENQASM 3.1;' it has the specification's, exp(iθ/2) times that";
const PHASE_OF_U3 =
  'u2 and u3 have the phase of stdgates.inc here, which shows under a control; ' +
  "Qiskit's and MQT's are exp(i(φ+λ)/2) times that, as u and cu3 are";

/** The single gates of `qelib1.inc` and `stdgates.inc`, and the names that Qiskit, MQT and Braket add. */
export function primitives(version: number): Map<string, Primitive> {
  // Only OpenQASM 3 can control these gates, so only there do their phases count.
  const euler = (theta: number, phi: number, lambda: number): number[] => [
    theta,
    phi,
    lambda,
    version >= 3 ? 0 - plus(phi, lambda) / 2 : 0,
  ];
  const plain = (theta: number, phi: number, lambda: number): number[] => [theta, phi, lambda, 0];
  const named = Object.entries(GATES).flatMap(([kind, { names }]) =>
    names.qasm ? [[names.qasm, ofKind(kind as GateKind)] as const] : [],
  );
  const noted = (gate: Primitive, phaseNote: string, applies: boolean): Primitive =>
    applies ? { ...gate, phaseNote } : gate;
  return new Map<string, Primitive>([
    ...named,
    [
      'U',
      noted(
        general(3, version > 3 ? (theta, phi, lambda) => [theta, phi, lambda, theta / 2] : plain),
        PHASE_OF_U,
        version === 3,
      ),
    ],
    ['u', general(3, plain)],
    ['u3', noted(general(3, euler), PHASE_OF_U3, version >= 3)],
    [
      'u2',
      noted(
        general(2, (phi, lambda) => euler(0.5, phi, lambda)),
        PHASE_OF_U3,
        version >= 3,
      ),
    ],
    ['cu3', general(3, plain, 1)],
    ['cu', { ...general(4, (...angles) => angles, 1), lastAngle: ZERO }],
    ['gphase', { ...general(1, (gamma) => [0, 0, 0, gamma]), targets: 0 }],
    ['u1', ofKind('phase')],
    ['phase', ofKind('phase')],
    ['id', identity(0)],
    ['u0', identity(1)],
    ['cnot', ofKind('toffoli', 1)],
    ['c3x', ofKind('toffoli', 3)],
    ['c4x', ofKind('toffoli', 4)],
    ['c3sqrtx', ofKind('v', 3)],
    ['c3sx', ofKind('v', 3)],
    ['mcx', ofKind('toffoli', 'any')],
    ['mcx_gray', ofKind('toffoli', 'any')],
    ['mcphase', ofKind('phase', 'any')],
    ['mcu1', ofKind('phase', 'any')],
    ['i', identity(0)],
    ['si', ofKind('s-dagger')],
    ['ti', ofKind('t-dagger')],
    ['v', ofKind('v')],
    ['vi', ofKind('v-dagger')],
    ['phaseshift', ofKind('phase')],
  ]);
}

/** The ways to take leading `c`s off a name as controls, from none up: `ccu3` is `cu3` with one more. */
export function controlledNames(name: string): (readonly [base: string, controls: number])[] {
  const lower = name.toLowerCase();
  const most = lower.search(/[^c]|$/);
  // No name in the tables starts with more than one `c`.
  const counts = most > 1 ? [most - 1, most] : most === 1 ? [1] : [];
  return [[name, 0], [lower, 0], ...counts.map((count) => [lower.slice(count), count] as const)];
}

/** A gate that the writer defines where the standard library lacks it. */
export interface OwnGate {
  readonly name: string;
  readonly kind: GateKind;
  readonly controls: number;
  readonly definition: string;
}

/** Each is exact, phase included. The reader takes these very definitions back as single gates. */
export const OWN_GATES: readonly OwnGate[] = [
  { name: 'peres', kind: 'peres', controls: 1, definition: 'a, b, c { ccx a, b, c; cx a, b; }' },
  { name: 'peresdg', kind: 'peres-inverse', controls: 1, definition: 'a, b, c { cx a, b; ccx a, b, c; }' },
  { name: 'v', kind: 'v', controls: 0, definition: 'a { h a; s a; h a; }' },
  { name: 'vdg', kind: 'v-dagger', controls: 0, definition: 'a { h a; sdg a; h a; }' },
  { name: 'cv', kind: 'v', controls: 1, definition: 'a, b { h b; cu1(pi/2) a, b; h b; }' },
  { name: 'cvdg', kind: 'v-dagger', controls: 1, definition: 'a, b { h b; cu1(-pi/2) a, b; h b; }' },
  { name: 'exchange', kind: 'fredkin', controls: 0, definition: 'a, b { cx b, a; cx a, b; cx b, a; }' },
  { name: 'fredkin', kind: 'fredkin', controls: 1, definition: 'a, b, c { cx c, b; ccx a, b, c; cx c, b; }' },
];

/** The gates that those definitions call. */
export const OWN_GATES_NEED = ['h', 's', 'sdg', 'cu1', 'cx', 'ccx'];

/** The single gate that a definition with this name and text stands for. */
export function findOwnGate(name: string, text: string): Primitive | undefined {
  const own = OWN_GATES.find((gate) => gate.name === name && gate.definition === text);
  return own && ofKind(own.kind, own.controls);
}
