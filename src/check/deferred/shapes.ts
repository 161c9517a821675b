import { EXACT } from '../../numbers/cyclotomic.js';
import type { ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import type { Unitary } from '../../numbers/unitary.js';
import { Gadget, type LocalStep, type Replacement } from './gadget.js';

/** A gadget, whichever wires it is on. A circuit repeats few of them, so shapes form a tree and each is worked out once. */
export class Shape {
  private readonly children = new Map<Unitary, Map<number, Shape>>();
  private readonly replacements = new Map<number, Replacement | undefined>();

  /** @param zeros The wires that start at 0. Like every set of wires here, it is a mask of one byte. */
  constructor(
    readonly gadget: Gadget<ComplexParts> = new Gadget(FLOATING),
    readonly zeros = 0,
    private readonly steps: readonly LocalStep[] = [],
  ) {}

  after(step: LocalStep, width: number, zeros: number): Shape {
    const siblings = this.children.get(step.operation) ?? new Map<number, Shape>();
    const key = (step.target << 24) | (step.tested << 16) | (step.ones << 8) | zeros;
    const child =
      siblings.get(key) ??
      new Shape(this.gadget.widened(width, zeros).after(step), zeros, [...this.steps, step]);
    this.children.set(step.operation, siblings.set(key, child));
    return child;
  }

  /** See {@link Gadget.replacement}. Floating point is only asked whether exact numbers are worth trying. */
  replacement(spent: number, results: number): Replacement | undefined {
    const key = (spent << 8) | results;
    if (!this.replacements.has(key)) {
      const start = new Gadget(EXACT).widened(this.gadget.width, this.zeros);
      const exactly = (): Replacement | undefined =>
        this.steps.reduce((gadget, step) => gadget.after(step), start).replacement(spent, results);
      this.replacements.set(key, this.gadget.replacement(spent, results) && exactly());
    }
    return this.replacements.get(key);
  }
}
