// The identity keeps every observable. One that a product W changes, as W⁻¹·P·W shows, refutes it.
import type { Budget } from '../../../base/budget.js';
import { inQuarterTurns, valueOf } from '../../../encode/pauli/angle.js';
import type { PauliString } from '../../../encode/pauli/pauli-string.js';
import type { RotationProduct } from '../../../encode/pauli/product.js';
import { CANCELLED_SHARE, SIGNIFICANT_SHARE, UNDERFLOW } from '../../../numbers/tolerances.js';

/** Splitting a term costs about as much as looking at so many. */
const SPLIT_WORK = 30;

/** A real multiple of X^x·Z^z or of i times that. */
export interface Term {
  readonly pauli: PauliString;
  weight: number;
  /**
   * What the rounding error of `weight` is proportional to: the sizes of all that was added up in it, but at most 1,
   * since rotations keep the length of the error.
   */
  size: number;
}

/** An observable as a sum. What was dropped from it has a norm of at most `lost`. */
export interface Observable {
  readonly terms: readonly Term[];
  readonly lost: number;
}

/** Adds a term, whose string it takes over, to those of a sum. */
function addTo(terms: Map<number, Term>, pauli: PauliString, weight: number, size: number, most = 1): void {
  const signed = pauli.phase & 2 ? -weight : weight;
  pauli.phase &= 1;
  let key = pauli.hash();
  let term = terms.get(key);
  while (term && !term.pauli.equals(pauli)) term = terms.get(++key);
  if (!term) terms.set(key, { pauli, weight: signed, size });
  else {
    term.weight += signed;
    term.size = Math.min(most, term.size + size);
  }
}

/** Follows observables backwards through a product without parameters, for a limited amount of work in all. */
export class Propagator {
  private readonly turns: { axis: PauliString; cos: number; sin: number }[];

  constructor(
    private readonly product: RotationProduct,
    private work: number,
    private readonly budget: Budget,
  ) {
    this.turns = product.rotations.reverse().map(({ axis, angle }) => {
      // Near a multiple of π/2, the rest keeps the digits that the whole angle would lose.
      const { multiple, rest } = inQuarterTurns(angle);
      const [c, s] = [Math.cos(Math.PI * valueOf(rest)), Math.sin(Math.PI * valueOf(rest))];
      return { axis, cos: [c, -s, -c, s][multiple], sin: [s, c, -s, -c][multiple] };
    });
  }

  /** W⁻¹·P·W; undefined if that takes more terms, or more work than is left. */
  propagate(pauli: PauliString, maxTerms: number): Observable | undefined {
    if (this.work < 0) return undefined;
    this.budget.poll();
    let terms: Term[] = [{ pauli: this.product.clifford.image(pauli), weight: 1, size: 1 }];
    let lost = 0;
    for (const { axis, cos, sin } of this.turns) {
      this.work -= terms.length;
      if (!terms.some((term) => term.pauli.anticommutes(axis))) continue;
      const [resting, moved] = [[] as Term[], new Map<number, Term>()];
      for (const term of terms) {
        if (!term.pauli.anticommutes(axis)) resting.push(term);
        else {
          addTo(moved, axis.copy().multiply(term.pauli, 1), sin * term.weight, Math.abs(sin) * term.size);
          addTo(moved, term.pauli, cos * term.weight, Math.abs(cos) * term.size);
        }
      }
      terms = resting;
      for (const term of moved.values()) {
        if (Math.abs(term.weight) > CANCELLED_SHARE * term.size) terms.push(term);
        else lost += Math.abs(term.weight) + SIGNIFICANT_SHARE * term.size;
      }
      this.work -= SPLIT_WORK * moved.size;
      if (terms.length > maxTerms || this.work < 0) return undefined;
    }
    return { terms, lost };
  }
}

/** Whether an observable is further than `margin` from `pauli`, on the states whose `zeros` are 0. */
export function differsFrom(
  { terms, lost }: Observable,
  pauli: PauliString,
  zeros: PauliString,
  margin: number,
): boolean {
  const difference = new Map<number, Term>();
  for (const term of [...terms, { pauli, weight: -1, size: 1 }])
    addTo(difference, term.pauli.copy().dropSigns(zeros), term.weight, term.size, Infinity);
  return [...difference.values()].some(
    ({ weight, size }) => Math.abs(weight) > SIGNIFICANT_SHARE * size + lost + margin + UNDERFLOW,
  );
}
