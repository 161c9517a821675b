import { squaredMagnitude, type ComplexParts } from '../../numbers/field.js';
import { range } from '../../base/range.js';
import { FLOATING } from '../../numbers/floating.js';
import { fire } from '../../simulate/lanes.js';
import type { Shape } from '../site.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import type { Amplitudes } from './state.js';

const { zero, add, multiply, conjugate, negate } = FLOATING;

/** The basis states on which a gate must fire, and those on which it must not. */
export interface Demands {
  readonly firing: readonly string[];
  readonly idle: readonly string[];
}

/** The amplitudes of the patterns that differ from one only on the targets. The first target is bit 0. */
function orbit(amplitudes: Amplitudes, pattern: string, targets: readonly number[]): ComplexParts[] {
  return Array.from({ length: 1 << targets.length }, (_, index) => {
    const member = targets.reduce(
      (text, line, bit) => text.slice(0, line) + ((index >> bit) & 1) + text.slice(line + 1),
      pattern,
    );
    return amplitudes.get(member) ?? zero;
  });
}

function fired({ kind, targets }: Shape, values: readonly ComplexParts[]): ComplexParts[] {
  if (kind === 'v' || kind === 'v-dagger') {
    const stays = { re: 0.5, im: kind === 'v' ? 0.5 : -0.5 };
    return values.map((value, index) =>
      add(multiply(stays, value), multiply(conjugate(stays), values[1 - index])),
    );
  }
  const images = [...values];
  values.forEach((value, index) => {
    const bits = Int32Array.of(index & 1, index >> 1);
    fire({ kind, targets: [...targets.keys()] }, 1, bits);
    images[bits[0] | (bits[1] << 1)] = value;
  });
  return images;
}

const matrices = new Map<string, Float64Array>();

/** What a shape does to an orbit where it fires: column by column, real and imaginary parts in turn. */
export function orbitMatrix(shape: Shape): Float64Array {
  let matrix = matrices.get(shape.kind);
  if (!matrix) {
    const members = range(1 << shape.targets.length);
    const columns = members.flatMap((one) =>
      fired(
        shape,
        members.map((member) => FLOATING.real(Number(member === one))),
      ),
    );
    matrices.set(shape.kind, (matrix = Float64Array.from(columns.flatMap(({ re, im }) => [re, im]))));
  }
  return matrix;
}

function isMultiple(
  from: readonly ComplexParts[],
  phase: ComplexParts,
  to: readonly ComplexParts[],
): boolean {
  return from.every(
    (value, index) => squaredMagnitude(add(multiply(phase, value), negate(to[index]))) < PROBE_MARGIN ** 2,
  );
}

/** The phase that turns one vector into the other, if any does. */
function phaseBetween(from: readonly ComplexParts[], to: readonly ComplexParts[]): ComplexParts[] {
  const overlap = from.reduce((sum, value, index) => add(sum, multiply(conjugate(value), to[index])), zero);
  const size = Math.sqrt(squaredMagnitude(overlap));
  const phase = { re: overlap.re / size, im: overlap.im / size };
  return size > 0 && isMultiple(from, phase, to) ? [phase] : [];
}

/**
 * The ways in which a gate of one shape can turn a state into the needed one. It mixes only patterns
 * that agree off its targets, so each such orbit says whether the gate fires there. That depends on the
 * global phase, for which the orbit of the first pattern, the largest, leaves two choices at most.
 */
export function demandsOn(shape: Shape, state: Amplitudes, needed: Amplitudes): Demands[] {
  const [largest] = state.keys();
  const [first, firstNeeded] = [state, needed].map((amplitudes) => orbit(amplitudes, largest, shape.targets));
  const phases = [first, fired(shape, first)].flatMap((values) => phaseBetween(values, firstNeeded));
  return phases.flatMap((phase) => {
    const demands = { firing: [] as string[], idle: [] as string[] };
    for (const pattern of state.keys()) {
      const [from, to] = [state, needed].map((amplitudes) => orbit(amplitudes, pattern, shape.targets));
      const [mayIdle, mayFire] = [from, fired(shape, from)].map((values) => isMultiple(values, phase, to));
      if (!mayIdle && !mayFire) return [];
      if (!mayIdle) demands.firing.push(pattern);
      if (!mayFire) demands.idle.push(pattern);
    }
    return [demands];
  });
}

export function firesOn(literals: readonly number[], pattern: string): boolean {
  return literals.every((literal) => pattern[literal >> 1] === (literal & 1 ? '0' : '1'));
}

/** What it takes to act on some basis states as these controls do. */
export function actingLike(literals: readonly number[], patterns: Iterable<string>): Demands {
  const all = [...patterns];
  return {
    firing: all.filter((pattern) => firesOn(literals, pattern)),
    idle: all.filter((pattern) => !firesOn(literals, pattern)),
  };
}
