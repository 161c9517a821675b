import type { Budget } from '../../base/budget.js';
import { AND } from '../../circuit/netlist.js';
import type { Window } from './merged-graph.js';
import { TRUE } from './miter.js';

/** About half a gigabyte. */
const MAX_MONOMIALS = 1 << 22;

/** Numbers the products of nodes. Each is its latest node times a product of earlier ones; 0 is the empty product. */
class Monomials {
  readonly latest = [0];
  readonly rest = [0];
  /** By the latest node, and then by the rest. */
  private readonly numbers: (Map<number, number> | undefined)[];

  constructor(nodes: number) {
    this.numbers = new Array<undefined>(nodes).fill(undefined);
  }

  times(monomial: number, node: number): number {
    const later: number[] = [];
    let product = monomial;
    for (; this.latest[product] > node; product = this.rest[product]) later.push(this.latest[product]);
    if (this.latest[product] === node) return monomial;
    product = this.extended(product, node);
    while (later.length > 0) product = this.extended(product, later.pop() as number);
    return product;
  }

  private extended(rest: number, node: number): number {
    const numbers = (this.numbers[node] ??= new Map());
    let number = numbers.get(rest);
    if (number === undefined) {
      numbers.set(rest, (number = this.rest.push(rest) - 1));
      this.latest.push(node);
    }
    return number;
  }
}

/**
 * Whether f + g is the zero polynomial over GF(2), once each gate, the latest first, is replaced by the sum or
 * product of its operands. False too if that takes more than `most` monomials.
 */
export function sumVanishes(window: Window, budget: Budget, most = MAX_MONOMIALS): boolean {
  const { inputCount, kind, left, right, f, g } = window;
  const monomials = new Monomials(kind.length);
  /** The sum's monomials, by their latest node. */
  const sum = new Array<Set<number> | undefined>(kind.length).fill(undefined);
  /** Adds a monomial times two edges, of which each is its node, plus 1 if it is negated. */
  const add = (monomial: number, edge: number, other: number): void => {
    if (edge === TRUE && other === TRUE) {
      const terms = (sum[monomials.latest[monomial]] ??= new Set());
      if (!terms.delete(monomial)) terms.add(monomial);
      return;
    }
    if (edge > TRUE) add(monomials.times(monomial, edge >> 1), other, TRUE);
    if (edge & 1) add(monomial, other, TRUE);
  };
  add(0, f, TRUE);
  add(0, g, TRUE);
  for (let node = kind.length - 1, work = 0; node > inputCount; sum[node--] = undefined) {
    for (const monomial of sum[node] ?? []) {
      if (++work % 1024 === 0) budget.poll();
      if (monomials.rest.length > most) return false;
      const rest = monomials.rest[monomial];
      if (kind[node] === AND) add(rest, left[node], right[node]);
      else {
        add(rest, left[node], TRUE);
        add(rest, right[node], TRUE);
      }
    }
  }
  return sum.every((terms) => !terms?.size);
}
