import { checkSampling } from '../dd/arguments.js';
import { randomBelow } from '../base/random-bigint.js';
import { Random } from '../base/random.js';
import { EMPTY, type PiddKernel } from './kernel.js';
import { countMembers, memberAt, membersOf } from './members.js';
import { listNodes, type PiddNodeList } from './node-list.js';
import type { Permutation, Pidd } from './pidd.js';
import type { Workspace } from './workspace.js';

/** Checks arguments, and leaves the work to the kernel. */
export class PiddHandle implements Pidd {
  readonly #space: Workspace;

  constructor(space: Workspace, set: number) {
    this.#space = space;
    space.roots.hold(this, set);
  }

  get isEmpty(): boolean {
    return this.#setOf(this) === EMPTY;
  }

  equals(other: Pidd): boolean {
    return this.#setOf(this) === this.#setOf(other);
  }

  has(permutation: Permutation): boolean {
    this.#space.checkPermutation(permutation);
    return this.#space.kernel.has(this.#setOf(this), permutation);
  }

  union(other: Pidd): Pidd {
    return this.#derive((kernel, set) => kernel.union(set, this.#setOf(other)));
  }

  intersection(other: Pidd): Pidd {
    return this.#derive((kernel, set) => kernel.intersection(set, this.#setOf(other)));
  }

  difference(other: Pidd): Pidd {
    return this.#derive((kernel, set) => kernel.difference(set, this.#setOf(other)));
  }

  product(other: Pidd): Pidd {
    return this.#derive((kernel, set) => kernel.product(set, this.#setOf(other)));
  }

  inverse(): Pidd {
    return this.#derive((kernel, set) => kernel.inverse(set));
  }

  swap(x: number, y: number): Pidd {
    this.#space.checkPoint(x);
    this.#space.checkPoint(y);
    return this.#derive((kernel, set) => (x === y ? set : kernel.swap(set, x, y)));
  }

  count(): bigint {
    return this.#read((list, tick) => countMembers(list, tick)[list.roots[0]]);
  }

  members(): IterableIterator<number[]> {
    return this.#read((list) => copies(membersOf(list, this.#space.points)));
  }

  sample(count: number, { seed = 1 }: { readonly seed?: number } = {}): number[][] {
    checkSampling(count, seed);
    return this.#read((list, tick) => {
      const { points, kernel } = this.#space;
      const counts = countMembers(list, tick);
      const total = counts[list.roots[0]];
      const random = new Random(seed);
      return Array.from({ length: total === 0n ? 0 : count }, () => {
        kernel.store.tick(points + 1);
        return [...memberAt(list, counts, randomBelow(total, random), points)];
      });
    });
  }

  nodeCount(): number {
    return this.#read((list) => list.xs.length);
  }

  copy(): Pidd {
    return new PiddHandle(this.#space, this.#setOf(this));
  }

  release(): void {
    this.#space.roots.release(this);
  }

  #setOf(handle: Pidd): number {
    return this.#space.roots.edgeOf(handle);
  }

  #derive(operation: (kernel: PiddKernel, set: number) => number): Pidd {
    return new PiddHandle(
      this.#space,
      this.#space.run((kernel) => operation(kernel, this.#setOf(this))),
    );
  }

  #read<T>(reader: (list: PiddNodeList, tick: () => void) => T): T {
    return this.#space.run((kernel) =>
      reader(listNodes(kernel, [this.#setOf(this)]), () => kernel.store.tick()),
    );
  }
}

function* copies(members: Iterable<Int32Array>): Generator<number[]> {
  for (const member of members) yield [...member];
}
