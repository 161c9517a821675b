import { AnfKernel } from '../../../anf/kernel.js';
import { FALSE, TRUE } from '../../../encode/algebra.js';
import { AND, type Xag } from '../../../encode/xag.js';
import { SAMPLE_WORDS, SampledGraph } from '../../../encode/graph-simulation.js';

/** Node n is the variable `LAST_LEVEL - n`, which puts the latest node on top of a polynomial. */
const LAST_LEVEL = 2 ** 29;
/** Raising these proves rewritings that reach further, and makes every false candidate dearer. */
const MAX_SUBSTITUTIONS = 600;
const MAX_NEW_NODES = 4000;
/** Each failure in a row allows the next proof a little less, down to this. */
const LEAST_SUBSTITUTIONS = 12;

/**
 * Proves two nodes equal without a solver. It replaces the latest node in their sum by that node's
 * definition, again and again; if they differ by a local rewriting, everything soon cancels.
 */
export class LocalProver {
  private readonly kernel: AnfKernel;
  private readonly graph: SampledGraph;
  private readonly samples = new Map<number, number>();
  private substitutions = MAX_SUBSTITUTIONS;
  private stepsLeft = 0;
  private nodeLimit = 0;

  constructor(private readonly xag: Xag) {
    this.kernel = new AnfKernel({ budget: xag.budget });
    this.graph = new SampledGraph(xag);
  }

  /** False means only that no short proof was found. */
  provesEqual(f: number, g: number): boolean {
    // The product of many nodes looks zero without being so, and then the samples mislead.
    const proved = this.cancels(f, g, true) || this.cancels(f, g, false);
    this.substitutions = proved ? MAX_SUBSTITUTIONS : Math.max(LEAST_SUBSTITUTIONS, 0.9 * this.substitutions);
    return proved;
  }

  private cancels(f: number, g: number, guided: boolean): boolean {
    const { kernel } = this;
    kernel.collectIfDue(() => []);
    this.samples.clear();
    this.stepsLeft = this.substitutions;
    this.nodeLimit = kernel.store.nodes.count + MAX_NEW_NODES;
    return this.vanishes(kernel.xor(this.polynomial(f), this.polynomial(g)), guided);
  }

  /** Whether a polynomial in the nodes is shown to be zero before the allowance is used up. */
  private vanishes(start: number, guided: boolean): boolean {
    const { kernel, xag } = this;
    let sum = start;
    while (sum > TRUE && this.stepsLeft-- > 0 && kernel.store.nodes.count < this.nodeLimit) {
      const node = LAST_LEVEL - kernel.topVariable(sum);
      const factor = kernel.high(sum);
      // A node whose factor is zero does not matter, and its whole history need not be expanded.
      if (guided && this.looksZero(factor) && this.vanishes(factor, guided)) sum = kernel.low(sum);
      else if (node <= xag.inputCount) return false;
      else {
        const left = this.polynomial(xag.left[node]);
        const right = this.polynomial(xag.right[node]);
        const definition = xag.kind[node] === AND ? kernel.and(left, right) : kernel.xor(left, right);
        sum = kernel.xor(kernel.low(sum), kernel.and(definition, factor));
      }
    }
    return sum === FALSE;
  }

  private looksZero(sum: number): boolean {
    for (let word = 0; word < SAMPLE_WORDS; word++) if (this.sample(sum, word) !== 0) return false;
    return true;
  }

  private sample(sum: number, word: number): number {
    if (sum <= TRUE) return -sum;
    const { kernel } = this;
    let value = this.samples.get(SAMPLE_WORDS * sum + word);
    if (value === undefined) {
      const top = this.graph.valueOf(LAST_LEVEL - kernel.topVariable(sum), word);
      value = this.sample(kernel.low(sum), word) ^ (top & this.sample(kernel.high(sum), word));
      this.samples.set(SAMPLE_WORDS * sum + word, value);
    }
    return value;
  }

  private polynomial(edge: number): number {
    return edge <= TRUE ? edge : this.kernel.variable(LAST_LEVEL - (edge >> 1)) ^ (edge & 1);
  }
}
