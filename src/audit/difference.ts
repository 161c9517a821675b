// Whether the two sides' outputs differ, and how far. Figures mean something only in floating point.
import { squaredMagnitude, type Field } from '../numbers/field.js';
import {
  distributionOf,
  groupsOf,
  isPure,
  ketsOf,
  reducedOperators,
  unionOf,
  vectorOf,
  type Entries,
  type Group,
  type Ket,
  type Scene,
} from './reduced.js';
import { interference, isDefinite, outputsDiffer } from './definite.js';
import { TooLarge } from './state.js';
import { traceNorm, type Entry } from './trace-norm.js';

export interface Difference {
  /** Undefined if the states are too large to tell. */
  readonly differs: boolean | undefined;
  /** A lower bound on the trace distance. */
  readonly atLeast: number;
  /** The trace distance itself, where it can be worked out. */
  readonly distance?: number;
  /** Whether the sides differ by a phase and nothing else. */
  readonly inPhaseOnly?: boolean;
}

/** Products spent on a pair of reduced operators, for each amplitude that a block may have. */
const PRODUCTS_PER_AMPLITUDE = 2;
/** Products spent on what only gives a distance. */
const PRODUCTS_FOR_DISTANCE = 1 << 14;

const minus = <T>(field: Field<T>, x: T, y: T): T => field.add(x, field.negate(y));
const sizeOf = <T>(field: Field<T>, x: T): number => Math.sqrt(squaredMagnitude(field.approximate(x)));

/** Two vectors, each a tensor product, compared factor by factor. */
class Products<T> {
  /** The parts of both that lie along the first, up to a common factor in exact arithmetic. */
  readonly along: T[];
  /** In floating point: the length of the second. */
  length = 1;
  private logFidelity = 0;

  constructor(
    private readonly field: Field<T>,
    scalars: readonly T[] = [field.one, field.one],
  ) {
    this.along = [...scalars];
  }

  /** The sine of the angle between them. In exact arithmetic it is 1 unless they are parallel. */
  get sine(): number {
    return Math.sqrt(0 - Math.expm1(this.logFidelity));
  }

  times([a, b]: readonly (readonly T[])[]): this {
    const parts = this.field.exact ? this.exactParts(a, b) : this.floatingParts(a, b);
    parts.forEach((part, side) => (this.along[side] = this.field.multiply(this.along[side], part)));
    return this;
  }

  private exactParts(a: readonly T[], b: readonly T[]): T[] {
    const { field } = this;
    const pivot = a.findIndex((each, k) => !field.isZero(each) || !field.isZero(b[k]));
    if (pivot < 0) return [field.zero, field.zero];
    const cross = (k: number): T =>
      minus(field, field.multiply(a[k], b[pivot]), field.multiply(b[k], a[pivot]));
    if (a.every((_, k) => field.isZero(cross(k)))) return [a[pivot], b[pivot]];
    this.logFidelity = -Infinity;
    return [field.one, field.one];
  }

  private floatingParts(a: readonly T[], b: readonly T[]): T[] {
    const { field } = this;
    const { add, multiply, conjugate, real, zero } = field;
    const inner = (x: readonly T[], y: readonly T[]): T =>
      x.reduce((sum, each, k) => add(sum, multiply(conjugate(each), y[k])), zero);
    const [lengthA, lengthB] = [a, b].map((x) => Math.sqrt(sizeOf(field, inner(x, x))));
    this.length *= lengthB;
    if (lengthA === 0 || lengthB === 0) return [real(lengthA), real(lengthB)];
    const ratio = multiply(inner(a, b), real(lengthA ** -2));
    // One less the fidelity would lose half the digits.
    const rest = a.reduce(
      (sum, each, k) => sum + sizeOf(field, minus(field, b[k], multiply(ratio, each))) ** 2,
      0,
    );
    this.logFidelity += Math.log1p(-Math.min(1, rest / lengthB ** 2));
    return [real(lengthA), multiply(ratio, real(lengthA))];
  }
}

function vectorsOf<T>(scene: Scene<T>, group: Group): T[][] {
  const { kets, size } = ketsOf(scene, group);
  return kets.map(([ket]) => vectorOf(scene.field, ket, size));
}

function unlessTooLarge<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

