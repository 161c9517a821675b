import { isOutOfMemory } from './allocate.js';
import { checkLimits } from './arguments.js';
import { Budget, type Limits } from './budget.js';
import { Roots } from './roots.js';

/** What a session needs of a package's kernel. */
export interface Collectable {
  readonly store: { budget: Budget };
  readonly isCollectionDue: boolean;
  collect(roots: number[]): void;
}

/** A kernel behind a public manager: the roots of its handles, and the limits on its operations. */
export class Session<Kernel extends Collectable> {
  readonly roots: Roots<number>;
  private readonly limits: Limits;
  /** Innermost last. */
  private readonly budgets = [new Budget()];

  /** `noun` names a handle in messages. */
  constructor(
    readonly kernel: Kernel,
    noun: string,
    limits: Limits,
  ) {
    checkLimits(limits);
    this.roots = new Roots(noun);
    this.limits = { ...limits };
  }

  /** Runs one operation. It may be run again after a collection, so it must use only held edges. */
  run<T>(operation: (kernel: Kernel) => T): T {
    const { kernel } = this;
    kernel.store.budget = this.within(this.limits);
    kernel.store.budget.poll();
    if (!kernel.isCollectionDue) {
      try {
        return operation(kernel);
      } catch (error) {
        // Garbage must not count against the limit.
        if (!isOutOfMemory(error)) throw error;
      }
    }
    kernel.collect(this.roots.edges());
    return operation(kernel);
  }

  withLimits<T>(limits: Limits, work: () => T): T {
    checkLimits(limits);
    this.budgets.push(this.within(limits));
    try {
      return work();
    } finally {
      this.budgets.pop();
    }
  }

  private within(limits: Limits): Budget {
    return this.budgets[this.budgets.length - 1].part(limits);
  }
}
