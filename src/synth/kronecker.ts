import { FALSE, TRUE } from '../bdd/kernel.js';
import type { Diagrams } from './diagrams.js';
import { NEGATIVE, POSITIVE, type Term, type TermSpace } from './esop-terms.js';
import { TooLarge } from './target.js';

/**
 * The smallest pseudo-Kronecker expression of each output, under the diagram's variable order. A function
 * is the sum of any two of its cofactors and their XOR, each under a literal, and takes the two cheapest.
 * @throws TooLarge if that takes more than `maxTerms` terms, or many times as many functions to find.
 */
export function kroneckerTerms({ kernel, roots }: Diagrams, space: TermSpace, maxTerms: number): Term[] {
  const tooLarge = (): TooLarge => new TooLarge(`no ESOP of up to ${maxTerms} products was found`);
  const sizes = new Map([
    [FALSE, 0],
    [TRUE, 1],
  ]);
  const partsOf = (f: number): number[] => [
    kernel.low(f),
    kernel.high(f),
    kernel.xor(kernel.low(f), kernel.high(f)),
  ];
  const sizeOf = (f: number): number => {
    let size = sizes.get(f);
    if (size !== undefined) return size;
    if (sizes.size > 8 * maxTerms) throw tooLarge();
    if ((sizes.size & 0xfff) === 0) kernel.budget.poll();
    const [low, high, difference] = partsOf(f);
    const [x, y, z] = [sizeOf(low), sizeOf(high), sizeOf(difference)];
    size = Math.min(x + y, x + z, y + z);
    sizes.set(f, size);
    return size;
  };
  if (roots.reduce((total, root) => total + sizeOf(root), 0) > maxTerms) throw tooLarge();

  const terms: Term[] = [];
  const expand = (f: number, product: Term): void => {
    if (f === TRUE && (terms.push(product) & 0xff) === 0) kernel.budget.poll();
    if (f <= TRUE) return;
    const under = (literal: number): Term => space.withInput(product, kernel.topVariable(f), literal);
    const [low, high, difference] = partsOf(f);
    const [x, y, z] = [low, high, difference].map(sizeOf);
    // On a tie, Davio's forms win: half of their terms lack the literal.
    if (z > x && z > y) {
      expand(low, under(NEGATIVE));
      expand(high, under(POSITIVE));
    } else {
      expand(x <= y ? low : high, product);
      expand(difference, under(x <= y ? POSITIVE : NEGATIVE));
    }
  };
  roots.forEach((root, output) => expand(root, space.togglingOutput(space.blank, output)));
  return terms;
}
