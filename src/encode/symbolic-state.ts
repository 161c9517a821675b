import type { Steps } from '../circuit/steps.js';
import { NOT, V, V_DAGGER } from '../numbers/unitary.js';
import { andAll, FALSE, or, type BooleanAlgebra } from './algebra.js';

/**
 * Each line's value as a function in some algebra, in four-valued logic: a line in the state V^k·|0⟩
 * holds k modulo 4 as two bits. Without V gates, `halves` and `entangled` stay FALSE and cost nothing.
 */
export class SymbolicState {
  /** All the functions below in one array: the roots to hand to a collector. */
  readonly edges: Int32Array;
  readonly values: Int32Array;
  /** Where a line is halfway between 0 and 1. */
  readonly halves: Int32Array;
  private readonly factors: number[] = [];

  /** @param start Each line's Boolean value before the first step. */
  constructor(
    private readonly algebra: BooleanAlgebra,
    start: ArrayLike<number>,
  ) {
    const lines = start.length;
    this.edges = new Int32Array(2 * lines + 1);
    this.values = this.edges.subarray(0, lines);
    this.halves = this.edges.subarray(lines, 2 * lines);
    this.values.set(start);
  }

  /** Where some control was halfway. There the other functions mean nothing. */
  get entangled(): number {
    return this.edges[this.edges.length - 1];
  }

  set entangled(where: number) {
    this.edges[this.edges.length - 1] = where;
  }

  run(steps: Steps): this {
    for (let step = 0; step < steps.count; step++) this.apply(steps, step);
    return this;
  }

  /** Applies a NOT, V or V+ step. Returns where the step fired. */
  apply(steps: Steps, step: number): number {
    const { algebra, values, halves, factors } = this;
    factors.length = 0;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++) {
      const line = steps.controls[c] >> 1;
      if (halves[line] !== FALSE) {
        this.entangled = or(algebra, this.entangled, halves[line]);
        halves[line] = FALSE;
      }
      factors.push(values[line] ^ (steps.controls[c] & 1));
    }
    const fires = this.product(factors);
    const target = steps.target[step];
    const operation = steps.operation[step];
    if (operation === NOT) {
      values[target] = algebra.xor(values[target], fires);
      return fires;
    }
    if (operation > V_DAGGER) throw new RangeError('four-valued logic takes NOT, V and V+ only');
    // Adding 1 carries out of a set low bit; subtracting 1 borrows from a clear one.
    const borrows = operation === V ? 0 : 1;
    values[target] = algebra.xor(values[target], algebra.and(fires, halves[target] ^ borrows));
    halves[target] = algebra.xor(halves[target], fires);
    return fires;
  }

  /** The product of a step's controls. */
  protected product(factors: number[]): number {
    return andAll(this.algebra, factors);
  }
}
