import type { Summand } from '../../../encode/weighted-sum.js';
import { AND, type Xag } from '../../../encode/xag.js';
import { combine, negation, Sum, union, variable, type Polynomial } from './polynomial.js';

/** A node with several uses stays a variable if it has more terms than this. Less would cut inside full adders. */
const MAX_SHARED_TERMS = 6;
/** A product with this many uses is the control of an operation, and stays a variable. */
const CONTROL_USES = 8;
/** The most pairs of terms to multiply for one definition. */
const MAX_PAIRS = 400;
/** A sum of partial products has about bits² terms. Far more means that the carries are not cancelling. */
const TERMS_PER_BIT_PAIR = 8;
const SPARE_TERMS = 4000;

export const termLimit = (bits: number): number => SPARE_TERMS + TERMS_PER_BIT_PAIR * bits ** 2;

/** Two edges that should be equal: one bit of two words. */
export type BitPair = readonly [number, number];

/**
 * Proves two words of a graph equal as numbers. It starts from their difference, Σ 2^i·(fᵢ − gᵢ) modulo 2^n,
 * and replaces the latest node by its definition until only inputs are left. Each adder's carries cancel on
 * the way, so the order and the grouping of additions do not matter.
 */
export class WordProver {
  /** Each node as a polynomial in the earlier nodes that stay variables. */
  private readonly definitions: Polynomial[] = [];
  private readonly staysVariable: Uint8Array;

  /**
   * @param roots Every edge that will be compared.
   * @param others Edges that will be summed too, but that say nothing of where the circuit's adders end.
   */
  constructor(
    private readonly xag: Xag,
    roots: readonly number[],
    others: readonly number[] = [],
  ) {
    const used = xag.cone([...roots, ...others]);
    const uses = new Int32Array(xag.size);
    for (let node = xag.inputCount + 1; node < xag.size; node++) {
      uses[xag.left[node] >> 1] += used[node];
      uses[xag.right[node] >> 1] += used[node];
    }
    for (const root of roots) uses[root >> 1]++;
    this.staysVariable = new Uint8Array(xag.size).fill(1, 1, xag.inputCount + 1);
    this.definitions[0] = [];
    for (let node = xag.inputCount + 1; node < xag.size; node++) {
      if (node % 256 === 0) xag.budget.poll();
      if (!used[node]) continue;
      const { length } = (this.definitions[node] = this.define(node));
      const isControl = xag.kind[node] === AND && uses[node] >= CONTROL_USES && length > 1;
      if (isControl || (uses[node] > 1 && length > MAX_SHARED_TERMS)) this.staysVariable[node] = 1;
    }
  }

  /** The pairs come least significant first. False means only that no proof was found. */
  provesEqual(word: readonly BitPair[]): boolean {
    const difference = word.flatMap(([f, g], bit): Summand[] => [
      [f, 1n << BigInt(bit)],
      [g, -1n << BigInt(bit)],
    ]);
    return this.inInputs(difference, word.length, termLimit(word.length))?.length === 0;
  }

  /** A sum modulo 2^bits as a polynomial in the input nodes; undefined if it passes `limit` terms on the way. */
  inInputs(summands: readonly Summand[], bits: number, limit: number): Polynomial | undefined {
    const { inputCount, budget } = this.xag;
    const byLatest = new Map<number, Sum>();
    let [size, added] = [0, 0];
    const add = (variables: readonly number[], amount: bigint): void => {
      const latest = variables[0] > inputCount ? variables[0] : 0;
      const sum = byLatest.get(latest) ?? new Sum(bits);
      byLatest.set(latest, sum);
      size -= sum.size;
      sum.add(variables, amount);
      size += sum.size;
      if (++added % 4096 === 0) budget.poll();
    };
    for (const [edge, weight] of summands)
      for (const term of this.valueOf(edge)) add(term.variables, weight * term.coefficient);
    for (let node = this.xag.size - 1; node > inputCount; node--) {
      for (const { variables, coefficient } of byLatest.get(node)?.polynomial ?? []) {
        size--;
        for (const term of this.definitions[node])
          add(union(variables, term.variables, 1), coefficient * term.coefficient);
        if (size > limit) return undefined;
      }
      byLatest.delete(node);
    }
    return byLatest.get(0)?.polynomial ?? [];
  }

  private valueOf(edge: number): Polynomial {
    const node = edge >> 1;
    const value = this.staysVariable[node] ? variable(node) : this.definitions[node];
    return edge & 1 ? negation(value) : value;
  }

  private define(node: number): Polynomial {
    const { left, right, kind } = this.xag;
    const [f, g] = [this.valueOf(left[node]), this.valueOf(right[node])];
    if (f.length * g.length <= MAX_PAIRS)
      return kind[node] === AND ? combine(f, g, 0n, 1n) : combine(f, g, 1n, -2n);
    this.staysVariable[(f.length > g.length ? left : right)[node] >> 1] = 1;
    return this.define(node);
  }
}
