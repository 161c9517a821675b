// Reading Reed–Muller polynomials as lists of products.
import type { AnfKernel } from '../../anf/kernel.js';
import { FALSE, TRUE } from '../../encode/algebra.js';

/** Literals, each `variable << 1`, plus 1 if it is negated. None is the constant 1. */
export type Product = readonly number[];

/** How a function is split: parts that sum to it once each is multiplied by its literal, if it has one. */
type Expansion = readonly (readonly [part: number, literal?: number])[];

/** The ways to split a polynomial on its top variable. */
export type Expansions = (kernel: AnfKernel, f: number) => Expansion[];

/** Gives the Reed–Muller form itself. */
export const positiveOnly: Expansions = (kernel, f) => [
  [[kernel.low(f)], [kernel.high(f), kernel.topVariable(f) << 1]],
];

/** Positive Davio, negative Davio and Shannon. A single product of any polarities stays one. */
export const anyPolarity: Expansions = (kernel, f) => {
  const [atZero, change, literal] = [kernel.low(f), kernel.high(f), kernel.topVariable(f) << 1];
  const atOne = kernel.xor(atZero, change);
  return [
    ...positiveOnly(kernel, f),
    [[atOne], [change, literal ^ 1]],
    [
      [atZero, literal ^ 1],
      [atOne, literal],
    ],
  ];
};

/** Writes polynomials as sums modulo 2 of products, taking at each node the expansion with the fewest. */
export class Esop {
  private readonly chosen = new Map<number, { expansion: Expansion; count: bigint }>([
    [FALSE, { expansion: [], count: 0n }],
    [TRUE, { expansion: [], count: 1n }],
  ]);

  constructor(
    private readonly kernel: AnfKernel,
    private readonly expansions: Expansions,
  ) {}

  count(root: number): bigint {
    const { chosen, kernel } = this;
    const countOf = (f: number): bigint => chosen.get(f)?.count ?? 0n;
    for (const stack = [root]; stack.length > 0;) {
      kernel.store.tick();
      const f = stack[stack.length - 1];
      const ways = chosen.has(f) ? [] : this.expansions(kernel, f);
      const unknown = ways.flat().filter(([part]) => !chosen.has(part));
      if (unknown.length > 0) {
        stack.push(unknown[0][0]);
        continue;
      }
      for (const expansion of ways) {
        const count = expansion.reduce((sum, [part]) => sum + countOf(part), 0n);
        if (!chosen.has(f) || count < countOf(f)) chosen.set(f, { expansion, count });
      }
      stack.pop();
    }
    return countOf(root);
  }

  /** The first `limit` products. */
  products(root: number, limit: number): Product[] {
    this.count(root);
    const products: Product[] = [];
    const stack: [number, Product][] = [[root, []]];
    for (let top = stack.pop(); top && products.length < limit; top = stack.pop()) {
      this.kernel.store.tick();
      const [f, literals] = top;
      if (f === TRUE) products.push(literals);
      for (const [part, literal] of this.chosen.get(f)?.expansion.toReversed() ?? []) {
        stack.push([part, literal === undefined ? literals : [...literals, literal]]);
      }
    }
    return products;
  }
}
