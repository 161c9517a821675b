import { ComputedTable, MISS } from '../dd/computed-table.js';
import { EXACT, invertLeadingTerm, logMagnitude, type Cyclotomic } from '../numbers/cyclotomic.js';
import { squaredMagnitude, WeightOverflow, type ComplexParts, type Field } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { rotationMatrix } from '../numbers/gate-matrices.js';
import type { Unitary } from '../numbers/unitary.js';
import { ExactIndex, FloatingIndex, type WeightIndex } from './weight-index.js';

/** The weights 0 and 1 are the numbers 0 and 1, and this one is −1. */
export const MINUS_ONE = 2;

/** Weights live in the JavaScript heap, which ends the process when it is full. */
const MAX_BYTES = 2 ** 28;
/** Fewer weights than this are not worth forgetting their sums and products. */
const FIRST_SWEEP = 1 << 13;
const MAX_MEMO = 1 << 19;

const SUM = -1;
const PRODUCT = -2;
const CONJUGATE = -3;
const SCALER = -4;
const INVERSE = -5;

/** The arithmetic of a table of weights. */
export interface Arithmetic<T> {
  readonly field: Field<T>;
  readonly newIndex: () => WeightIndex<T>;
  /** What stands in for the inverse of a number that the field does not invert. */
  readonly roughInverse: (value: T) => T;
  /** The natural logarithm of a non-zero number's magnitude. */
  readonly logMagnitude: (value: T) => number;
  /** What an operation costs, in steps of a diagram's recursion. */
  readonly cost: (x: T, y: T) => number;
}

/** Interned complex numbers: equal values are one integer, and arithmetic on them is remembered. */
export class Weights<T = unknown> {
  /** False once a weight had no short inverse: from then on equal diagrams may be different nodes. */
  canonical = true;
  private readonly field: Field<T>;
  private readonly values: (T | undefined)[];
  private readonly sizes: number[] = [0];
  private free: number[] = [];
  private index: WeightIndex<T>;
  private sweepAt = FIRST_SWEEP;
  private readonly memo = new ComputedTable();
  private matrices = new WeakMap<Unitary, number[]>();

  /** `tick` is told of work, and may throw to stop it. */
  constructor(
    private readonly arithmetic: Arithmetic<T>,
    private readonly tick: (steps: number) => void,
  ) {
    const field = (this.field = arithmetic.field);
    this.index = arithmetic.newIndex();
    this.values = [field.zero];
    this.memo.resize(1 << 10);
    for (const value of [field.one, field.negate(field.one)]) this.intern(value);
  }

  get exact(): boolean {
    return this.field.exact;
  }

  get count(): number {
    return this.values.length - this.free.length;
  }

  get bytes(): number {
    return this.index.bytes + this.memo.size * this.memo.entryBytes;
  }

  get isSweepDue(): boolean {
    return this.count >= this.sweepAt;
  }

  /** Exactly what the two doubles hold, times e^(iπ·angle). */
  of({ re, im }: ComplexParts, angle = 0): number {
    const { field } = this;
    const value = field.add(field.real(re), field.multiply(field.real(im), field.root(0.5)));
    return this.intern(field.multiply(value, field.root(angle)));
  }

  /** A rotation's entries, row by row. */
  matrix(rotation: Unitary): readonly number[] {
    let entries = this.matrices.get(rotation);
    if (!entries) {
      entries = rotationMatrix(this.field, rotation).map((value) => this.intern(value));
      this.matrices.set(rotation, entries);
    }
    return entries;
  }

  approximate(weight: number): ComplexParts {
    return this.field.approximate(this.value(weight));
  }

  /** The squared magnitude, in floating point. */
  size(weight: number): number {
    if (this.sizes[weight] < 0) this.sizes[weight] = squaredMagnitude(this.approximate(weight));
    return this.sizes[weight];
  }

