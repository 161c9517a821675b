// Finds the gadgets of a side, such as a teleportation or an AND of four T gates, and puts plain gates in their place.
// A gadget opens where a wire leaves 0, and takes in every step that touches one of its wires until it closes.
import type { Budget } from '../../base/budget.js';
import { linesOfStep, StepsBuilder, type Steps } from '../../circuit/steps.js';
import { isExactRotation } from '../../numbers/field.js';
import { NOT } from '../../numbers/unitary.js';
import { ZERO, type End, type GateRange, type Side } from '../../problem/problem.js';
import type { Replacement } from './gadget.js';
import { Shape } from './shapes.js';

/** How each wire of a side ends. */
export type Fate = End | 'hidden';

export interface Rewritten {
  readonly steps: Steps;
  /** For each wire, the line of `steps` that ends in its place. */
  readonly lineOf: Int32Array;
  /** The lines of `steps` that are 0 in place of a wire that is as likely 0 as 1, whatever else happens. */
  readonly coins: readonly number[];
  /** Gates that give something of the input away to hidden wires, if some were seen to. */
  readonly leak?: GateRange;
}

const MOST_WIRES = 8;
const MOST_INPUTS = 4;
const MOST_STEPS = 64;
/** Amplitudes that may be spent on gadgets that do not close: at first, and more for each step of the side. */
const ALLOWANCE = { first: 1 << 18, perStep: 16 };

/** A gadget as it grows. */
interface Attempt {
  readonly wires: readonly number[];
  /** For each wire, the step with which it joined. */
  readonly joins: readonly number[];
  /** For each wire, its first step after the gadget, or Infinity. */
  readonly upcoming: readonly number[];
  readonly steps: readonly number[];
  readonly shape: Shape;
}

interface Closed extends Attempt {
  readonly replacement: Replacement;
}

class GadgetFinder {
  /** By their last step. */
  readonly closed = new Map<number, Closed>();
  readonly isReplaced: Uint8Array;
  readonly leaks: Attempt[] = [];
  /** For each step and each of its wires, the next step on that wire. */
  private readonly next: number[][] = [];
  /** For each wire, a step before which it is 0. */
  private readonly zeroUntil: number[];
  private readonly empty = new Shape();
  private allowance: number;

  constructor(
    private readonly side: Side,
    private readonly fates: readonly Fate[],
    budget: Budget,
  ) {
    const { steps, inputs } = side;
    const first = new Array<number>(steps.lines).fill(Infinity);
    this.next = new Array<number[]>(steps.count);
    for (let step = steps.count - 1; step >= 0; step--) {
      const wires = linesOfStep(steps, step);
      this.next[step] = wires.map((wire) => first[wire]);
      for (const wire of wires) first[wire] = step;
    }
    this.zeroUntil = first.map((step, wire) => (inputs[wire] === ZERO ? step : -1));
    this.isReplaced = new Uint8Array(steps.count);
    this.allowance = ALLOWANCE.first + ALLOWANCE.perStep * steps.count;
    for (let step = 0; step < steps.count && this.allowance > 0; step++) {
      if (
        steps.operation[step] === NOT ||
        this.zeroUntil[steps.target[step]] !== step ||
        this.isReplaced[step]
      )
        continue;
      budget.poll();
      const found = this.grow(step);
      if (found) this.adopt(found);
    }
  }

  private adopt(found: Closed): void {
    for (const step of found.steps) this.isReplaced[step] = 1;
    this.closed.set(found.steps[found.steps.length - 1], found);
    found.wires.forEach((wire, k) => {
      if ((found.replacement.zeros >> k) & 1) this.zeroUntil[wire] = found.upcoming[k];
    });
  }

  /** Undefined if the gadget would grow too large, or leave exact numbers. */
  private withStep(attempt: Attempt, step: number): Attempt | undefined {
    const { steps } = this.side;
    const operation = steps.unitaries[steps.operation[step]];
    if (this.isReplaced[step] || !isExactRotation(operation)) return undefined;
    const [wires, joins, upcoming] = [[...attempt.wires], [...attempt.joins], [...attempt.upcoming]];
    let { zeros } = attempt.shape;
    let [target, tested, ones] = [0, 0, 0];
    for (const [k, wire] of linesOfStep(steps, step).entries()) {
      if (!wires.includes(wire)) {
        if (wires.length === MOST_WIRES) return undefined;
        if (this.zeroUntil[wire] === step) zeros |= 1 << wires.length;
        wires.push(wire);
        joins.push(step);
      }
      const place = wires.indexOf(wire);
      upcoming[place] = this.next[step][k];
      if (k === 0) target = place;
      else tested |= 1 << place;
      if (k > 0 && !(steps.controls[steps.controlStart[step] + k - 1] & 1)) ones |= 1 << place;
    }
    if (wires.filter((_, k) => !((zeros >> k) & 1)).length > MOST_INPUTS) return undefined;
    const shape = attempt.shape.after({ target, tested, ones, operation }, wires.length, zeros);
    return { wires, joins, upcoming, steps: [...attempt.steps, step], shape };
  }

