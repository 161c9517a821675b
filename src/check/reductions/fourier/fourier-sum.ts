import type { Budget } from '../../../base/budget.js';
import { andAll } from '../../../encode/algebra.js';
import { SumTooLarge, type ElementaryGates } from '../path-sum/elementary.js';
import {
  MAX_VARIABLES,
  Mentions,
  times,
  toggle,
  variable,
  variablesOf,
  without,
  type Monomial,
  type Polynomial,
} from '../path-sum/monomials.js';
import type { AngleScale } from '../phases/angle-scale.js';
import { FIRST_PATH, hasPath, type Atoms } from './atoms.js';
import { addAngle, Congruences, type Congruence, type Fit, type Phase } from './congruences.js';

/** A phase with k controls is compiled into phases on parities of k + 1 lines. A longer parity becomes an atom. */
const MAX_PARITY = 8;
const MAX_LINE_TERMS = 64;
/** Terms that may be touched in one burst, and how many of them each phase earns back. */
const MAX_ALLOWANCE = 1 << 16;
const ALLOWANCE_PER_TURN = 128;
const BYTES_PER_TERM = 200;

/** The fixing of one digit of a number. */
export interface Digit {
  readonly of: Congruence;
  readonly place: number;
  /** The size of the graph at that time. The digit depends on no later node. */
  readonly nodes: number;
}

const isPlain = (value: Polynomial): boolean => ![...value].some(hasPath);
const pathsOf = (value: Polynomial): Set<Monomial> =>
  new Set(variablesOf([...value].join('')).filter(hasPath));

/**
 * The gates so far as |x⟩ ↦ Σ_y e^(iφ(x, y)) |f(x, y)⟩, with φ and f polynomials in the paths y and in atoms.
 * A Hadamard gate opens a path, or sums over the one that its line holds (see congruences.ts). A digit above a
 * number's lowest is a spare input of the graph, since its adder is best built once the whole number is known.
 */
export class FourierSum implements ElementaryGates {
  gate = 0;
  readonly values: Polynomial[];
  readonly phase: Phase = new Map();
  readonly digits: Digit[] = [];
  /** By how much coefficients were changed in all, in radians. */
  error = 0;
  openPaths = 0;
  private readonly congruences: Congruences;
  private readonly inLines = new Mentions<number>();
  /** May list terms that have cancelled. */
  private readonly inPhase = new Mentions<Monomial>();
  private readonly sparePaths: Monomial[] = [];
  private readonly parities = new Set<number>();
  private allowance = MAX_ALLOWANCE;
  private readonly budget: Budget;

  /** @param slack How far coefficients may be changed in all. */
  constructor(
    start: Iterable<number>,
    private readonly atoms: Atoms,
    private spareInput: number,
    private readonly scale: AngleScale,
    private readonly slack: number,
  ) {
    this.values = Array.from(start, (edge) => atoms.valueOf(edge));
    this.congruences = new Congruences(scale);
    this.budget = atoms.xag.budget;
  }

  not(controls: readonly number[], target: number): void {
    const { atoms, values } = this;
    const isProduct = controls.length > 1;
    if (isProduct && isPlain(values[target]) && controls.every((literal) => isPlain(values[literal >> 1]))) {
      const factors = controls.map((literal) => atoms.edgeOf(values[literal >> 1]) ^ (literal & 1));
      values[target] = atoms.valueOf(atoms.xag.xor(atoms.edgeOf(values[target]), andAll(atoms.xag, factors)));
      return;
    }
    const value = new Set(values[target]);
    for (const term of this.conjunction(controls)) toggle(value, term);
    this.setValue(target, value);
  }

  turn(controls: readonly number[], angle: number, more: number): void {
    const sum = this.scale.of(angle, more);
    this.allowance = Math.min(this.allowance + ALLOWANCE_PER_TURN, MAX_ALLOWANCE);
    if (sum !== 0n) this.addPhase(sum, '', [...this.conjunction(controls)]);
  }