  /** The logarithm of {@link size}, also where that is beyond a double's range. */
  logSize(weight: number): number {
    return weight === 1 ? 0 : 2 * this.arithmetic.logMagnitude(this.value(weight));
  }

  add(x: number, y: number): number {
    if (x === 0 || y === 0) return x + y;
    return x < y ? this.remembered(x, y, SUM) : this.remembered(y, x, SUM);
  }

  multiply(x: number, y: number): number {
    if (x <= 1 || y <= 1) return x * y;
    return x < y ? this.remembered(x, y, PRODUCT) : this.remembered(y, x, PRODUCT);
  }

  conjugate(x: number): number {
    return x <= MINUS_ONE ? x : this.remembered(x, 0, CONJUGATE);
  }

  /** What to multiply by to take a weight out of a node: its inverse, where that is short. */
  scaler(x: number): number {
    return x <= MINUS_ONE ? x : this.remembered(x, 0, SCALER);
  }

  /** The inverse of {@link scaler}: what is taken out. */
  factor(x: number): number {
    const scaler = this.scaler(x);
    return this.canonical || this.multiply(x, scaler) === 1 ? x : this.remembered(scaler, 0, INVERSE);
  }

  /** Forgets every weight that `used` does not mark, and all results, which may name one. */
  sweep(used: (weight: number) => boolean): void {
    this.index = this.arithmetic.newIndex();
    this.free = [];
    this.values.forEach((value, weight) => {
      if (weight === 0) return;
      if (value !== undefined && (weight <= MINUS_ONE || used(weight))) this.index.enter(value, weight);
      else {
        this.values[weight] = undefined;
        this.free.push(weight);
      }
    });
    this.memo.clear();
    this.matrices = new WeakMap();
    this.sweepAt = Math.max(FIRST_SWEEP, 3 * this.count);
  }

  value(weight: number): T {
    return this.values[weight] as T;
  }

  private remembered(x: number, y: number, operation: number): number {
    const known = this.memo.lookup(x, y, operation);
    if (known !== MISS) return known;
    this.tick(this.arithmetic.cost(this.value(x), this.value(y)));
    return this.memo.store(
      x,
      y,
      operation,
      this.intern(this.compute(this.value(x), this.value(y), operation)),
    );
  }

  private compute(x: T, y: T, operation: number): T {
    const { field } = this;
    if (operation === SUM) return field.add(x, y);
    if (operation === PRODUCT) return field.multiply(x, y);
    if (operation === CONJUGATE) return field.conjugate(x);
    const inverse = field.invert(x);
    this.canonical &&= inverse !== undefined;
    return inverse ?? this.arithmetic.roughInverse(x);
  }

  intern(value: T): number {
    if (this.field.isZero(value)) return 0;
    if (this.index.bytes > MAX_BYTES) throw new WeightOverflow('there are too many different amplitudes');
    const fresh = this.free.at(-1) ?? this.values.length;
    const weight = this.index.enter(value, fresh);
    if (weight !== fresh) return weight;
    this.free.pop();
    this.values[weight] = value;
    this.sizes[weight] = -1;
    if (16 * weight > this.memo.size && this.memo.size < MAX_MEMO) this.memo.resize(4 * this.memo.size);
    return weight;
  }
}

export function createWeights(exact: boolean, tick: (steps: number) => void): Weights {
  const weights = exact
    ? new Weights<Cyclotomic>(
        {
          field: EXACT,
          newIndex: () => new ExactIndex(),
          roughInverse: invertLeadingTerm,
          logMagnitude,
          cost: (x, y) => 100 + 10 * x.powers.length * (y.powers.length || x.powers.length),
        },
        tick,
      )
    : new Weights(
        {
          field: FLOATING,
          newIndex: () => new FloatingIndex(),
          roughInverse: () => FLOATING.one,
          logMagnitude: ({ re, im }) => Math.log(Math.hypot(re, im)),
          cost: () => 4,
        },
        tick,
      );
  return weights as unknown as Weights;
}