  /** The wires that no later step touches, and that end so. */
  private ending({ wires, upcoming }: Attempt, fate: Fate): number {
    return wires.reduce(
      (mask, wire, k) => (upcoming[k] === Infinity && this.fates[wire] === fate ? mask | (1 << k) : mask),
      0,
    );
  }

  private grow(start: number): Closed | undefined {
    const { operation, unitaries } = this.side.steps;
    let attempt: Attempt | undefined = { wires: [], joins: [], upcoming: [], steps: [], shape: this.empty };
    let [work, seenHidden] = [0, 0];
    let found: Closed | undefined;
    let leak: Attempt | undefined;
    for (
      let step = start;
      step < Infinity && attempt.steps.length < MOST_STEPS;
      step = Math.min(...attempt.upcoming)
    ) {
      if (found && unitaries[operation[step]].theta !== 0) break;
      attempt = this.withStep(attempt, step);
      if (!attempt) break;
      const { shape } = attempt;
      const [hidden, results] = [this.ending(attempt, 'hidden'), this.ending(attempt, 'measured')];
      const replacement = shape.replacement(hidden | results, results);
      if (replacement) found = { ...attempt, replacement };
      else if (hidden !== seenHidden && !leak && shape.gadget.leaksInto(hidden)) leak = attempt;
      // If phases are left, those that follow may cancel them.
      if (replacement?.steps.every((each) => each.operation === NOT)) break;
      work += shape.gadget.size;
      seenHidden = hidden;
    }
    if (found) return found;
    this.allowance -= work;
    if (leak) this.leaks.push(leak);
    return undefined;
  }
}

/** The same channel, without the gadgets that close. */
export function withoutGadgets(side: Side, fates: readonly Fate[], budget: Budget): Rewritten {
  const { steps, inputs } = side;
  const { closed, isReplaced, leaks } = new GadgetFinder(side, fates, budget);
  const builder = new StepsBuilder(steps.count);
  const lineOf = inputs.map((_, wire) => wire);
  const coins: number[] = [];
  // A leak counts only if its wires can be in any state: if no constant has reached them.
  const isBound = Array.from(inputs, (source) => source < 0);
  const bind = (lines: readonly number[]): void => {
    if (lines.some((line) => isBound[line])) for (const line of lines) isBound[line] = true;
  };
  const open = new Set(leaks.filter((leak) => leak.steps.every((step) => !isReplaced[step])));
  const joining = new Map<number, [Attempt, number][]>();
  for (const leak of open)
    for (const k of leak.shape.gadget.data)
      joining.set(leak.joins[k], [...(joining.get(leak.joins[k]) ?? []), [leak, leak.wires[k]]]);
  for (let step = 0; step < steps.count; step++) {
    for (const [leak, wire] of joining.get(step) ?? []) if (isBound[lineOf[wire]]) open.delete(leak);
    if (!isReplaced[step]) {
      builder.copy(steps, step, false, lineOf);
      if (open.size > 0) bind(linesOfStep(steps, step).map((wire) => lineOf[wire]));
    }
    const gadget = closed.get(step);
    if (!gadget) continue;
    const { replacement, wires } = gadget;
    const lines = wires.map((wire) => lineOf[wire]);
    for (const { controls, target, operation } of replacement.steps) {
      for (const control of controls) builder.addControl(lines[control] << 1);
      builder.add(lines[target], operation, steps.gate[step]);
      bind([target, ...controls].map((k) => lines[k]));
    }
    wires.forEach((wire, k) => {
      lineOf[wire] = lines[replacement.carriers[k]];
      if ((replacement.loose >> k) & 1 && fates[wire] === 'measured') coins.push(lineOf[wire]);
    });
  }
  const [first] = open;
  const leak = first && {
    from: steps.gate[first.steps[0]],
    to: steps.gate[first.steps[first.steps.length - 1]] + 1,
  };
  return { steps: builder.build(steps.lines), lineOf, coins, leak };
}
