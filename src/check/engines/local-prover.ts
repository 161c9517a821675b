import { AnfKernel } from '../../anf/kernel.js';
import { FALSE, TRUE } from '../../encode/algebra.js';
import { AND, type Xag } from '../../encode/xag.js';

/** Node n is the variable `LAST_LEVEL - n`, which puts the latest node on top of a polynomial. */
const LAST_LEVEL = 2 ** 29;
/** Raising these proves rewritings that reach further, and makes every false candidate dearer. */
const MAX_SUBSTITUTIONS = 200;
const MAX_NEW_NODES = 4000;
/** Each failure in a row allows the next proof a little less, down to this. */
const LEAST_SUBSTITUTIONS = 12;

/**
 * Proves two nodes equal without a solver. It replaces the latest node in their sum by that node's
 * definition, again and again; if they differ by a local rewriting, everything soon cancels.
 */
export class LocalProver {
  private readonly kernel: AnfKernel;
  private substitutions = MAX_SUBSTITUTIONS;

  constructor(private readonly xag: Xag) {
    this.kernel = new AnfKernel({ budget: xag.budget });
  }

  /** False means only that no short proof was found. */
  provesEqual(f: number, g: number): boolean {
    const proved = this.cancels(f, g);
    this.substitutions = proved ? MAX_SUBSTITUTIONS : Math.max(LEAST_SUBSTITUTIONS, 0.9 * this.substitutions);
    return proved;
  }

  private cancels(f: number, g: number): boolean {
    const { kernel, xag } = this;
    kernel.collectIfDue(() => []);
    const { nodes } = kernel.store;
    const limit = nodes.count + MAX_NEW_NODES;
    let sum = kernel.xor(this.polynomial(f), this.polynomial(g));
    for (let round = 0; sum > TRUE && round < this.substitutions && nodes.count < limit; round++) {
      const node = LAST_LEVEL - kernel.topVariable(sum);
      if (node <= xag.inputCount) return false;
      const left = this.polynomial(xag.left[node]);
      const right = this.polynomial(xag.right[node]);
      const definition = xag.kind[node] === AND ? kernel.and(left, right) : kernel.xor(left, right);
      sum = kernel.xor(kernel.low(sum), kernel.and(definition, kernel.high(sum)));
    }
    return sum === FALSE;
  }

  private polynomial(edge: number): number {
    return edge <= TRUE ? edge : this.kernel.variable(LAST_LEVEL - (edge >> 1)) ^ (edge & 1);
  }
}
