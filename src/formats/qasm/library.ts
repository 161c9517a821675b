import { GATES } from '../../circuit/gate-table.js';
import type { GateKind } from '../../circuit/gate.js';
import type { GateShape } from '../cascade.js';
import { plus } from './value.js';

/** A gate that needs no definition: `controls` controls, then the targets of its shape. */
export interface Primitive {
  readonly parameters: number;
  /** `any` takes all the qubits but the target. */
  readonly controls: number | 'any';
  readonly targets: number;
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

/** The gates of `qelib1.inc` and `stdgates.inc`, and the names that Qiskit and MQT add. */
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
  return new Map([
    ...named,
    ['U', general(3, version > 3 ? (theta, phi, lambda) => [theta, phi, lambda, theta / 2] : plain)],
    ['u', general(3, plain)],
    ['u3', general(3, euler)],
    ['u2', general(2, (phi, lambda) => euler(0.5, phi, lambda))],
    ['cu3', general(3, plain, 1)],
    ['cu', general(4, (...angles) => angles, 1)],
    ['gphase', { ...general(1, (gamma) => [0, 0, 0, gamma]), targets: 0 }],
    ['u1', ofKind('phase')],
    ['phase', ofKind('phase')],
    ['id', identity(0)],
    ['u0', identity(1)],
    ['cnot', ofKind('toffoli', 1)],
    ['c3x', ofKind('toffoli', 3)],
    ['c4x', ofKind('toffoli', 4)],
    ['c3sqrtx', ofKind('v', 3)],
    ['mcx', ofKind('toffoli', 'any')],
    ['mcx_gray', ofKind('toffoli', 'any')],
    ['mcphase', ofKind('phase', 'any')],
  ]);
}

/** Also finds `cx`, `ccz` and the like: each leading `c` is one control. */
export function findPrimitive(table: ReadonlyMap<string, Primitive>, name: string): Primitive | undefined {
  const lower = name.toLowerCase();
  const found = table.get(name) ?? table.get(lower);
  if (found) return found;
  const bare = lower.replace(/^c+/, '');
  const base = table.get(bare);
  return base?.controls === 0 ? { ...base, controls: lower.length - bare.length } : undefined;
}

/** The gates of Qiskit's `qelib1.inc` that take several steps. */
export const COMPOSITES: ReadonlyMap<string, string> = new Map([
  ['rzz', '(w) a, b { cx a, b; rz(w) b; cx a, b; }'],
  ['rxx', '(w) a, b { cx a, b; rx(w) a; cx a, b; }'],
  ['rccx', 'a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }'],
  [
    'rc3x',
    `a, b, c, d { h d; t d; cx c, d; tdg d; h d; cx a, d; t d; cx b, d; tdg d; cx a, d; t d; cx b, d; tdg d;
      h d; t d; cx c, d; tdg d; h d; }`,
  ],
]);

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

/** The single gate that a definition with this name and text stands for. */
export function findOwnGate(name: string, text: string): Primitive | undefined {
  const own = OWN_GATES.find((gate) => gate.name === name && gate.definition === text);
  return own && ofKind(own.kind, own.controls);
}
