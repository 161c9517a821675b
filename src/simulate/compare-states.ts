import type { Budget } from '../base/budget.js';
import { squaredMagnitude, type Field } from '../numbers/field.js';
import { Factor } from './sparse-factor.js';
import type { StateVector } from './state-vector.js';

/** Some lines of a state. Two views are compared line by line. */
export interface View<T> {
  readonly state: StateVector<T>;
  readonly lines: readonly number[];
}

export type Comparison = 'same' | 'different' | 'too-large';

/** Products spent on one pair of density matrices, for each amplitude that a state may have. */
const PRODUCTS_PER_AMPLITUDE = 32;

/** Whether two numbers differ: at all if they are exact, else by more than `margin`. */
export function differ<T>(field: Field<T>, x: T, y: T, margin: number): boolean {
  const difference = field.add(x, field.negate(y));
  if (field.exact) return !field.isZero(difference);
  return squaredMagnitude(field.approximate(difference)) > margin * margin;
}

/** A reduced density matrix, not normalised, whose columns are worked out on demand. */
class Density<T> {
  readonly diagonal = new Map<string, T>();
  readonly trace: T;
  products = 0;
  /** The amplitudes for each value of the hidden lines. */
  private readonly branches: Map<string, T>[];

  constructor(
    private readonly field: Field<T>,
    factor: Factor<T>,
    lines: readonly number[],
    budget: Budget,
  ) {
    const shown = lines.map((line) => factor.lines.indexOf(line));
    const hidden = [...factor.lines.keys()].filter((position) => !shown.includes(position));
    const branches = new Map<string, Map<string, T>>();
    let trace = field.zero;
    factor.amplitudes.forEach((amplitude, row) => {
      if ((row & 255) === 0) budget.poll();
      const [key, branch] = [shown, hidden].map((part) => part.map((p) => factor.bit(row, p)).join(''));
      branches.set(branch, (branches.get(branch) ?? new Map<string, T>()).set(key, amplitude));
      const probability = field.multiply(amplitude, field.conjugate(amplitude));
      this.diagonal.set(key, field.add(this.diagonal.get(key) ?? field.zero, probability));
      trace = field.add(trace, probability);
    });
    this.trace = trace;
    this.branches = [...branches.values()];
  }

  get isPure(): boolean {
    return this.branches.length === 1;
  }

  column(index: string): Map<string, T> {
    const { field } = this;
    const column = new Map<string, T>();
    for (const branch of this.branches) {
      const pivot = branch.get(index);
      this.products += pivot === undefined ? 1 : branch.size;
      if (pivot === undefined) continue;
      const scale = field.conjugate(pivot);
      for (const [key, amplitude] of branch) {
        column.set(key, field.add(column.get(key) ?? field.zero, field.multiply(amplitude, scale)));
      }
    }
    return column;
  }
}

/** The indexes of the compared lines, in groups that no factor of either state connects. */
export function independentGroups<T>(views: readonly View<T>[]): number[][] {
  const indexes = views.map(({ lines }) => new Map(lines.map((line, k) => [line, k])));
  const seen = new Set<Factor<T> | number>();
  const groups: number[][] = [];
  for (const first of views[0].lines.keys()) {
    if (seen.has(first)) continue;
    const group = new Set([first]);
    for (const k of group) {
      seen.add(k);
      views.forEach(({ state, lines }, side) => {
        const factor = state.factorOf[lines[k]];
        if (!factor || seen.has(factor)) return;
        seen.add(factor);
        for (const line of factor.lines) group.add(indexes[side].get(line) ?? k);
      });
    }
    groups.push([...group]);
  }
  return groups;
}

/** The state of a view's lines and of those entangled with them. Undefined above `limit` amplitudes. */
export function jointFactor<T>({ state, lines }: View<T>, limit: number): Factor<T> | undefined {
  const { field, factorOf, values } = state;
  const factors = [
    ...new Set(lines.map((line) => factorOf[line] ?? Factor.ofLine(field, line, values[line]))),
  ];
  if (factors.reduce((size, factor) => size * factor.size, 1) > limit) return undefined;
  return factors.reduce((product, factor) => product.times(factor));
}

function densityOf<T>(view: View<T>, limit: number, budget: Budget): Density<T> | undefined {
  const joint = jointFactor(view, limit);
  return joint && new Density(view.state.field, joint, view.lines, budget);
}

/** Compares the reduced density matrices of two views, entry by entry. */
export function compareStates<T>(
  views: readonly [View<T>, View<T>],
  { margin, maxAmplitudes, budget }: { margin: number; maxAmplitudes: number; budget: Budget },
): Comparison {
  const { field } = views[0].state;
  const size = (value: T): number => field.approximate(value).re;

  function compare(a: Density<T>, b: Density<T>): Comparison {
    const entriesDiffer = (x: Map<string, T>, y: Map<string, T>): boolean =>
      [...new Set([...x.keys(), ...y.keys()])].some((key) => {
        const scaled = field.multiply(x.get(key) ?? field.zero, b.trace);
        return differ(field, scaled, field.multiply(y.get(key) ?? field.zero, a.trace), margin);
      });
    if (entriesDiffer(a.diagonal, b.diagonal)) return 'different';
    const likeliestFirst = [...a.diagonal].map(([key, value]) => ({ key, size: size(value) }));
    for (const { key } of likeliestFirst.sort((x, y) => y.size - x.size)) {
      budget.poll();
      if (entriesDiffer(a.column(key), b.column(key))) return 'different';
      // A pure state is fixed by one column; so is any state with its diagonal and that column.
      if (a.isPure || b.isPure) break;
      if (a.products + b.products > PRODUCTS_PER_AMPLITUDE * maxAmplitudes) return 'too-large';
    }
    return 'same';
  }

  let result: Comparison = 'same';
  for (const group of independentGroups(views)) {
    const parts = views.map(({ state, lines }) => ({ state, lines: group.map((k) => lines[k]) }));
    if (parts.every(({ state, lines }) => !state.factorOf[lines[0]])) {
      const [x, y] = parts.map(({ state, lines }) => state.values[lines[0]]);
      if (x !== y) return 'different';
      continue;
    }
    const [a, b] = parts.map((part) => densityOf(part, maxAmplitudes, budget));
    const comparison = a && b ? compare(a, b) : 'too-large';
    if (comparison === 'different') return comparison;
    if (comparison === 'too-large') result = comparison;
  }
  return result;
}

/** The amplitude of one basis state. In floating point only its direction, since its size may underflow. */
function amplitudeAt<T>(state: StateVector<T>, bits: Uint8Array): T {
  const { field } = state;
  return state.factors.reduce((product, factor) => {
    const amplitude = factor.amplitudes.find((_, row) =>
      factor.lines.every((line, position) => factor.bit(row, position) === bits[line]),
    );
    if (amplitude === undefined) return field.zero;
    const scale = field.exact ? 1 : 1 / Math.sqrt(squaredMagnitude(field.approximate(amplitude)));
    return field.multiply(product, field.multiply(amplitude, field.real(scale)));
  }, state.scalar);
}

/** For two views of all lines in the same state: two numbers whose ratio is the phase between them. */
export function phaseBetween<T>([a, b]: readonly [View<T>, View<T>]): [T, T] {
  const bits = a.state.likeliest();
  const otherBits = new Uint8Array(bits.length);
  a.lines.forEach((line, k) => (otherBits[b.lines[k]] = bits[line]));
  return [amplitudeAt(a.state, bits), amplitudeAt(b.state, otherBits)];
}
