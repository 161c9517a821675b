/** A product of variables: their numbers as character codes, ascending. Strings hash for free. */
export type Monomial = string;
/** A Boolean function as an exclusive or of monomials. The empty monomial is 1. */
export type Polynomial = Set<Monomial>;

export const MAX_VARIABLES = 1 << 16;

export function variable(index: number): Monomial {
  return String.fromCharCode(index);
}

export function variablesOf(monomial: Monomial): Monomial[] {
  return monomial.split('');
}

export function times(x: Monomial, y: Monomial): Monomial {
  let [product, i, j] = ['', 0, 0];
  while (i < x.length && j < y.length) {
    if (x[i] === y[j]) j++;
    else product += x[i] < y[j] ? x[i++] : y[j++];
  }
  return product + x.slice(i) + y.slice(j);
}

export function without(monomial: Monomial, factor: Monomial): Monomial {
  return monomial.replace(factor, '');
}

export function toggle(polynomial: Polynomial, monomial: Monomial): void {
  if (!polynomial.delete(monomial)) polynomial.add(monomial);
}

/** The variables that are terms of a polynomial and in no other term, so that it can be solved for them. */
export function linearVariables(terms: readonly Monomial[]): Monomial[] {
  return terms.filter(
    (term) => term.length === 1 && !terms.some((other) => other !== term && other.includes(term)),
  );
}

/** The variable whose negation saves the most terms besides the constant, if any saves some. */
export function bestNegation(terms: readonly Monomial[]): Monomial | undefined {
  const present = new Set(terms);
  const savings = new Map<Monomial, number>();
  for (const term of terms) {
    for (const name of term.length > 1 ? variablesOf(term) : [])
      savings.set(name, (savings.get(name) ?? 0) + (present.has(without(term, name)) ? 1 : -1));
  }
  let [best, most]: [Monomial | undefined, number] = [undefined, 0];
  for (const [name, saving] of savings) if (saving > most) [best, most] = [name, saving];
  return best;
}

/** For each variable, the things that mention it. */
export class Mentions<T> {
  private readonly byVariable = new Map<Monomial, Set<T>>();

  of(name: Monomial): Set<T> {
    let items = this.byVariable.get(name);
    if (!items) this.byVariable.set(name, (items = new Set()));
    return items;
  }
}
