import type { Xag } from '../../../encode/xag.js';
import { andAll, FALSE } from '../../../encode/algebra.js';
import { SumTooLarge } from '../path-sum/elementary.js';
import { variable, variablesOf, type Monomial, type Polynomial } from '../path-sum/monomials.js';

/** Variables from this one on are paths, and those before it atoms. */
export const FIRST_PATH = 0xe000;

export const hasPath = (term: Monomial): boolean => term.charCodeAt(term.length - 1) >= FIRST_PATH;

/** Variables that stand for nodes of a graph, so that a phase is never multiplied out through earlier gates. */
export class Atoms {
  private readonly nodes: number[] = [];
  private readonly names = new Map<number, Monomial>();

  constructor(readonly xag: Xag) {}

  /** An edge as a constant, an atom or its negation. */
  valueOf(edge: number): Polynomial {
    const value: Polynomial = new Set(edge & 1 ? [''] : []);
    return edge >> 1 === 0 ? value : value.add(this.nameOf(edge >> 1));
  }

  /** The edges that a term without paths is the product of. */
  factorsOf(term: Monomial): number[] {
    return variablesOf(term).map((name) => this.nodes[name.charCodeAt(0)] << 1);
  }

  /** The exclusive or of terms without paths. */
  edgeOf(terms: Iterable<Monomial>): number {
    let sum = FALSE;
    for (const term of terms) sum = this.xag.xor(sum, andAll(this.xag, this.factorsOf(term)));
    return sum;
  }

  private nameOf(node: number): Monomial {
    let name = this.names.get(node);
    if (name === undefined) {
      if (this.nodes.length === FIRST_PATH) throw new SumTooLarge();
      this.names.set(node, (name = variable(this.nodes.push(node) - 1)));
    }
    return name;
  }
}
