import { isOutOfMemory } from '../dd/allocate.js';
import { checkLimits } from '../dd/arguments.js';
import { Budget, type Limits } from '../dd/budget.js';
import { Roots } from '../dd/roots.js';
import type { BddKernel } from './kernel.js';

/** What a manager and its handles share: the kernel, the roots, and the rules for running an operation. */
export class Workspace {
  readonly roots = new Roots<number>('BDD');
  private readonly limits: Limits;
  /** The budget of the innermost {@link withLimits}. */
  private outer = new Budget();

  constructor(
    readonly kernel: BddKernel,
    { timeout, maxMemory, signal, memoryInUse }: Limits,
  ) {
    this.limits = { timeout, maxMemory, signal, memoryInUse };
    checkLimits(this.limits);
  }

  /**
   * Runs one operation under the limits, after a collection if one is due. So that it can be repeated,
   * `operation` reads its edges from handles and changes nothing but the kernel.
   */
  run<T>(operation: (kernel: BddKernel) => T): T {
    const { kernel, roots } = this;
    kernel.budget = this.outer.part(this.limits);
    kernel.budget.poll();
    const isClean = kernel.collectIfDue(() => roots.edges());
    try {
      return operation(kernel);
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      // Garbage must not count against the limit, and under a better order the result may fit.
      if (kernel.autoSift) kernel.sift(roots.edges());
      else if (isClean) throw error;
      else kernel.collect(roots.edges());
      return operation(kernel);
    }
  }

  withLimits<T>(limits: Limits, work: () => T): T {
    checkLimits(limits);
    const { outer } = this;
    this.outer = outer.part(limits);
    try {
      return work();
    } finally {
      this.outer = outer;
    }
  }
}