function differencesOf<T>(field: Field<T>, { cells, values: [a, b] }: Entries<T>, size: number): Entry[] {
  return cells
    .map((cell, k) => {
      const { re, im } = field.approximate(minus(field, a[k], b[k]));
      return { row: Math.floor(cell / size), column: cell % size, re, im };
    })
    .filter(({ re, im }) => re !== 0 || im !== 0);
}

/** The total variation distance of measuring the outputs, which is at most their trace distance. */
function variation<T>(field: Field<T>, kets: readonly Ket<T>[], size: number): number {
  const [a, b] = kets.map((ket) => distributionOf(field, ket, size));
  return a.reduce((sum, probability, k) => sum + Math.abs(probability - b[k]), 0) / 2;
}

/** The trace distance of what can be seen of two kets, if they are small. */
function smallDistance<T>(scene: Scene<T>, kets: readonly Ket<T>[], size: number): number | undefined {
  if (kets.some(({ amplitudes }) => amplitudes.length > PRODUCTS_FOR_DISTANCE)) return undefined;
  const pairs = kets.map((ket) => [ket, ket]);
  const densities = reducedOperators(scene, pairs, size, PRODUCTS_FOR_DISTANCE);
  const norm = densities.complete ? traceNorm(differencesOf(scene.field, densities, size), size) : undefined;
  return norm && norm / 2;
}

function compareMixed<T>(scene: Scene<T>, group: Group): Difference {
  const { field, margin, maxAmplitudes } = scene;
  const { kets, size } = ketsOf(scene, group);
  const apart = field.exact ? 0 : variation(field, kets.flat(), size);
  if (apart > margin) return { differs: true, atLeast: apart };
  const pairs = kets.map(([ket]) => [ket, ket]);
  // One column shows most differences.
  for (const products of [maxAmplitudes / 16, PRODUCTS_PER_AMPLITUDE * maxAmplitudes]) {
    const densities = reducedOperators(scene, pairs, size, products);
    // The Frobenius norm of a matrix without a trace is at most its trace norm over √2.
    const squares = (entries: Entry[]): number =>
      entries.reduce((sum, each) => sum + squaredMagnitude(each), 0);
    const atLeast = field.exact
      ? new Products(field).times(densities.values).sine
      : Math.sqrt(squares(differencesOf(field, densities, size)) / 2);
    if (atLeast > margin || densities.decisive) return { differs: atLeast > margin, atLeast };
  }
  return { differs: undefined, atLeast: 0 };
}

function mixedDistance<T>(scene: Scene<T>, group: Group): Pick<Difference, 'atLeast' | 'distance'> {
  const { kets, size } = ketsOf(scene, group);
  const atLeast = variation(scene.field, kets.flat(), size);
  const isClassical = group.outputs.every((k) => scene.measured[k]);
  return { atLeast, distance: isClassical ? atLeast : smallDistance(scene, kets.flat(), size) };
}

/** For a scene of one input. */
export function differenceOnInput<T>(scene: Scene<T>): Difference {
  const { field, margin } = scene;
  if (isDefinite(scene))
    return outputsDiffer(scene) ? { differs: true, atLeast: 1, distance: 1 } : { differs: false, atLeast: 0 };
  const pure = new Products(field);
  const differing: Group[] = [];
  let [mixedAtLeast, isOpen] = [0, false];
  for (const group of groupsOf(scene).filter(({ outputs }) => outputs.length > 0)) {
    const isCompared = unlessTooLarge(() => {
      if (isPure(scene, group)) {
        const before = pure.sine;
        pure.times(vectorsOf(scene, group));
        if (pure.sine > Math.max(before, margin)) differing.push(group);
        return true;
      }
      const { differs, atLeast } = compareMixed(scene, group);
      if (differs) differing.push(group);
      if (differs) mixedAtLeast = Math.max(mixedAtLeast, atLeast);
      return differs !== undefined;
    });
    isOpen ||= !isCompared;
  }
  if (differing.length === 0) return { differs: isOpen ? undefined : false, atLeast: 0 };
  if (field.exact) return { differs: true, atLeast: 0 };
  // Groups that are the same on both sides add nothing to the distance.
  const joint =
    mixedAtLeast > 0
      ? unlessTooLarge(() => mixedDistance(scene, unionOf(differing)))
      : { atLeast: 0, distance: pure.sine };
  const atLeast = Math.max(pure.sine, mixedAtLeast, joint?.atLeast ?? 0, joint?.distance ?? 0);
  return { differs: true, atLeast, distance: isOpen ? undefined : joint?.distance };
}

