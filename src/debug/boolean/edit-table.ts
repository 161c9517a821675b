import { EMPTY, type PiddKernel } from '../../pidd/kernel.js';
import { compose, invert } from '../../pidd/permutation.js';
import { isGap } from '../site.js';
import type { EditPermutations, PlacedEdit } from './edit-permutations.js';

/**
 * The table of the dynamic programme: the permutations that a number of edits reach from `origin`, using
 * the positions up to a given one. A `backward` table takes the positions from the end, and undoes edits.
 */
export class EditTable {
  /** By number of edits, then by distance from the table's own end of the circuit. Filled on demand. */
  private readonly rows: number[][] = [];
  private readonly start: number;

  /** @param allRoots Every set that a collection of the kernel must keep. */
  constructor(
    private readonly kernel: PiddKernel,
    private readonly edits: EditPermutations,
    private readonly origin: Int32Array,
    private readonly backward: boolean,
    private readonly allRoots: () => number[],
  ) {
    this.start = kernel.singleton(origin);
  }

  get roots(): number[] {
    return [this.start, ...this.rows.flat()];
  }

  /** The last position, in this table's direction, of an edit that comes before one at `position`. */
  before(position: number): number {
    return isGap(position) ? position : position + (this.backward ? 1 : -1);
  }

  /** What `count` edits reach with none beyond `position`. */
  reached(count: number, position: number): number {
    if (count === 0) return this.start;
    const row = (this.rows[count] ??= []);
    while (row.length <= this.distance(position)) {
      const added = this.endingAt(count, this.distance(row.length));
      row.push(this.kernel.union(row.at(-1) ?? EMPTY, added));
    }
    return row[this.distance(position)];
  }

  /** What `count` edits reach with the last one at `position`. Only the tables' own sets outlive the call. */
  endingAt(count: number, position: number): number {
    const { kernel } = this;
    const earlier = this.reached(count - 1, this.before(position));
    if (kernel.isCollectionDue) kernel.collect(this.allRoots());
    const steps = this.edits
      .at(position)
      .map(({ permutation }) => (this.backward ? invert(permutation) : permutation));
    // The origin is one permutation, which is cheaper to multiply by hand.
    if (count === 1)
      return kernel.unionAll(steps.map((step) => kernel.singleton(compose(this.origin, step))));
    return kernel.product(earlier, kernel.unionAll(steps.map((step) => kernel.singleton(step))));
  }

  /** Every list of `count` edits, none beyond `position`, that reaches `member`. */
  *walkBack(member: Int32Array, count: number, position: number): Generator<PlacedEdit[]> {
    if (count === 0) return yield [];
    for (let distance = this.distance(position); distance >= 0; distance--) {
      if (!this.kernel.has(this.rows[count][distance], member)) return;
      yield* this.walkBackFrom(member, count, this.distance(distance));
    }
  }

  /** Those of them whose last edit is at `position`. */
  *walkBackFrom(member: Int32Array, count: number, position: number): Generator<PlacedEdit[]> {
    const earlier = this.reached(count - 1, this.before(position));
    this.kernel.store.budget.poll();
    for (const edit of this.edits.at(position)) {
      const { permutation } = edit;
      // After the first edit the member is known outright, and one point rules out most edits.
      const [from, to] = this.backward ? [member, this.origin] : [this.origin, member];
      if (count === 1 && !from.every((point, i) => permutation[point] === to[i])) continue;
      const previous = compose(member, this.backward ? permutation : invert(permutation));
      if (!this.kernel.has(earlier, previous)) continue;
      for (const list of this.walkBack(previous, count - 1, this.before(position))) yield [...list, edit];
    }
  }

  /** Positions and distances map to each other the same way. */
  private distance(position: number): number {
    return this.backward ? this.edits.positions - 1 - position : position;
  }
}
