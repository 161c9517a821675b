import { BddKernel, FALSE, TRUE } from '../bdd/kernel.js';
import { needsControl } from '../circuit/gate-table.js';
import { range } from '../base/range.js';
import { logicOf } from '../circuit/steps.js';
import { signalWhen } from '../base/budget.js';
import { structuralLineOrder } from '../encode/variable-order.js';
import type { Case } from './case.js';
import type { Template } from './site.js';

/** With its share of the tables, when they have just doubled. */
const BYTES_PER_NODE = 48;

/** For each slot of a template, some control literals. */
export type Controls = readonly (readonly number[])[];

/** What is known of a template's controls: each fix has all of `required`, and the rest from `open`. */
export interface ControlRange {
  readonly required: Controls;
  readonly open: Controls;
}

/**
 * Sets of control choices as BDDs, with a variable for each slot and literal. A line's variables lie
 * together, after one for the line's input value, so that a set can be derived from symbolic states.
 */
export class ControlSpace {
  readonly kernel: BddKernel;
  /** Edges that survive {@link collect}. */
  readonly roots: number[] = [];
  private readonly lineAt: number[];
  private readonly rankOf: number[] = [];
  private readonly signs: number;
  private readonly stride: number;

  constructor(
    private readonly subject: Case,
    slots: number,
  ) {
    const { steps, library, budget } = subject;
    this.signs = library.mixed ? 2 : 1;
    this.stride = 1 + slots * this.signs;
    this.lineAt = logicOf(steps) === 'quantum' ? range(steps.lines) : structuralLineOrder(steps);
    this.lineAt.forEach((line, rank) => (this.rankOf[line] = rank));
    this.kernel = new BddKernel(steps.lines * this.stride, { budget });
  }

  inputVariable(line: number): number {
    return this.rankOf[line] * this.stride;
  }

  variableOf(slot: number, literal: number): number {
    return this.inputVariable(literal >> 1) + 1 + slot * this.signs + (literal & 1);
  }

  /** "The slot has this control." */
  has(slot: number, literal: number): number {
    return this.kernel.variable(this.variableOf(slot, literal));
  }

  /** The literals from the bottom variable up, the order in which a conjunction is built in linear time. */
  bottomUp(literals: readonly number[]): number[] {
    return literals.toSorted((a, b) => this.variableOf(0, b) - this.variableOf(0, a));
  }

  /** "The slot has none of these controls." They are in the order of {@link bottomUp}. */
  hasNone(slot: number, literals: readonly number[]): number {
    return literals.reduce((none, literal) => this.kernel.and(this.has(slot, literal) ^ 1, none), TRUE);
  }

  /** "Of its open literals, each slot has at least `least` and at most `most`." */
  between({ open }: ControlRange, least: Controls, most: Controls): number {
    const variables: number[] = [];
    const values: boolean[] = [];
    open.forEach((literals, slot) => {
      const [lower, upper] = [new Set(least[slot]), new Set(most[slot])];
      for (const literal of literals) {
        if (!lower.has(literal) && upper.has(literal)) continue;
        variables.push(this.variableOf(slot, literal));
        values.push(lower.has(literal));
      }
    });
    return this.kernel.cube(variables, values);
  }

  /** The choices within a range that make gates: no line twice, and a control where one is needed. */
  wellFormed(template: Template, { required, open }: ControlRange): number {
    const { kernel } = this;
    let all = TRUE;
    template.forEach(({ shape }, slot) => {
      const literals = this.bottomUp(open[slot]);
      let valid = TRUE;
      literals.forEach((literal, i) => {
        if (literals[i - 1] !== (literal ^ 1)) return;
        valid = kernel.and(kernel.and(this.has(slot, literal), this.has(slot, literal ^ 1)) ^ 1, valid);
      });
      if (shape && needsControl(shape) && required[slot].length === 0) {
        valid = kernel.and(valid, this.hasNone(slot, literals) ^ 1);
      }
      all = kernel.and(all, valid);
    });
    return all;
  }

  /** A member of a set that is not empty, with as few or as many controls as one path gives. */
  pick({ required, open }: ControlRange, set: number, most: boolean): number[][] {
    const { kernel } = this;
    const values = new Map<number, boolean>();
    for (let edge = set; edge !== TRUE;) {
      const high = most ? kernel.high(edge) !== FALSE : kernel.low(edge) === FALSE;
      values.set(kernel.topVariable(edge), high);
      edge = high ? kernel.high(edge) : kernel.low(edge);
    }
    return open.map((literals, slot) => [
      ...required[slot],
      ...literals.filter((literal) => values.get(this.variableOf(slot, literal)) ?? most),
    ]);
  }

  /** The members of a set that depends only on the open literals. */
  count({ open }: ControlRange, set: number): bigint {
    return this.kernel.count(set) >> BigInt(this.kernel.variableCount - open.flat().length);
  }

  /** Frees garbage if there is much. */
  collect(alsoKeep: () => Iterable<number> = () => []): void {
    this.kernel.collectIfDue(() => [...this.roots, ...alsoKeep()]);
  }

  /** The steps that operations have taken so far: a measure of time that does not depend on the machine. */
  get steps(): number {
    return this.kernel.statistics.cacheLookups;
  }

  /** Runs work that may be too much. Undefined if it took more `steps`, or `bytes` beyond what is kept. */
  attempt<T>({ steps = Infinity, bytes = Infinity }, work: () => T): T | undefined {
    const { kernel, subject } = this;
    const last = this.steps + steps;
    const limits = {
      maxMemory: bytes + BYTES_PER_NODE * kernel.nodesInUse,
      signal: signalWhen(() => this.steps > last),
    };
    try {
      return subject.budget.attempt(limits, (budget) => {
        kernel.budget = budget;
        return work();
      });
    } finally {
      kernel.budget = subject.budget;
    }
  }
}
