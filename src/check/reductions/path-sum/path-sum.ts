import type { Budget } from '../../../base/budget.js';
import { SumTooLarge, type ElementaryGates } from './elementary.js';
import {
  bestNegation,
  linearVariables,
  MAX_VARIABLES,
  Mentions,
  times,
  toggle,
  variable,
  variablesOf,
  without,
  type Monomial,
  type Polynomial,
} from './monomials.js';
import { ToffoliList } from './toffoli-list.js';

/** A Toffoli gate with k controls, compiled without ancillas, passes through some 2^k terms. */
const MAX_TERMS = 1 << 13;
const MAX_LINE_TERMS = 256;
/** A gate in progress keeps a path or two open on its line. More are paths that never closed. */
const PATHS_PER_LINE = 4;
/** Terms that may be touched in one burst, and how many of them each gate earns back. */
const MAX_ALLOWANCE = 1 << 18;
const ALLOWANCE_PER_GATE = 256;
/** The phases of gates in progress put no more terms than this on a line, besides those with paths. */
const MAX_WAITING_PHASES = 32;
/** A longer product comes from no single gate, but from a phase on its way down a chain of carries. */
const MAX_CARRIED_DEGREE = 16;

/** What becomes of a phase that depends on the input alone, when a Toffoli gate changes one of its lines. */
export type PlainPhases = 'drop' | 'carry' | 'split off';

const literalsOf = (term: Monomial): number[] => variablesOf(term).map((name) => name.charCodeAt(0) << 1);

/**
 * The gates so far, as Toffoli and diagonal gates followed by |x⟩ ↦ Σ_y e^(iπ·φ(x, y)) |f(x, y)⟩, up to a factor.
 * Each Hadamard gate brings a path variable y; the rules of Amy's "Towards Large-scale Functional
 * Verification of Universal Quantum Circuits" sum it out again. Whenever a line's f is free of paths,
 * Toffoli gates are split off that make it a single x, so the sum holds only the gates in progress.
 */
export class PathSum implements ElementaryGates {
  readonly toffolis: ToffoliList;
  /** The gate that Toffoli gates are credited to. */
  gate = 0;
  /** Whether it would have made a difference to split phases off. */
  hasCarriedPhases = false;
  private readonly values: Polynomial[];
  /** Coefficients lie in (0, 2). */
  private readonly phase = new Map<Monomial, number>();
  private readonly inLines = new Mentions<number>();
  private readonly inPhase = new Mentions<Monomial>();
  /** Variables from this one on are paths. */
  private readonly firstPath: Monomial;
  private readonly paths = new Set<Monomial>();
  private readonly sparePaths: Monomial[] = [];
  private readonly changedPaths = new Set<Monomial>();
  private readonly changedLines = new Set<number>();
  private allowance = MAX_ALLOWANCE;

  constructor(
    lines: number,
    private readonly plainPhases: PlainPhases,
    private readonly budget: Budget,
  ) {
    if (lines >= MAX_VARIABLES) throw new SumTooLarge();
    this.toffolis = new ToffoliList(lines);
    this.firstPath = variable(lines);
    this.values = Array.from({ length: lines }, (_, line) => new Set([variable(line)]));
    for (let line = 0; line < lines; line++) this.inLines.of(variable(line)).add(line);
  }

  /** For each line, the line of the Toffoli gates that it ends on, if nothing else is left of the sum. */
  finish(): number[] | undefined {
    const names = this.values.map((_, line) => this.soleVariable(line));
    if (this.paths.size > 0 || names.includes(undefined)) return undefined;
    for (const [term, angle] of this.phase) this.toffolis.addDiagonal(literalsOf(term), angle, this.gate);
    return (names as Monomial[]).map((name, line) => {
      if (this.values[line].has('')) this.addToffoli('', name);
      return name.charCodeAt(0);
    });
  }

  not(controls: readonly number[], target: number): void {
    const names = [target, ...controls.map((literal) => literal >> 1)].map((line) => this.soleVariable(line));
    const [own, ...others] = names as Monomial[];
    if (!names.includes(undefined) && controls.length > 1) this.meetProduct(this.plainTerms(own));
    if (!names.includes(undefined) && this.inLines.of(own).size === 1 && this.inPhase.of(own).size === 0) {
      // Nothing is in progress here, and negative controls need not be multiplied out.
      const literals = others.map(
        (name, c) =>
          (name.charCodeAt(0) << 1) | ((controls[c] & 1) ^ Number(this.values[controls[c] >> 1].has(''))),
      );
      return this.toffolis.add(literals, own.charCodeAt(0), this.gate);
    }
    const value = new Set(this.values[target]);
    for (const term of this.conjunction(controls)) toggle(value, term);
    this.setValue(target, value);
    this.simplify();
  }

  turn(controls: readonly number[], angle: number, more: number): void {
    if ((angle + more) % 2 !== 0) this.addPhase(angle + more, '', [...this.conjunction(controls)]);
  }

