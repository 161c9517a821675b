// The binary digits of a sum of Boolean functions with whole coefficients.
import { FALSE, TRUE, type BooleanAlgebra } from './algebra.js';

/** A function, and what it adds where it is true. */
export type Summand = readonly [edge: number, weight: bigint];

/**
 * For each of `bits` binary places, the items that add its weight, and whether they do so negated. The digits are
 * signed, so that subtracting costs no more than adding. `constant` is what remains to be added.
 */
export function inColumns<T>(
  summands: Iterable<readonly [T, bigint]>,
  bits: number,
  offset = 0n,
): { columns: { item: T; negated: 0 | 1 }[][]; constant: bigint } {
  const columns = Array.from({ length: bits }, (): { item: T; negated: 0 | 1 }[] => []);
  let constant = offset;
  for (const [item, weight] of summands) {
    let rest = BigInt.asIntN(bits, weight);
    for (let place = 0; place < bits && rest !== 0n; place++, rest >>= 1n) {
      if ((rest & 1n) === 0n) continue;
      // −x is ¬x − 1.
      const negated = rest & 2n && place + 1 < bits ? 1 : 0;
      columns[place].push({ item, negated });
      if (negated) [rest, constant] = [rest + 1n, constant - (1n << BigInt(place))];
    }
  }
  return { columns, constant };
}

/** Adds columns of bits with full adders, from the lowest place up. */
export class ColumnAdder {
  private carries: number[] = [];
  private rest: bigint;

  constructor(
    private readonly algebra: BooleanAlgebra,
    constant: bigint,
  ) {
    this.rest = constant;
  }

  /** The sum's next digit. */
  add(column: readonly number[]): number {
    const { algebra } = this;
    // In a fixed order, so that equal sums give equal graphs.
    const waiting = [...(this.rest & 1n ? [TRUE] : []), ...column.toSorted((f, g) => f - g), ...this.carries];
    this.rest >>= 1n;
    this.carries = [];
    for (let next = 0; next + 1 < waiting.length; next += 3) {
      const [a, b, c = FALSE] = waiting.slice(next, next + 3);
      const [ac, bc] = [algebra.xor(a, c), algebra.xor(b, c)];
      const carry = algebra.xor(algebra.and(ac, bc), c);
      if (carry !== FALSE) this.carries.push(carry);
      waiting.push(algebra.xor(ac, b));
    }
    return waiting.at(-1) ?? FALSE;
  }
}

/** The lowest `bits` digits of `offset` plus the summands. */
export function sumDigits(
  algebra: BooleanAlgebra,
  summands: Iterable<Summand>,
  bits: number,
  offset = 0n,
): number[] {
  const { columns, constant } = inColumns(summands, bits, offset);
  const adder = new ColumnAdder(algebra, constant);
  return columns.map((column) => adder.add(column.map(({ item, negated }) => item ^ negated)));
}
