// Pseudo-Kronecker expressions. A function is the sum modulo 2 of any two of its cofactors and their
// difference, each under a literal, and takes the two with the fewest products.
import { FALSE, TRUE } from './algebra.js';

/** The functions of a BDD or an ANF kernel, as the expansion sees them. */
export interface Splitter {
  topVariable(f: number): number;
  /** On the top variable. With no `atOne` only positive Davio is left, which gives the Reed–Muller form. */
  split(f: number): readonly [atZero: number, difference: number, atOne?: number];
  /** Called for each piece of work, with the number of functions counted so far. It may throw. */
  tick(counted: number): void;
}

/** Parts that sum to a function once each is multiplied by its literal, if it has one. */
type Expansion = readonly (readonly [part: number, literal?: number])[];

/** The smallest expressions under the kernel's variable order. A product of any polarities stays one. */
export class Kronecker {
  private readonly counts = new Map([
    [FALSE, 0n],
    [TRUE, 1n],
  ]);

  constructor(private readonly splitter: Splitter) {}

  /** The number of products. */
  count(root: number): bigint {
    const { counts, splitter } = this;
    if (counts.has(root)) return counts.get(root) as bigint;
    for (const stack = [{ f: root, parts: splitter.split(root) }]; stack.length > 0;) {
      splitter.tick(counts.size);
      const { f, parts } = stack[stack.length - 1];
      const open = parts.find((part) => !counts.has(part as number));
      if (open === undefined) {
        const [[first], [second]] = this.cheapest(f, parts);
        counts.set(f, this.count(first) + this.count(second));
        stack.pop();
      } else stack.push({ f: open, parts: splitter.split(open) });
    }
    return this.count(root);
  }

  /** The first `limit` products, made from `one` by `times`. A literal is `variable << 1`, plus 1 if negated. */
  products<T>(root: number, limit: number, one: T, times: (product: T, literal: number) => T): T[] {
    const products: T[] = [];
    const stack: [number, T][] = [[root, one]];
    for (let top = stack.pop(); top && products.length < limit; top = stack.pop()) {
      this.splitter.tick(0);
      const [f, product] = top;
      if (f === TRUE) products.push(product);
      if (f <= TRUE) continue;
      for (const [part, literal] of this.cheapest(f, this.splitter.split(f)).toReversed())
        if (part !== FALSE) stack.push([part, literal === undefined ? product : times(product, literal)]);
    }
    return products;
  }

  /** On a tie, Davio's forms win: half of their products lack the literal. */
  private cheapest(f: number, [atZero, difference, atOne]: ReturnType<Splitter['split']>): Expansion {
    const literal = this.splitter.topVariable(f) << 1;
    if (atOne !== undefined) {
      const [x, y, z] = [this.count(atZero), this.count(atOne), this.count(difference)];
      if (z > x && z > y)
        return [
          [atZero, literal ^ 1],
          [atOne, literal],
        ];
      if (y < x) return [[atOne], [difference, literal ^ 1]];
    }
    return [[atZero], [difference, literal]];
  }
}