  hadamard(line: number): void {
    const lines = this.values.length;
    if (this.paths.size >= Math.min(PATHS_PER_LINE * (lines + 1), MAX_VARIABLES - lines))
      throw new SumTooLarge();
    const path = this.sparePaths.pop() ?? variable(lines + this.paths.size);
    this.paths.add(path);
    this.addPhase(1, path, [...this.values[line]]);
    this.setValue(line, new Set([path]));
    this.simplify();
  }

  /** Turns a value y ⊕ Q into y, by summing over y ⊕ Q in its place, so that Q does not linger. */
  rename(line: number): void {
    const terms = [...this.values[line]];
    const isOwn = (name: Monomial): boolean => this.hasPath(name) && this.inLines.of(name).size === 1;
    const path = terms.length > 1 ? linearVariables(terms).find(isOwn) : undefined;
    if (path === undefined) return;
    this.substitute(path, terms);
    this.simplify();
  }

  private hasPath(term: Monomial): boolean {
    return term !== '' && term[term.length - 1] >= this.firstPath;
  }

  /** The x whose value, or whose negation, a line holds. */
  private soleVariable(line: number): Monomial | undefined {
    const value = this.values[line];
    if (value.size !== (value.has('') ? 2 : 1)) return undefined;
    const term = [...value].join('');
    return term.length === 1 && !this.hasPath(term) ? term : undefined;
  }

  private spend(): void {
    if (--this.allowance < 0) throw new SumTooLarge();
    if ((this.allowance & 1023) === 0) this.budget.poll();
  }

  private addProduct(sum: Polynomial, factor: Monomial, terms: Iterable<Monomial>): void {
    for (const term of terms) {
      this.spend();
      toggle(sum, times(factor, term));
    }
  }

  private conjunction(controls: readonly number[]): Polynomial {
    this.allowance = Math.min(this.allowance + ALLOWANCE_PER_GATE, MAX_ALLOWANCE);
    let product: Polynomial = new Set(['']);
    for (const literal of controls) {
      const next: Polynomial = new Set(literal & 1 ? product : []);
      for (const term of product) this.addProduct(next, term, this.values[literal >> 1]);
      if ((product = next).size > MAX_LINE_TERMS) throw new SumTooLarge();
    }
    return product;
  }

  private setValue(line: number, value: Polynomial): void {
    if (value.size > MAX_LINE_TERMS) throw new SumTooLarge();
    for (const name of variablesOf([...this.values[line]].join(''))) {
      this.inLines.of(name).delete(line);
      if (this.hasPath(name)) this.changedPaths.add(name);
    }
    for (const name of variablesOf([...value].join(''))) this.inLines.of(name).add(line);
    this.values[line] = value;
    this.changedLines.add(line);
  }

  /** Adds angle · factor · (terms[from] ⊕ …), by a ⊕ b = a + b − 2ab. */
  private addPhase(angle: number, factor: Monomial, terms: readonly Monomial[], from = 0): void {
    for (let i = from; i < terms.length; i++) {
      const product = times(factor, terms[i]);
      this.addTerm(product, angle);
      if (angle % 1 !== 0) this.addPhase((-2 * angle) % 2, product, terms, i + 1);
    }
  }

  private addTerm(term: Monomial, angle: number): void {
    this.spend();
    if (term === '' || (this.plainPhases === 'drop' && !this.hasPath(term))) return;
    const sum = ((this.phase.get(term) ?? 0) + (angle % 2) + 2) % 2;
    if (sum === 0) this.phase.delete(term);
    else if (this.phase.set(term, sum).size > MAX_TERMS) throw new SumTooLarge();
    for (const name of variablesOf(term)) {
      if (sum === 0) this.inPhase.of(name).delete(term);
      else this.inPhase.of(name).add(term);
      if (this.hasPath(name)) this.changedPaths.add(name);
    }
  }

  /** Removes the phase's terms in a variable, and gives each without it, with its coefficient. */
  private takeTerms(name: Monomial): [Monomial, number][] {
    return [...this.inPhase.of(name)].map((term) => {
      const angle = this.phase.get(term) as number;
      this.addTerm(term, -angle);
      return [without(term, name), angle];
    });
  }

  private substitute(name: Monomial, terms: readonly Monomial[]): void {
    for (const [rest, angle] of this.takeTerms(name)) this.addPhase(angle, rest, terms);
    for (const line of [...this.inLines.of(name)]) {
      const value: Polynomial = new Set();
      for (const term of this.values[line]) {
        this.addProduct(value, without(term, name), term.includes(name) ? terms : ['']);
      }
      this.setValue(line, value);
    }
  }

  private simplify(): void {
    const { changedPaths, changedLines } = this;
    while (changedPaths.size + changedLines.size > 0) {
      for (const path of changedPaths) if (changedPaths.delete(path)) this.sumOut(path);
      for (const line of changedLines) if (changedLines.delete(line)) this.splitOff(line);
    }
  }