  hadamard(line: number): void {
    // Operands enter a transform as atoms, whatever gates they came from.
    if (this.openPaths === 0) for (const each of this.parities) this.makeAtom(each);
    const terms = [...this.values[line]];
    const own = [...pathsOf(this.values[line])].filter((path) => this.inLines.of(path).size === 1);
    const [path] = own;
    const isLinear = own.length === 1 && terms.every((term) => term === path || !term.includes(path));
    const value = isLinear ? this.sumOver(path) : undefined;
    const next = value ?? new Set([this.newPath()]);
    const rest = value ? terms.filter((term) => term !== path) : terms;
    for (const factor of next) this.addPhase(this.scale.half, factor, rest);
    this.setValue(line, next);
  }

  private newPath(): Monomial {
    // Besides each line's own, there is that of a compiled Toffoli gate on it.
    if (this.openPaths >= Math.min(2 * this.values.length, MAX_VARIABLES - FIRST_PATH))
      throw new SumTooLarge();
    const path = this.sparePaths.pop() ?? variable(FIRST_PATH + this.openPaths);
    this.openPaths++;
    return path;
  }

  /** Sums over the path that a Hadamard gate takes off its line, if that fixes the line's next value. */
  private sumOver(path: Monomial): Polynomial | undefined {
    const terms = this.inPhase.of(path);
    const coefficient: Phase = new Map();
    for (const term of terms) {
      const angle = this.phase.get(term);
      if (angle !== undefined) coefficient.set(without(term, path), angle);
    }
    const fit = this.congruences.fit(coefficient, this.slack - this.error);
    if (!fit) return undefined;
    const isNested = [...fit.phase.keys()].some(hasPath);
    if (isNested && fit.below) return undefined;
    this.error += fit.error;
    for (const term of terms) this.phase.delete(term);
    terms.clear();
    this.sparePaths.push(path);
    this.openPaths--;
    return isNested ? new Set(fit.phase.keys()) : this.newDigit(fit);
  }

  private newDigit(fit: Fit): Polynomial {
    const { atoms } = this;
    const edge = fit.below ? atoms.xag.variable(this.spareInput++) : atoms.edgeOf(fit.phase.keys());
    const value = atoms.valueOf(edge);
    const of = this.congruences.addDigit(fit, edge, value);
    this.digits.push({ of, place: of.digits.length - 1, nodes: atoms.xag.size });
    return value;
  }

  private makeAtom(line: number): void {
    if (isPlain(this.values[line]))
      this.values[line] = this.atoms.valueOf(this.atoms.edgeOf(this.values[line]));
    this.parities.delete(line);
  }

  private setValue(line: number, value: Polynomial): void {
    for (const path of pathsOf(this.values[line])) this.inLines.of(path).delete(line);
    for (const path of pathsOf(value)) this.inLines.of(path).add(line);
    this.values[line] = value;
    if (value.size > 1) this.parities.add(line);
    if (value.size > MAX_PARITY) this.makeAtom(line);
    if (this.values[line].size > MAX_LINE_TERMS) throw new SumTooLarge();
  }

  private conjunction(controls: readonly number[]): Polynomial {
    if (controls.length === 1 && !(controls[0] & 1)) return this.values[controls[0] >> 1];
    let product: Polynomial = new Set(['']);
    for (const literal of controls) {
      const next: Polynomial = new Set(literal & 1 ? product : []);
      for (const term of product)
        for (const other of this.values[literal >> 1]) toggle(next, times(term, other));
      if ((product = next).size > MAX_LINE_TERMS) throw new SumTooLarge();
    }
    return product;
  }

  /** Adds angle · factor · (terms[from] ⊕ …), by a ⊕ b = a + b − 2ab. */
  private addPhase(angle: bigint, factor: Monomial, terms: readonly Monomial[], from = 0): void {
    const mixed = from + 1 < terms.length ? this.scale.reduced(-2n * angle) : 0n;
    for (let i = from; i < terms.length; i++) {
      const product = times(factor, terms[i]);
      this.addTerm(product, angle);
      if (mixed !== 0n) this.addPhase(mixed, product, terms, i + 1);
    }
  }

  private addTerm(term: Monomial, angle: bigint): void {
    if (--this.allowance < 0) throw new SumTooLarge();
    const { size } = this.phase;
    addAngle(this.phase, term, angle, this.scale);
    if (this.phase.size <= size) return;
    for (let k = term.length - 1; k >= 0 && hasPath(term[k]); k--) this.inPhase.of(term[k]).add(term);
    if (size % 4096 === 0) this.budget.checkMemory(size * BYTES_PER_TERM);
  }
}
