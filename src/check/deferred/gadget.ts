// A few steps on a few wires, of which some start at 0, worked out on every value of the others.
import { range } from '../../base/range.js';
import { squaredMagnitude, type Field } from '../../numbers/field.js';
import { rotationMatrix } from '../../numbers/gate-matrices.js';
import { GRID, WRONG_AMPLITUDE } from '../../numbers/tolerances.js';
import { NOT, unitary, type Operation, type Unitary } from '../../numbers/unitary.js';

/** A step on the wires of a gadget, which are numbered as they join. Sets of them are bit masks. */
export interface LocalStep {
  readonly target: number;
  /** The wires that control it, and those of them that must be 1. */
  readonly tested: number;
  readonly ones: number;
  readonly operation: Unitary;
}

/** Toffoli and phase gates that do what a gadget does. */
export interface Replacement {
  readonly steps: readonly {
    readonly controls: readonly number[];
    readonly target: number;
    readonly operation: Operation;
  }[];
  /** For each wire of the gadget, the one that has its value after those steps. */
  readonly carriers: readonly number[];
  /** The wires that the gadget leaves in a state of their own, and whose carriers stay 0. */
  readonly loose: number;
  /** The other wires that end at 0 on every input. */
  readonly zeros: number;
}

const membersOf = (mask: number): number[] => range(32 - Math.clz32(mask)).filter((k) => (mask >> k) & 1);

/** The coefficient of each monomial, from the values on all inputs. */
function coefficients(values: readonly number[]): number[] {
  const table = [...values];
  for (let bit = 1; bit < table.length; bit <<= 1)
    for (let x = 0; x < table.length; x++)
      if (x & bit) table[x] = (((table[x] - table[x ^ bit]) % 2) + 2) % 2;
  return table;
}

export class Gadget<T> {
  /**
   * @param data The wires that do not start at 0. The k-th has bit k of a column's index.
   * @param columns The amplitudes that are not 0, for each input.
   */
  constructor(
    private readonly field: Field<T>,
    readonly width = 0,
    readonly data: readonly number[] = [],
    private readonly columns: readonly Map<number, T>[] = [new Map([[0, field.one]])],
  ) {}

  get size(): number {
    return this.columns.length * this.columns[0].size;
  }

  /** With more wires. @param zeros The wires that start at 0. */
  widened(width: number, zeros: number): Gadget<T> {
    let { data, columns } = this;
    for (let wire = this.width; wire < width; wire++) {
      if ((zeros >> wire) & 1) continue;
      const set = (column: Map<number, T>): Map<number, T> =>
        new Map([...column].map(([row, value]) => [row | (1 << wire), value]));
      [data, columns] = [
        [...data, wire],
        [...columns, ...columns.map(set)],
      ];
    }
    return new Gadget(this.field, width, data, columns);
  }

  after({ target, tested, ones, operation }: LocalStep): Gadget<T> {
    const { field } = this;
    const matrix = rotationMatrix(field, operation);
    const columns = this.columns.map((column) => {
      const next = new Map<number, T>();
      for (const [row, value] of column) {
        if ((row & tested) !== ones) {
          next.set(row, value);
          continue;
        }
        const from = (row >> target) & 1;
        for (let to = 0; to < 2; to++) {
          if (field.isZero(matrix[2 * to + from])) continue;
          const key = row ^ ((from ^ to) << target);
          const sum = field.add(next.get(key) ?? field.zero, field.multiply(matrix[2 * to + from], value));
          if (field.isZero(sum)) next.delete(key);
          else next.set(key, sum);
        }
      }
      return next;
    });
    return new Gadget(field, this.width, this.data, columns);
  }

  /**
   * Gates for the gadget, if it takes basis states to basis states beside wires that do not depend on the input.
   * @param spent The wires that are hidden or measured, and that no later step touches.
   * @param results Those of them that are measured. They may be left only as fair coins.
   */
  replacement(spent: number, results: number): Replacement | undefined {
    const rows = this.columns.map((column) => column.keys().next().value as number);
    let loose = 0;
    this.columns.forEach((column, x) => column.forEach((_, row) => (loose |= row ^ rows[x])));
    if (loose & ~spent || (loose & results && !this.isUniformOn(loose))) return undefined;
    const images = rows.map((row) => row & ~loose);
    const phases = this.phases(images, loose);
    return phases && this.gatesFor(images, phases, loose);
  }

