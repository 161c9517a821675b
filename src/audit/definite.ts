// Runs that end in basis states, which differ without any matrix. Wide arithmetic ends so.
import { squaredMagnitude } from '../numbers/field.js';
import type { Run, Scene } from './reduced.js';

export function isDefinite<T>({ runs }: Scene<T>): boolean {
  return runs.every(({ states }) => states.every(({ blockOf }) => blockOf.every((block) => !block)));
}

/** On the scene's first input. */
export function outputsDiffer<T>({ runs: [a, b] }: Scene<T>): boolean {
  return a.outputs.some((line, k) => a.states[0].values[line] !== b.states[0].values[b.outputs[k]]);
}

/** For two inputs on each of which the outputs agree: how the sides differ on their superposition. */
export function interference<T>({ field, runs, measured, margin }: Scene<T>): {
  differs: boolean;
  distance: number;
  inPhaseOnly: boolean;
} {
  const isCoherent = ({ states: [x, y], outputs }: Run<T>): boolean => {
    const kept = new Set(outputs.filter((_, k) => !measured[k]));
    return x.values.every((value, line) => value === y.values[line] || kept.has(line));
  };
  const coherent = runs.map(isCoherent);
  const [a, b] = runs.map(({ states: [x, y] }, side) =>
    coherent[side] ? field.multiply(x.scalar, field.conjugate(y.scalar)) : field.zero,
  );
  const gap = field.add(a, field.negate(b));
  const distance = Math.min(1, Math.sqrt(squaredMagnitude(field.approximate(gap))) / 2);
  return {
    differs: field.exact ? !field.isZero(gap) : distance > margin,
    distance,
    inPhaseOnly: !coherent.includes(false),
  };
}
