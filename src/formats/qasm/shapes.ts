import type { GateKind } from '../../circuit/gate.js';
import type { GateShape } from '../cascade.js';
import { inexact } from '../fraction.js';
import { ORDINARY_ERROR } from '../../numbers/tolerances.js';
import { plus } from './value.js';

/** Gates about the named axes keep exact angles. */
type Axis = 'x' | 'y' | 'z' | readonly [x: number, y: number, z: number];
/** A gate as the phases, in units of π, that it gives to the states along its axis and against it. */
type Spectrum = readonly [Axis, number, number];

const SPECTRA: Partial<Record<GateKind, (angle: number) => Spectrum>> = {
  toffoli: () => ['x', 0, 1],
  v: () => ['x', 0, 0.5],
  'v-dagger': () => ['x', 0, -0.5],
  h: () => [[Math.SQRT1_2, 0, Math.SQRT1_2], 0, 1],
  y: () => ['y', 0, 1],
  z: () => ['z', 0, 1],
  s: () => ['z', 0, 0.5],
  's-dagger': () => ['z', 0, -0.5],
  t: () => ['z', 0, 0.25],
  't-dagger': () => ['z', 0, -0.25],
  phase: (angle) => ['z', 0, angle],
  rx: (angle) => ['x', -angle / 2, angle / 2],
  ry: (angle) => ['y', -angle / 2, angle / 2],
  rz: (angle) => ['z', -angle / 2, angle / 2],
};

/** Into (−1, 1], where the principal power takes its phases. */
function principal(angle: number): number {
  return plus(angle, -2 * Math.ceil((angle - 1) / 2));
}

/** An eigenvalue of −1 must not slip to the other side of the principal power's cut. */
function withoutRoundingError(phase: number): number {
  return Math.abs(phase - Math.round(phase)) < ORDINARY_ERROR ? Math.round(phase) : phase;
}

function generalSpectrum(theta: number, phi: number, lambda: number, gamma: number): Spectrum {
  const [half, sum, difference] = [theta, phi + lambda, phi - lambda].map((angle) => (Math.PI * angle) / 2);
  const x = -Math.sin(half) * Math.sin(difference);
  const y = Math.sin(half) * Math.cos(difference);
  const z = Math.cos(half) * Math.sin(sum);
  const length = Math.hypot(x, y, z);
  const spread = Math.atan2(length, Math.cos(half) * Math.cos(sum)) / Math.PI;
  const mean = gamma + (phi + lambda) / 2;
  const axis = length === 0 ? 'z' : ([x / length, y / length, z / length] as const);
  return [axis, withoutRoundingError(mean - spread), withoutRoundingError(mean + spread)];
}

/** θ, φ, λ and γ of the gate with this spectrum. */
function anglesOf([axis, first, second]: Spectrum): number[] {
  const [turn, mean] = [plus(second, -first), plus(first, second) / 2];
  if (axis === 'x') return [turn, -0.5, 0.5, mean];
  if (axis === 'y') return [turn, 0, 0, mean];
  if (axis === 'z') return [0, 0, turn, first];
  const cos = Math.cos((Math.PI * turn) / 2);
  const [x, y, z] = axis.map((part) => part * Math.sin((Math.PI * turn) / 2));
  const [upper, lower] = [Math.atan2(-z, cos) / Math.PI, Math.atan2(-x, y) / Math.PI];
  const theta = (2 * Math.atan2(Math.hypot(x, y), Math.hypot(cos, z))) / Math.PI;
  return [theta, lower - upper, 0 - lower - upper, mean + upper].map(inexact);
}

function spectrumOf({ kind, angles = [] }: GateShape): Spectrum | undefined {
  if (kind !== 'u') return SPECTRA[kind]?.(angles[0]);
  const [theta, phi, lambda, gamma] = angles;
  return theta === 0
    ? ['z', gamma, plus(gamma, plus(phi, lambda))]
    : generalSpectrum(theta, phi, lambda, gamma);
}

/** The gate raised to each exponent in turn; undefined if it has two targets. */
export function raise(shape: GateShape, exponents: readonly number[]): GateShape | undefined {
  const spectrum = spectrumOf(shape);
  if (!spectrum) return undefined;
  const [axis, ...phases] = spectrum;
  const [first, second] = phases.map(
    (phase) => exponents.reduce((angle, k) => principal(angle) * k, phase) + 0,
  );
  return { kind: 'u', angles: anglesOf([axis, first, second]) };
}

/** θ, φ, λ and γ of the gates that the Boolean and four-valued engines know, and of H. */
const FAMILIAR: readonly (readonly [GateKind, ...number[]])[] = [
  ['toffoli', 1, 0, 1, 0],
  ['toffoli', 1, -0.5, 0.5, 0.5],
  ['v', 0.5, -0.5, 0.5, 0.25],
  ['v-dagger', 0.5, 0.5, -0.5, -0.25],
  ['v-dagger', -0.5, -0.5, 0.5, -0.25],
  ['h', 0.5, 0, 1, 0],
];

/** A general gate under its own name, if it has one. Without controls its phase γ is global, and is dropped. */
export function simplify(angles: readonly number[], controlled: boolean): GateShape {
  const { 0: theta, 1: phi, 2: lambda } = angles;
  const gamma = controlled ? angles[3] : 0;
  if (theta === 0 && gamma === 0) return { kind: 'phase', angles: [plus(phi, lambda)] };
  const familiar = FAMILIAR.find(
    (row) => row[1] === theta && row[2] === phi && row[3] === lambda && (!controlled || row[4] === gamma),
  );
  return familiar ? { kind: familiar[0] } : { kind: 'u', angles: [theta, phi, lambda, gamma] };
}
