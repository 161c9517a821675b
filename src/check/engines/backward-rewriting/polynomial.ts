/** A product of 0/1 variables, in falling order, times a whole number. */
export interface Term {
  readonly variables: readonly number[];
  readonly coefficient: bigint;
}

/** A sum of terms with distinct products. Equal functions have the same terms. */
export type Polynomial = readonly Term[];

/** The product of two products. A variable is its own square. */
export function union(first: readonly number[], second: readonly number[], skipped = 0): number[] {
  const variables: number[] = [];
  let [i, j] = [skipped, 0];
  while (i < first.length || j < second.length) {
    const next = Math.max(first[i] ?? -1, second[j] ?? -1);
    variables.push(next);
    if (first[i] === next) i++;
    if (second[j] === next) j++;
  }
  return variables;
}

/** Collects terms, modulo 2^bits if that is given. */
export class Sum {
  private readonly terms = new Map<string, Term>();

  constructor(private readonly bits?: number) {}

  get size(): number {
    return this.terms.size;
  }

  get polynomial(): Polynomial {
    return [...this.terms.values()];
  }

  add(variables: readonly number[], amount: bigint): void {
    const key = variables.join();
    const total = amount + (this.terms.get(key)?.coefficient ?? 0n);
    const coefficient = this.bits === undefined ? total : BigInt.asIntN(this.bits, total);
    if (coefficient === 0n) this.terms.delete(key);
    else this.terms.set(key, { variables, coefficient });
  }
}

export const variable = (index: number): Polynomial => [{ variables: [index], coefficient: 1n }];

/** `linear`·(f + g) + `mixed`·f·g, which is AND for (0, 1) and XOR for (1, −2). */
export function combine(f: Polynomial, g: Polynomial, linear: bigint, mixed: bigint): Polynomial {
  const sum = new Sum();
  if (linear !== 0n) for (const term of [...f, ...g]) sum.add(term.variables, linear * term.coefficient);
  for (const a of f) {
    for (const b of g) sum.add(union(a.variables, b.variables), mixed * a.coefficient * b.coefficient);
  }
  return sum.polynomial;
}

export function negation(f: Polynomial): Polynomial {
  return combine(f, [{ variables: [], coefficient: 1n }], 1n, -2n);
}
