import { isOutOfMemory } from '../base/allocate.js';
import { checkLimits } from './arguments.js';
import { Budget, type Limits } from '../base/budget.js';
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
    { timeout, maxMemory, signal, memoryInUse }: Limits,
  ) {
    this.roots = new Roots(noun);
    this.limits = { timeout, maxMemory, signal, memoryInUse };
    checkLimits(this.limits);
  }

  /** Runs one operation. It may be run again after a collection, so it must use only held edges. */
  run<T>(operation: (kernel: Kernel) => T): T {
    const { kernel } = this;
    kernel.store.budget = this.within(this.limits);
    kernel.store.budget.poll();
    const isClean = this.collectIfDue();
    try {
      return operation(kernel);
    } catch (error) {
      if (!isOutOfMemory(error) || !this.makeRoom(isClean)) throw error;
      return operation(kernel);
    }
  }

  /** Frees the nodes that no handle reaches. */
  collect(): void {
    this.kernel.collect(this.roots.edges());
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

  /** Says whether it collected. */
  protected collectIfDue(): boolean {
    const isDue = this.kernel.isCollectionDue;
    if (isDue) this.collect();
    return isDue;
  }

  /** Garbage must not count against the limit. Says whether a second try could fit. */
  protected makeRoom(isClean: boolean): boolean {
    if (!isClean) this.collect();
    return !isClean;
  }

  private within(limits: Limits): Budget {
    return this.budgets[this.budgets.length - 1].part(limits);
  }
}
