/** In every algebra these two are the constants, and `edge ^ 1` is negation. */
export const FALSE = 0;
export const TRUE = 1;

/** Boolean functions as integers: a BDD kernel, an XOR-AND graph or Reed–Muller polynomials. */
export interface BooleanAlgebra {
  variable(index: number): number;
  and(f: number, g: number): number;
  xor(f: number, g: number): number;
}

export function or(algebra: BooleanAlgebra, f: number, g: number): number {
  return algebra.and(f ^ 1, g ^ 1) ^ 1;
}

/** The product of `factors`, which it sorts, so that equal sets give equal graphs. */
export function andAll(algebra: BooleanAlgebra, factors: number[]): number {
  if (factors.length > 2) factors.sort((f, g) => f - g);
  let product = factors.length > 0 ? factors[0] : TRUE;
  for (let i = 1; i < factors.length; i++) product = algebra.and(product, factors[i]);
  return product;
}

/** The sum of `terms`, as a balanced tree: partial sums stay small for longer than in a chain. */
export function orAll(
  algebra: BooleanAlgebra,
  terms: ArrayLike<number>,
  from = 0,
  to = terms.length,
): number {
  if (to - from < 2) return to > from ? terms[from] : FALSE;
  const middle = (from + to) >> 1;
  return or(algebra, orAll(algebra, terms, from, middle), orAll(algebra, terms, middle, to));
}