/** The scene of one of its inputs. */
export function onInput<T>(scene: Scene<T>, which: number): Scene<T> {
  return { ...scene, runs: scene.runs.map((run) => ({ ...run, states: [run.states[which]] })) };
}

/** Where nothing is hidden, states that agree on two inputs can differ only in the phase between them. */
function differenceInPhase<T>(scene: Scene<T>): Difference {
  const { field, margin } = scene;
  const [x, y] = [0, 1].map((which) => {
    const single = onInput(scene, which);
    const scalars = single.runs.map(({ states }) => states[0].scalar);
    return groupsOf(single).reduce(
      (all, group) => all.times(vectorsOf(single, group)),
      new Products(field, scalars),
    );
  });
  const gap = minus(field, field.multiply(x.along[0], y.along[1]), field.multiply(x.along[1], y.along[0]));
  const distance = Math.min(1, sizeOf(field, gap) / 2);
  const differs = field.exact ? !field.isZero(gap) : distance > margin;
  return { differs, atLeast: distance - x.sine - y.sine, distance, inPhaseOnly: true };
}

/** The larger of the distances on (|x⟩ + |y⟩)/√2 and (|x⟩ + i|y⟩)/√2, if the states are small. */
function superposedDistance<T>(scene: Scene<T>, groups: readonly Group[]): number | undefined {
  const { field, runs } = scene;
  const sizes = runs.flatMap(({ states }) =>
    states.map(({ blockOf }) =>
      [...new Set(blockOf)].reduce((n, block) => n * (block?.amplitudes.length ?? 1), 1),
    ),
  );
  if (Math.max(...sizes) > Math.min(PRODUCTS_FOR_DISTANCE, scene.maxAmplitudes)) return undefined;
  const { kets, size } = ketsOf(scene, unionOf(groups));
  const [first, second] = [0, 0.5].map((angle) => {
    const sums = kets.map((pair, side): Ket<T> => ({
      amplitudes: pair.flatMap(({ amplitudes }, k) => {
        const weight = field.multiply(field.real(Math.SQRT1_2), field.root(k * angle));
        const scale = field.multiply(runs[side].states[k].scalar, weight);
        return amplitudes.map((each) => field.multiply(each, scale));
      }),
      shown: pair.flatMap(({ shown }) => Array.from(shown)),
      hidden: pair.flatMap(({ hidden }) => Array.from(hidden)),
    }));
    return smallDistance(scene, sums, size);
  });
  return first === undefined || second === undefined ? undefined : Math.max(first, second);
}

/** For a scene of two inputs x and y: whether Tr_hidden |out(x)⟩⟨out(y)| differs, which superpositions show. */
export function differenceBetweenInputs<T>(scene: Scene<T>): Difference {
  const { field, margin, runs, maxAmplitudes } = scene;
  if (isDefinite(scene) && ![0, 1].some((which) => outputsDiffer(onInput(scene, which)))) {
    const found = interference(scene);
    return { ...found, atLeast: found.distance };
  }
  const groups = groupsOf(scene);
  if (groups.every((group) => isPure(scene, group))) return differenceInPhase(scene);
  const scalars = runs.map(({ states: [x, y] }) => field.multiply(x.scalar, field.conjugate(y.scalar)));
  const operators = new Products(field, scalars);
  let decisive = true;
  for (const group of groups) {
    const { kets, size } = ketsOf(scene, group);
    const entries = reducedOperators(scene, kets, size, maxAmplitudes);
    operators.times(entries.values);
    decisive &&= entries.decisive;
  }
  const [a, b] = operators.along;
  const gap = minus(field, a, b);
  const askew = field.exact
    ? field.isZero(a) && field.isZero(b)
      ? 0
      : operators.sine
    : operators.length * operators.sine;
  const frobenius = Math.hypot(sizeOf(field, gap), askew);
  const differs = field.exact ? askew > 0 || !field.isZero(gap) : frobenius > margin;
  if (!differs) return { differs: decisive ? false : undefined, atLeast: 0 };
  const distance = field.exact ? undefined : superposedDistance(scene, groups);
  const unequalSizes = Math.abs(sizeOf(field, a) - sizeOf(field, b));
  // The operator is half a sum of the outputs on four superpositions, with factors ±1 and ±i.
  const atLeast = Math.max(frobenius / 4, distance ?? 0);
  return { differs, atLeast, distance, inPhaseOnly: Math.max(askew, unequalSizes) <= frobenius / 1000 };
}