  /** Whether these wires tell something of the input, which then no later step can restore (Knill and Laflamme). */
  leaksInto(hidden: number): boolean {
    const { field, columns } = this;
    const overlap = (
      x: Map<number, T>,
      y: Map<number, T>,
      sums = new Map<number, T>(),
      sign = field.one,
    ): Map<number, T> => {
      for (const [row, value] of x) {
        for (const [other, partner] of y) {
          if ((row ^ other) & ~hidden) continue;
          const key = ((row & hidden) << this.width) | (other & hidden);
          const product = field.multiply(sign, field.multiply(value, field.conjugate(partner)));
          sums.set(key, field.add(sums.get(key) ?? field.zero, product));
        }
      }
      return sums;
    };
    const shows = (sums: Map<number, T>): boolean =>
      [...sums.values()].some((sum) => squaredMagnitude(field.approximate(sum)) > WRONG_AMPLITUDE ** 2);
    return columns.some(
      (x, index) =>
        columns.slice(0, index).some((y) => shows(overlap(x, y))) ||
        (index > 0 && shows(overlap(x, x, overlap(columns[0], columns[0]), field.negate(field.one)))),
    );
  }

  private isSame(x: T, y: T): boolean {
    return this.field.isZero(this.field.add(x, this.field.negate(y)));
  }

  private isUniformOn(wires: number): boolean {
    const sizes = [...this.columns[0].values()].map((value) =>
      this.field.multiply(value, this.field.conjugate(value)),
    );
    return (
      sizes.length === 2 ** membersOf(wires).length && sizes.every((size) => this.isSame(size, sizes[0]))
    );
  }

  /** For each input, the angle by which the state of the loose wires is turned from that on the first. */
  private phases(images: readonly number[], loose: number): number[] | undefined {
    const { field, columns } = this;
    const first = [...columns[0]];
    const angles: number[] = [];
    for (const [x, column] of columns.entries()) {
      const values = first.map(([row]) => column.get(images[x] | (row & loose)) ?? field.zero);
      const { re, im } = field.approximate(field.multiply(values[0], field.conjugate(first[0][1])));
      const angle = Math.round((Math.atan2(im, re) / Math.PI) * GRID) / GRID;
      const fits = (value: T, k: number): boolean =>
        this.isSame(value, field.multiply(field.root(angle), first[k][1]));
      if (column.size !== first.length || !values.every(fits)) return undefined;
      angles.push(angle);
    }
    return angles;
  }

  /** Each input must go on in some wire: as it is, or added to a function of those that go on as they are. */
  private gatesFor(
    images: readonly number[],
    phases: readonly number[],
    loose: number,
  ): Replacement | undefined {
    const { data } = this;
    const wires = range(this.width);
    const monomialsOf = (wire: number, input = 0): number[] =>
      coefficients(images.map((image, x) => ((image >> wire) & 1) ^ Number((x & input) !== 0))).flatMap(
        (odd, monomial) => (odd ? [monomial] : []),
      );
    const wiresOf = (monomial: number): number[] => membersOf(monomial).map((k) => data[k]);
    const flips = (target: number, monomials: number[]): Replacement['steps'] =>
      monomials.map((monomial) => ({ controls: wiresOf(monomial), target, operation: NOT }));
    const carriers = wires.map(() => -1);
    let placed = 0;
    /** Places the inputs whose change reads only `readable`, and gives the steps for those changes. */
    const place = (readable: number): Replacement['steps'] =>
      data.flatMap((own, k) => {
        const fits = (wire: number): boolean =>
          carriers[wire] < 0 &&
          !((loose >> wire) & 1) &&
          monomialsOf(wire, 1 << k).every((each) => !(each & ~readable));
        const wire = (placed >> k) & 1 ? undefined : [own, ...wires].find(fits);
        if (wire === undefined) return [];
        carriers[wire] = own;
        placed |= 1 << k;
        return flips(own, monomialsOf(wire, 1 << k));
      });
    const negations = place(0);
    const changes = place(placed);
    if (placed !== images.length - 1) return undefined;
    const spare = wires.filter((wire) => !data.includes(wire));
    const computed = wires.flatMap((wire) => {
      if (carriers[wire] >= 0) return [];
      carriers[wire] = spare.shift() as number;
      return flips(carriers[wire], monomialsOf(wire));
    });
    const turns = coefficients(phases).flatMap((angle, monomial) => {
      const controls = wiresOf(monomial);
      const target = controls.pop();
      return angle === 0 || target === undefined
        ? []
        : [{ controls, target, operation: unitary(0, 0, angle > 1 ? angle - 2 : angle) }];
    });
    const zeros = ((1 << this.width) - 1) & ~images.reduce((all, image) => all | image, loose);
    return { steps: [...turns, ...computed, ...changes, ...negations], carriers, loose, zeros };
  }
}
