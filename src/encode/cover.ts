import type { Cover } from '../circuit/specification.js';
import { FALSE, or, orAll, TRUE, type BooleanAlgebra } from './algebra.js';

/** For each output of a cover: its value, and where that value matters. */
export interface CoverFunctions {
  readonly values: Int32Array;
  readonly cares: Int32Array;
}

/** Encodes a cover whose k-th input column is the function `inputs[k]`. */
export function encodeCover(
  algebra: BooleanAlgebra,
  cover: Cover,
  inputs: ArrayLike<number>,
  outputs: number,
): CoverFunctions {
  const products = cover.cubes.map(({ input }) => {
    let product = TRUE;
    for (let i = input.length - 1; i >= 0; i--) {
      if (input[i] !== '-') product = algebra.and(product, inputs[i] ^ (input[i] === '0' ? 1 : 0));
    }
    return product;
  });
  const where = (output: number, mark: string): number =>
    orAll(
      algebra,
      products.filter((_, cube) => cover.cubes[cube].output[output] === mark),
    );
  const values = new Int32Array(outputs);
  const cares = new Int32Array(outputs);
  for (let k = 0; k < outputs; k++) {
    values[k] = where(k, '1');
    const unlisted = cover.unlisted === 'zero' ? FALSE : or(algebra, values[k], where(k, '0')) ^ 1;
    cares[k] = or(algebra, unlisted, where(k, '-')) ^ 1;
  }
  return { values, cares };
}
