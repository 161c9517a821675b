import type { Steps } from '../circuit/steps.js';
import { NOT, POWERS_OF_V, type Unitary } from '../numbers/unitary.js';
import type { Budget } from '../base/budget.js';
import { squaredMagnitude, type ComplexParts, type Field } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { rotationMatrix } from '../numbers/gate-matrices.js';
import { Factor } from './sparse-factor.js';

/** The default limit on one entangled group's amplitudes: 18 lines in full superposition. */
export const MAX_AMPLITUDES = 1 << 18;
/** An amplitude, its key and their copies during a gate. */
const BYTES_PER_AMPLITUDE = 200;
const POLL_EVERY = 1 << 12;

/** One basis state of a superposition. */
export interface BasisAmplitude extends ComplexParts {
  /** A 0 or 1 for each line. */
  readonly pattern: string;
}

/**
 * A pure state of any number of lines: `scalar` times a product of factors. A line that is 0 or 1
 * is a byte, and one that is not entangled is a factor of its own, so only entanglement costs.
 */
export class StateVector<T> {
  scalar: T;
  /** Meaningful for the lines that are in no factor. */
  readonly values: Uint8Array;
  readonly factorOf: (Factor<T> | undefined)[];
  /** Amplitudes visited so far. */
  work = 0;
  private readonly matrices = new Map<Unitary, T[]>();

  constructor(
    readonly field: Field<T>,
    start: ArrayLike<number>,
  ) {
    this.scalar = field.one;
    this.matrices.set(POWERS_OF_V[NOT], [field.zero, field.one, field.one, field.zero]);
    this.values = Uint8Array.from(start);
    this.factorOf = new Array<Factor<T> | undefined>(start.length).fill(undefined);
  }

  get factors(): Factor<T>[] {
    return [...new Set(this.factorOf)].filter((factor) => factor !== undefined);
  }

  /** Applies the steps. False, with the state half-way, once a factor passes `maxAmplitudes`. */
  run(steps: Steps, budget: Budget, maxAmplitudes = MAX_AMPLITUDES): boolean {
    const { field } = this;
    const limit = Math.min(maxAmplitudes, budget.maxMemory / BYTES_PER_AMPLITUDE);
    // Exact arithmetic is about a hundred times as slow.
    const pollEvery = field.exact ? POLL_EVERY >> 6 : POLL_EVERY;
    for (let step = 0, nextPoll = 0; step < steps.count; step++) {
      if (++this.work >= nextPoll) {
        budget.poll();
        nextPoll = this.work + pollEvery;
      }
      const controls = this.openControls(steps, step);
      if (!controls) continue;
      const matrix = this.matrixOf(steps.unitaries[steps.operation[step]]);
      if (!this.apply(matrix, controls, steps.target[step], limit)) return false;
    }
    return true;
  }

  /** The probability that a line is measured as 1. */
  probabilityOfOne(line: number): number {
    const factor = this.factorOf[line];
    if (!factor) return this.values[line];
    const position = factor.lines.indexOf(line);
    const sums = [0, 0];
    factor.amplitudes.forEach((amplitude, row) => {
      sums[factor.bit(row, position)] += squaredMagnitude(this.field.approximate(amplitude));
    });
    return sums[1] / (sums[0] + sums[1]);
  }

  /** Keeps the part in which a line has a value that it can have, at the norm that the whole had. In floating point. */
  collapse(line: number, value: number): void {
    const factor = this.factorOf[line];
    if (!factor) return;
    const ofOne = this.probabilityOfOne(line);
    const scale = this.field.real(1 / Math.sqrt(value ? ofOne : 1 - ofOne));
    const rest = this.adopt(factor.restricted(factor.lines.indexOf(line), value));
    rest.amplitudes = rest.amplitudes.map((amplitude) => this.field.multiply(amplitude, scale));
    this.values[line] = value;
    this.factorOf[line] = undefined;
    if (rest.lines.length === 0) this.scalar = this.field.multiply(this.scalar, rest.amplitudes[0]);
    for (const other of rest.lines) this.release(other);
  }

  /** The most probable basis state. */
  likeliest(): Uint8Array {
    const bits = this.values.slice();
    for (const factor of this.factors) {
      const sizes = factor.amplitudes.map((amplitude) => squaredMagnitude(this.field.approximate(amplitude)));
      const best = sizes.reduce((leader, size, row) => (size > sizes[leader] ? row : leader), 0);
      factor.lines.forEach((line, position) => (bits[line] = factor.bit(best, position)));
    }
    return bits;
  }

