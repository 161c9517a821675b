import { cyclotomicKey, type Cyclotomic } from '../numbers/cyclotomic.js';
import { squaredMagnitude, type ComplexParts } from '../numbers/field.js';
import { checkRange } from '../numbers/floating.js';
import { ROUNDING } from '../numbers/tolerances.js';

/** Finds the number under which a value was interned. */
export interface WeightIndex<T> {
  /** An estimate of what the indexed values take in the JavaScript heap. */
  readonly bytes: number;
  /** The number of an equal value; without one, `value` is entered as `fresh`. */
  enter(value: T, fresh: number): number;
}

export class ExactIndex implements WeightIndex<Cyclotomic> {
  bytes = 0;
  private readonly numbers = new Map<string, number>();

  enter(value: Cyclotomic, fresh: number): number {
    const key = cyclotomicKey(value);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, fresh);
    this.bytes += 400 + 64 * value.powers.length + 4 * key.length;
    return fresh;
  }
}

interface Entry {
  readonly value: ComplexParts;
  readonly number: number;
  readonly next: Entry | undefined;
}

/** Much wider than the rounding, so that a second cell is seldom searched. */
const CELL = 64 * ROUNDING;

/** Values within {@link ROUNDING} of each other, relative to their size, get one number. */
export class FloatingIndex implements WeightIndex<ComplexParts> {
  bytes = 0;
  private readonly cells = new Map<number, Entry>();

  enter(value: ComplexParts, fresh: number): number {
    checkRange(value);
    const size = Math.sqrt(squaredMagnitude(value));
    // Close values are close on this line; the odd factors keep roots of unity apart.
    const place = Math.log(size) + (0.7548776662 * value.re + 0.569840291 * value.im) / size;
    for (let cell = cellOf(place - 3 * ROUNDING); cell <= cellOf(place + 3 * ROUNDING); cell++) {
      for (let entry = this.cells.get(cell | 0); entry; entry = entry.next) {
        const distance = Math.abs(entry.value.re - value.re) + Math.abs(entry.value.im - value.im);
        if (distance <= ROUNDING * size) return entry.number;
      }
    }
    const key = cellOf(place) | 0;
    this.cells.set(key, { value, number: fresh, next: this.cells.get(key) });
    this.bytes += 200;
    return fresh;
  }
}

function cellOf(place: number): number {
  return Math.floor(place / CELL);
}
