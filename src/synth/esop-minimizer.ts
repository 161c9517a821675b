import { TRUE } from '../bdd/kernel.js';
import type { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import type { Diagrams } from './diagrams.js';
import { ABSENT, NEGATIVE, POSITIVE, type Term, type TermSpace } from './esop-terms.js';
import { Esop } from './esop.js';

/** Comparisons and probes before the search stops: about two seconds. Counting them makes results repeat. */
const EFFORT = 100_000_000;
/** Rounds in a row that may find nothing cheaper. */
const PATIENCE = 40;
/** What a move may add to the cost in the passes that shake the sum up: two controls. */
const SLACK = 24;

/**
 * Lowers the quantum cost of an exclusive sum, in the manner of EXORCISM-4 (Mishchenko and Perkowski):
 * two terms at distance d are rewritten as d others, in the hope that those merge with the rest.
 */
export async function minimizeEsop(
  space: TermSpace,
  terms: readonly Term[],
  cares: Diagrams,
  budget: Budget,
): Promise<Term[]> {
  const esop = new Esop(space, terms.length);
  for (const term of terms) {
    await budget.breathe();
    esop.add(term);
  }
  return new Minimizer(esop, cares, budget).run();
}

class Minimizer {
  private readonly random = new Random();
  private readonly space: TermSpace;
  private work = 0;

  constructor(
    private readonly esop: Esop,
    private readonly cares: Diagrams,
    private readonly budget: Budget,
  ) {
    this.space = esop.space;
  }

  async run(): Promise<Term[]> {
    const { esop } = this;
    const hasDontCares = this.cares.roots.some((care) => care !== TRUE);
    const settled = new WeakSet<Term>();
    let best = { cost: esop.cost, terms: [...esop.terms] };
    for (let round = 0, lastGain = 0; round <= lastGain + PATIENCE && this.work < EFFORT; round++) {
      if (hasDontCares) this.useDontCares(settled);
      await this.pass(2, 0);
      await this.pass(3, 0);
      if (esop.cost < best.cost) [best, lastGain] = [{ cost: esop.cost, terms: [...esop.terms] }, round];
      else await this.pass(round % 4 === 3 ? 4 : 3, SLACK);
    }
    return best.terms;
  }

  /** Tries the pairs up to a distance, and keeps the moves that add at most `slack` to the cost. */
  private async pass(reach: number, slack: number): Promise<void> {
    const { esop, space } = this;
    const terms = this.random.shuffle([...esop.terms]);
    for (let i = 0; i < terms.length && this.work < EFFORT; i++) {
      if (i % 16 === 0) await this.budget.breathe();
      if (!esop.terms.has(terms[i])) continue;
      this.work += terms.length - i;
      for (let j = i + 1; j < terms.length; j++) {
        if (space.distance(terms[i], terms[j], reach) > reach || !esop.terms.has(terms[j])) continue;
        if (this.link(terms[i], terms[j], slack)) break;
      }
    }
  }

  /** x + y is a chain of terms: each has y's values in the positions before its own, and their XOR there. */
  private link(x: Term, y: Term, slack: number): boolean {
    const { esop, space } = this;
    const positions = this.random.shuffle(space.differences(x, y));
    const limit = esop.cost + slack;
    const chainFrom = (from: Term, to: Term): Term[] =>
      positions.map((position) => {
        const term = space.mixed(from, to, position, true);
        from = space.mixed(from, to, position, false);
        return term;
      });
    return [chainFrom(x, y), chainFrom(y, x)].some((chain) => {
      this.work += chain.length * (3 * space.inputs + 40);
      return esop.attempt(() => {
        const size = esop.terms.size;
        esop.toggle(x);
        esop.toggle(y);
        for (const term of chain) esop.add(term);
        return esop.cost <= limit && (slack === 0 || esop.terms.size <= size);
      });
    });
  }

  /** Drops the outputs and the literals of terms whose difference lies wholly in the don't-cares. */
  private useDontCares(settled: WeakSet<Term>): void {
    const { esop, space } = this;
    for (const original of [...esop.terms]) {
      if (settled.has(original) || !esop.terms.has(original) || this.work >= EFFORT) continue;
      this.budget.poll();
      let term = original;
      for (const output of space.outputsOf(term)) {
        if (this.isOpen(term, output)) term = space.togglingOutput(term, output);
      }
      const outputs = space.outputsOf(term);
      for (let input = 0; input < space.inputs && outputs.length > 0; input++) {
        const literal = space.input(term, input);
        if (literal === ABSENT) continue;
        const mirrored = space.withInput(term, input, literal ^ ABSENT);
        if (outputs.every((output) => this.isOpen(mirrored, output)))
          term = space.withInput(term, input, ABSENT);
      }
      settled.add(term);
      if (term === original) continue;
      esop.toggle(original);
      esop.add(term);
    }
  }

  /** Whether an output is cared for nowhere in a term. */
  private isOpen(term: Term, output: number): boolean {
    const { kernel, roots } = this.cares;
    const seen = new Set<number>();
    const stack = [roots[output]];
    for (let f = stack.pop(); f !== undefined; f = stack.pop()) {
      if (f === TRUE) return false;
      if (f < TRUE || seen.has(f)) continue;
      seen.add(f);
      this.work += 5;
      const literal = this.space.input(term, kernel.topVariable(f));
      if (literal & NEGATIVE) stack.push(kernel.low(f));
      if (literal & POSITIVE) stack.push(kernel.high(f));
    }
    return true;
  }
}
