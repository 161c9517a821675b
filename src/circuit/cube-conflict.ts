import { InputError } from '../base/input-error.js';
import type { Cube, Specification } from './specification.js';

/** Two cubes that share an input, on which one sets an output and the other clears it. */
export interface CubeConflict {
  readonly on: number;
  readonly off: number;
  readonly output: number;
  readonly input: string;
}

/** Cubes from `on` and from `off` that are known to agree on the inputs before `column`. */
interface Task {
  readonly on: readonly number[];
  readonly off: readonly number[];
  readonly column: number;
}

/** Below this many pairs, comparing them all is quicker than splitting further. */
const FEW_PAIRS = 32;

function overlap(a: string, b: string, from: number): boolean {
  for (let i = from; i < a.length; i++) if (a[i] !== b[i] && a[i] !== '-' && b[i] !== '-') return false;
  return true;
}

function conflictAmong(
  cubes: readonly Cube[],
  ons: readonly number[],
  offs: readonly number[],
): CubeConflict | undefined {
  for (let output = 0; output < cubes[0].output.length; output++) {
    const on = ons.find((cube) => cubes[cube].output[output] === '1');
    const off = offs.find((cube) => cubes[cube].output[output] === '0');
    if (on === undefined || off === undefined) continue;
    const shared = cubes[on].input.replace(/-/g, (_, i: number) => cubes[off].input[i]);
    return { on, off, output, input: shared.replaceAll('-', '0') };
  }
  return undefined;
}

function conflictOfPairs(cubes: readonly Cube[], { on, off, column }: Task): CubeConflict | undefined {
  for (const a of on) {
    for (const b of off) {
      if (a === b || !overlap(cubes[a].input, cubes[b].input, column)) continue;
      const conflict = conflictAmong(cubes, [a], [b]);
      if (conflict) return conflict;
    }
  }
  return undefined;
}

function split(cubes: readonly Cube[], members: readonly number[], column: number): number[][] {
  const [zero, one, either]: number[][] = [[], [], []];
  for (const cube of members) {
    const value = cubes[cube].input[column];
    (value === '0' ? zero : value === '1' ? one : either).push(cube);
  }
  return [zero, one, either];
}

/** Splits on one input after another, so that a truth table takes n log n steps rather than n². */
export function findCubeConflict(cubes: readonly Cube[], poll?: () => void): CubeConflict | undefined {
  const having = (value: string): number[] =>
    [...cubes.keys()].filter((i) => cubes[i].output.includes(value));
  const tasks: Task[] = [{ on: having('1'), off: having('0'), column: 0 }];
  for (let task = tasks.pop(), done = 1; task; task = tasks.pop(), done++) {
    if (done % 256 === 0) poll?.();
    const { on, off } = task;
    let conflict: CubeConflict | undefined;
    if (on.length * off.length <= FEW_PAIRS) conflict = conflictOfPairs(cubes, task);
    else if (task.column === cubes[0].input.length) conflict = conflictAmong(cubes, on, off);
    else {
      const [on0, on1, onEither] = split(cubes, on, task.column);
      const [off0, off1, offEither] = split(cubes, off, task.column);
      const column = task.column + 1;
      tasks.push({ on: on0, off: off0, column }, { on: on1, off: off1, column });
      if (onEither.length > 0) tasks.push({ on: onEither, off, column });
      if (offEither.length > 0) tasks.push({ on: on0.concat(on1), off: offEither, column });
    }
    if (conflict) return conflict;
  }
  return undefined;
}

/** Lists of cubes without a conflict, and how long each was then. */
const consistent = new WeakMap<readonly Cube[], number>();

/** Spares {@link requireConsistent} the search, where a reader has done it. */
export function markConsistent({ cubes }: Specification): void {
  consistent.set(cubes, cubes.length);
}

/** @throws {@link InputError} if two cubes contradict each other. */
export function requireConsistent(spec: Specification): void {
  if (consistent.get(spec.cubes) === spec.cubes.length) return;
  const conflict = findCubeConflict(spec.cubes);
  if (!conflict) return markConsistent(spec);
  const { on, off, input, output } = conflict;
  throw new InputError(`on input ${input}, cube ${on} sets output ${output} and cube ${off} clears it`);
}
