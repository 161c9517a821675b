import { checkCount, checkLimits, show } from '../dd/arguments.js';
import { Budget, BudgetExceeded, type Limits } from '../dd/budget.js';
import { Roots } from '../dd/roots.js';
import { PiddKernel } from './kernel.js';
import type { Permutation } from './pidd.js';

/** What a manager and its handles share: the kernel, the roots, and the rules for running an operation. */
export class Workspace {
  readonly kernel = new PiddKernel();
  readonly roots = new Roots<number>('πDD');
  /** One for each {@link withLimits} that is running, the innermost last. */
  private readonly outer = [new Budget()];
  private readonly limits: Limits;

  constructor(
    readonly points: number,
    limits: Limits,
  ) {
    checkLimits(limits);
    this.limits = { ...limits };
  }

  /** Runs one operation under the limits. It is repeated after a collection if garbage was in its way. */
  run<T>(operation: (kernel: PiddKernel) => T): T {
    const { store } = this.kernel;
    store.budget = this.within(this.limits);
    store.budget.poll();
    for (let isClean = store.isCollectionDue; ; isClean = true) {
      if (isClean) this.collect();
      try {
        return operation(this.kernel);
      } catch (error) {
        if (isClean || !(error instanceof BudgetExceeded && error.resource === 'memory')) throw error;
      }
    }
  }

  collect(): void {
    this.kernel.store.collect(this.roots.edges());
  }

  withLimits<T>(limits: Limits, work: () => T): T {
    checkLimits(limits);
    this.outer.push(this.within(limits));
    try {
      return work();
    } finally {
      this.outer.pop();
    }
  }

  checkPoint(point: number): void {
    checkCount('a point', point, this.points - 1);
  }

  checkPermutation(permutation: Permutation): void {
    if (permutation?.length !== this.points) {
      throw new RangeError(
        `a permutation needs ${this.points} images, got ${permutation?.length ?? show(permutation)}`,
      );
    }
    const taken = new Uint8Array(this.points);
    for (let point = 0; point < this.points; point++) {
      this.checkPoint(permutation[point]);
      if (taken[permutation[point]]++)
        throw new RangeError(`a permutation has the image ${permutation[point]} twice`);
    }
  }

  private within(limits: Limits): Budget {
    return this.outer[this.outer.length - 1].part(limits);
  }
}
