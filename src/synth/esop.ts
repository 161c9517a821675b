import type { Term, TermSpace } from './esop-terms.js';

/**
 * An exclusive sum of terms, in which no two are within distance 1: those merge as they are added.
 * Terms are hashed by their inputs, so finding a neighbour takes two probes an input, however many there are.
 */
export class Esop {
  cost = 0;
  readonly terms = new Set<Term>();
  private readonly byHash = new Map<number, Term>();
  /** How many terms have these low bits of hash. Most probes end here. */
  private readonly filter: Uint16Array;
  /** The terms that came or went since `attempt` began. */
  private journal: Term[] | undefined;

  constructor(
    readonly space: TermSpace,
    expectedTerms: number,
  ) {
    this.filter = new Uint16Array(2 ** Math.min(22, 6 + Math.ceil(Math.log2(expectedTerms + 1))));
  }

  add(added: Term): void {
    const { space } = this;
    for (let term = added; space.cost(term) > 0;) {
      const neighbour = this.neighbourOf(term);
      if (!neighbour) return this.toggle(term);
      this.toggle(neighbour);
      term = space.mixed(term, neighbour, space.differences(term, neighbour)[0] ?? space.inputs, true);
    }
  }

  /** Takes out a term that is in the sum, or puts in one that has no neighbour there. */
  toggle(term: Term): void {
    const change = this.terms.delete(term) ? -1 : 1;
    if (change > 0) {
      this.terms.add(term);
      this.byHash.set(term.hash, term);
    } else this.byHash.delete(term.hash);
    this.filter[term.hash & (this.filter.length - 1)] += change;
    this.cost += change * this.space.cost(term);
    this.journal?.push(term);
  }

  /** A term within distance 1. A collision of hashes can hide one, which only leaves two terms unmerged. */
  private neighbourOf(term: Term): Term | undefined {
    const { keys } = this.space;
    let found = this.probe(term, term.hash);
    for (let at = 0; !found && at < keys.length; at += 4) {
      found =
        this.probe(term, term.hash ^ keys[at + 1]) ??
        this.probe(term, term.hash ^ keys[at + 2]) ??
        this.probe(term, term.hash ^ keys[at + 3]);
    }
    return found;
  }

  /** Runs `change`, and takes it back unless it says to keep it. */
  attempt(change: () => boolean): boolean {
    const journal: Term[] = (this.journal = []);
    const keep = change();
    this.journal = undefined;
    if (!keep) for (const term of journal.reverse()) this.toggle(term);
    return keep;
  }

  private probe(term: Term, hash: number): Term | undefined {
    if (this.filter[hash & (this.filter.length - 1)] === 0) return undefined;
    const other = this.byHash.get(hash);
    return other && this.space.distance(term, other, 1) <= 1 ? other : undefined;
  }
}