  /** Sums over a path that no line holds, if the phase is y·P or y·P ± y/2 for a Boolean P. */
  private sumOut(path: Monomial): void {
    if (!this.paths.has(path) || this.inLines.of(path).size > 0) return;
    const own = this.phase.get(path) ?? 0;
    const terms = [...this.inPhase.of(path)].filter((term) => term !== path);
    if (own % 0.5 !== 0 || terms.some((term) => this.phase.get(term) !== 1)) return;
    const parity = [...terms.map((term) => without(term, path)), ...(own >= 1 ? [''] : [])];
    const solved = linearVariables(parity).findLast((name) => this.hasPath(name));
    if (own % 1 === 0 && solved === undefined) return;
    if (this.shorten(parity)) return this.sumOut(path);
    this.takeTerms(path);
    this.release(path);
    // 1 + i·(−1)^P is a multiple of e^(−iπP/2), and 1 + (−1)^P vanishes unless P = 0.
    if (own % 1 !== 0) return this.addPhase(-0.5, '', parity);
    this.substitute(
      solved as Monomial,
      parity.filter((term) => term !== solved),
    );
    this.release(solved as Monomial);
  }

  /**
   * Negates an x, by a NOT gate, if a polynomial then has fewer terms. A product of k negated lines
   * has 2^k, and which of a line's values is called 1 is lost when a compiler changes its basis.
   */
  private shorten(terms: readonly Monomial[]): boolean {
    const name = bestNegation(terms.filter((term) => !this.hasPath(term)));
    if (name === undefined) return false;
    this.addToffoli('', name);
    this.substitute(name, [name, '']);
    return true;
  }

  private release(path: Monomial): void {
    this.paths.delete(path);
    this.sparePaths.push(path);
  }

  /** Turns a value x ⊕ Q without paths into x, by Toffoli gates that add Q to x. */
  private splitOff(line: number): void {
    const terms = [...this.values[line]];
    if (this.soleVariable(line) !== undefined || terms.some((term) => this.hasPath(term))) return;
    const isTaken = (name: Monomial): boolean =>
      [...this.inLines.of(name)].some((other) => this.soleVariable(other) === name);
    const target = linearVariables(terms).find((name) => !isTaken(name));
    if (target === undefined) return;
    if (this.shorten(terms)) return this.splitOff(line);
    this.renameInner(target);
    this.splitOffPhases(target);
    const waiting = this.plainTerms(target);
    if (waiting.length > MAX_WAITING_PHASES || terms.some((term) => term.length > 1))
      this.meetProduct(waiting);
    for (const term of terms) if (term !== target) this.addToffoli(term, target);
    this.substitute(target, terms);
  }

  /** Turns x·(y ⊕ Q) in the phase into x·y, where no line holds x or y, and Q has a variable that will change. */
  private renameInner(changing: Monomial): void {
    for (const name of new Set(this.plainTerms(changing).flatMap(variablesOf))) {
      if (this.inLines.of(name).size > 0) continue;
      const terms = [...this.inPhase.of(name)];
      if (terms.some((term) => this.phase.get(term) !== 1)) continue;
      const parity = terms.map((term) => without(term, name));
      const [path, ...others] = parity.filter((term) => this.hasPath(term));
      if (path?.length === 1 && others.length === 0 && this.inLines.of(path).size === 0)
        this.substitute(path, parity);
    }
  }

  /**
   * Where two gates share a target, a compiler drops the Hadamard gates between them, and the first
   * stays in the phase as y·x + y·Q. This is y·(x ⊕ Q), so it can go before a variable of Q changes.
   */
  private splitOffPhases(name: Monomial): void {
    for (const term of [...this.inPhase.of(name)]) {
      const [controls, path] = [term.slice(0, -1), term.slice(-1)];
      if (this.phase.get(term) !== 1 || !this.hasPath(path) || this.hasPath(controls)) continue;
      const isTarget = (other: Monomial): boolean =>
        other.length === 2 &&
        other !== term &&
        !this.hasPath(other[0]) &&
        this.phase.get(other) === 1 &&
        this.inPhase.of(other[0]).size === 1 &&
        this.inLines.of(other[0]).size === 0;
      const target = [...this.inPhase.of(path)].find(isTarget);
      if (target === undefined) continue;
      this.addToffoli(controls, target[0]);
      this.addTerm(term, 1);
    }
  }

  /** The phase's terms in a variable that have no path. */
  private plainTerms(name: Monomial): Monomial[] {
    return [...this.inPhase.of(name)].filter((term) => !this.hasPath(term));
  }

  /** Terms that are carried through products, or through many sums, grow until they cancel, if they ever do. */
  private meetProduct(terms: readonly Monomial[]): void {
    if (this.plainPhases === 'split off') return this.splitOffDiagonal(terms);
    this.hasCarriedPhases ||= terms.length > 0;
    if (terms.some((term) => term.length > MAX_CARRIED_DEGREE)) throw new SumTooLarge();
  }

  /** Moves terms without paths out of the phase, as diagonal gates. */
  private splitOffDiagonal(terms: readonly Monomial[]): void {
    for (const term of terms) {
      const angle = this.phase.get(term) as number;
      this.toffolis.addDiagonal(literalsOf(term), angle, this.gate);
      this.addTerm(term, -angle);
    }
  }

  private addToffoli(controls: Monomial, target: Monomial): void {
    this.toffolis.add(literalsOf(controls), target.charCodeAt(0), this.gate);
  }
}