  /** The amplitudes of 0 and 1 on a line, up to a common factor. Undefined if it is entangled. */
  lineState(line: number): [ComplexParts, ComplexParts] | undefined {
    const factor = this.factorOf[line] ?? Factor.ofLine(this.field, line, this.values[line]);
    if (factor.lines.length > 1) return undefined;
    const state: [ComplexParts, ComplexParts] = [FLOATING.zero, FLOATING.zero];
    factor.amplitudes.forEach((value, row) => (state[factor.bit(row, 0)] = this.field.approximate(value)));
    return state;
  }

  /** The non-zero amplitudes in the order of their patterns. Undefined if there are more than `limit`. */
  amplitudes(limit: number): BasisAmplitude[] | undefined {
    const { factors, field } = this;
    if (factors.reduce((count, factor) => count * factor.size, 1) > limit) return undefined;
    const empty = new Factor(field, [], Int32Array.of(0), [this.scalar]);
    const all = factors.reduce((product, factor) => product.times(factor), empty);
    const bits = this.values.slice();
    return all.amplitudes
      .map((amplitude, row) => {
        all.lines.forEach((line, position) => (bits[line] = all.bit(row, position)));
        return { pattern: bits.join(''), ...field.approximate(amplitude) };
      })
      .sort((x, y) => (x.pattern < y.pattern ? -1 : 1));
  }

  private matrixOf(rotation: Unitary): T[] {
    let matrix = this.matrices.get(rotation);
    if (!matrix) this.matrices.set(rotation, (matrix = rotationMatrix(this.field, rotation)));
    return matrix;
  }

  /** A step's controls that are in superposition. Undefined if another one keeps it from firing. */
  private openControls({ controlStart, controls }: Steps, step: number): number[] | undefined {
    const open: number[] = [];
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      const line = controls[c] >> 1;
      if (this.factorOf[line]) open.push(controls[c]);
      else if (this.values[line] === (controls[c] & 1)) return undefined;
    }
    return open;
  }

  private apply(matrix: readonly T[], controls: number[], target: number, limit: number): boolean {
    const { field, factorOf, values } = this;
    if (controls.length === 0 && !factorOf[target]) {
      const [toZero, toOne] = [matrix[values[target]], matrix[2 + values[target]]];
      if (field.isZero(toZero) || field.isZero(toOne)) {
        values[target] = field.isZero(toZero) ? 1 : 0;
        this.scalar = field.multiply(this.scalar, values[target] ? toOne : toZero);
        return true;
      }
    }
    let factor = factorOf[target] ?? this.adopt(Factor.ofLine(field, target, values[target]));
    for (const literal of controls) {
      const other = factorOf[literal >> 1] as Factor<T>;
      if (other === factor) continue;
      if (factor.size * other.size > limit) return false;
      factor = this.adopt(
        factor.lines.length > other.lines.length ? factor.times(other) : other.times(factor),
      );
    }
    const { lines } = factor;
    const positions = controls.map((literal) => (lines.indexOf(literal >> 1) << 1) | (literal & 1));
    factor.apply(matrix, positions, lines.indexOf(target));
    this.work += factor.size;
    if (factor.size > limit) return false;
    // Only a line that the step touches can have come loose, and none without a control.
    if (controls.length > 0 || lines.length === 1) this.release(target);
    for (const literal of controls) this.release(literal >> 1);
    return true;
  }

  /** Takes a line out of its factor, if it is not entangled. */
  private release(line: number): void {
    const factor = this.factorOf[line];
    if (!factor) return;
    const position = factor.lines.indexOf(line);
    const value = factor.constantAt(position);
    if (value !== undefined) {
      this.values[line] = value;
      this.factorOf[line] = undefined;
      const rest = this.adopt(factor.restricted(position, value));
      if (rest.lines.length === 0) this.scalar = this.field.multiply(this.scalar, rest.amplitudes[0]);
    } else if (factor.lines.length > 1) {
      for (const part of factor.split(position) ?? []) this.adopt(part);
    }
  }

  private adopt(factor: Factor<T>): Factor<T> {
    for (const line of factor.lines) this.factorOf[line] = factor;
    return factor;
  }
}

/** The state after `steps` in floating point, from a 0 or 1 on each line. Undefined if it is too large. */
export function simulateState(
  steps: Steps,
  start: ArrayLike<number>,
  budget: Budget,
  maxAmplitudes = MAX_AMPLITUDES,
): StateVector<ComplexParts> | undefined {
  const state = new StateVector(FLOATING, start);
  return state.run(steps, budget, maxAmplitudes) ? state : undefined;
}
