import type { GateKind } from '../../circuit/gate.js';
import type { GateShape } from '../cascade.js';

type Axis = 'x' | 'y' | 'z';
/** A gate as the phases, in units of π, that it gives to the two eigenvectors of a Pauli matrix. */
type Spectrum = readonly [Axis, number, number];

const SPECTRA: Partial<Record<GateKind, (angle: number) => Spectrum>> = {
  toffoli: () => ['x', 0, 1],
  v: () => ['x', 0, 0.5],
  'v-dagger': () => ['x', 0, -0.5],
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
  return angle - 2 * Math.ceil((angle - 1) / 2);
}

function spectrumOf({ kind, angles = [] }: GateShape): Spectrum | undefined {
  if (kind !== 'u') return SPECTRA[kind]?.(angles[0]);
  const [theta, phi, lambda, gamma] = angles;
  return theta === 0 ? ['z', gamma, gamma + phi + lambda] : undefined;
}

/** The gate raised to each exponent in turn; undefined unless it is a rotation about X, Y or Z. */
export function raise(shape: GateShape, exponents: readonly number[]): GateShape | undefined {
  const spectrum = spectrumOf(shape);
  if (!spectrum) return undefined;
  const [axis, ...phases] = spectrum;
  const [first, second] = phases.map(
    (phase) => exponents.reduce((angle, k) => principal(angle) * k, phase) + 0,
  );
  const [turn, mean] = [second - first, (first + second) / 2];
  const angles =
    axis === 'z' ? [0, 0, turn, first] : axis === 'x' ? [turn, -0.5, 0.5, mean] : [turn, 0, 0, mean];
  return { kind: 'u', angles };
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
  const [theta, phi, lambda] = angles;
  const gamma = controlled ? angles[3] : 0;
  if (theta === 0 && gamma === 0) return { kind: 'phase', angles: [phi + lambda] };
  const familiar = FAMILIAR.find(
    (row) => row[1] === theta && row[2] === phi && row[3] === lambda && (!controlled || row[4] === gamma),
  );
  return familiar ? { kind: familiar[0] } : { kind: 'u', angles: [theta, phi, lambda, gamma] };
}
