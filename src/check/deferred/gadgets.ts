// Finds the gadgets of a side, such as a teleportation or an AND of four T gates, and puts plain gates in their place.
// A gadget opens where a wire leaves 0, and takes in every step that touches one of its wires until it closes.
import type { Budget } from '../../base/budget.js';
import { linesOfStep, StepsBuilder, type Steps } from '../../circuit/steps.js';
import { EXACT } from '../../numbers/cyclotomic.js';
import { isExactRotation, type ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { NOT, type Unitary } from '../../numbers/unitary.js';
import { ZERO, type End, type GateRange, type Side } from '../../problem/problem.js';
import { Gadget, type LocalStep, type Replacement } from './gadget.js';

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
  readonly wires: number[];
  /** For each wire, the step with which it joined, and whether it was 0 then. */
  readonly joins: { readonly step: number; readonly isZero: boolean }[];
  readonly steps: number[];
  readonly local: LocalStep[];
}

interface Closed extends Attempt {
  readonly replacement: Replacement;
  /** For each wire, its first step after the gadget. */
  readonly upcoming: readonly number[];
}

const snapshot = ({ wires, joins, steps, local }: Attempt): Attempt => ({
  wires: [...wires],
  joins: [...joins],
  steps: [...steps],
  local: [...local],
});

class GadgetFinder {
  /** By their last step. */
  readonly closed = new Map<number, Closed>();
  readonly isReplaced: Uint8Array;
  readonly leaks: Attempt[] = [];
  /** For each step and each of its wires, the next step on that wire, or Infinity. */
  private readonly next: number[][] = [];
  /** For each wire, a step before which it is 0. */
  private readonly zeroUntil: number[];
  private readonly matrices = new Map<Unitary, ComplexParts[]>();
  private readonly proved = new Map<string, boolean>();
  private allowance: number;

  constructor(
    private readonly side: Side,
    private readonly fates: readonly Fate[],
    budget: Budget,
  ) {
    const { steps, inputs } = side;
    const first = new Array<number>(steps.lines).fill(Infinity);
    this.next.length = steps.count;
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

  /** Adds a step. False if the gadget would grow too large. */
  private take(step: number, attempt: Attempt, upcoming: number[], gadget: Gadget<ComplexParts>): boolean {
    const { steps } = this.side;
    const operation = steps.unitaries[steps.operation[step]];
    const wires = linesOfStep(steps, step);
    if (this.isReplaced[step] || !isExactRotation(operation) || wires.length > MOST_WIRES) return false;
    const places = wires.map((wire) => {
      if (attempt.wires.includes(wire)) return attempt.wires.indexOf(wire);
      attempt.joins.push({ step, isZero: this.zeroUntil[wire] === step });
      return attempt.wires.push(wire) - 1;
    });
    if (
      attempt.wires.length > MOST_WIRES ||
      attempt.joins.filter(({ isZero }) => !isZero).length > MOST_INPUTS
    )
      return false;
    while (gadget.width < attempt.wires.length) gadget.join(attempt.joins[gadget.width].isZero);
    let [tested, ones] = [0, 0];
    places.forEach((place, k) => {
      upcoming[place] = this.next[step][k];
      if (k === 0) return;
      tested |= 1 << place;
      if (!(steps.controls[steps.controlStart[step] + k - 1] & 1)) ones |= 1 << place;
    });
    const local = { target: places[0], tested, ones, operation };
    attempt.steps.push(step);
    attempt.local.push(local);
    gadget.apply(local);
    return true;
  }

  private grow(start: number): Closed | undefined {
    const { steps } = this.side;
    const attempt: Attempt = { wires: [], joins: [], steps: [], local: [] };
    const gadget = new Gadget(FLOATING, this.matrices);
    const upcoming: number[] = [];
    const ending = (fate: Fate): number =>
      attempt.wires.reduce(
        (mask, wire, k) => mask | (Number(upcoming[k] === Infinity && this.fates[wire] === fate) << k),
        0,
      );
    let [work, seenHidden] = [0, 0];
    let found: Closed | undefined;
    let leak: Attempt | undefined;
    for (
      let step = start;
      step < Infinity && attempt.steps.length < MOST_STEPS;
      step = Math.min(...upcoming)
    ) {
      if (found && steps.unitaries[steps.operation[step]].theta !== 0) break;
      if (!this.take(step, attempt, upcoming, gadget)) break;
      work += gadget.size;
      const [hidden, results] = [ending('hidden'), ending('measured')];
      const replacement = gadget.replacement(hidden | results, results);
      if (replacement && this.isExact(attempt, hidden | results, results, replacement)) {
        found = { ...snapshot(attempt), replacement, upcoming: [...upcoming] };
        // The phases that follow may cancel those that are left.
        if (replacement.steps.every(({ operation }) => operation === NOT)) break;
      } else if (hidden !== seenHidden && !leak && gadget.leaksInto(hidden)) leak = snapshot(attempt);
      seenHidden = hidden;
    }
    if (found) return found;
    this.allowance -= work;
    if (leak) this.leaks.push(leak);
    return undefined;
  }

  /** Floating point finds a replacement, and exact numbers prove it, once for each kind of gadget. */
  private isExact(
    { joins, steps, local }: Attempt,
    spent: number,
    results: number,
    found: Replacement,
  ): boolean {
    const { operation } = this.side.steps;
    const parts = local.map(
      ({ target, tested, ones }, k) => `${operation[steps[k]]} ${target} ${tested} ${ones}`,
    );
    const key = `${joins.map(({ isZero }) => Number(isZero)).join('')} ${spent} ${results} ${parts.join()}`;
    if (!this.proved.has(key)) {
      const gadget = new Gadget(EXACT);
      for (const { isZero } of joins) gadget.join(isZero);
      for (const step of local) gadget.apply(step);
      this.proved.set(key, JSON.stringify(gadget.replacement(spent, results)) === JSON.stringify(found));
    }
    return this.proved.get(key) === true;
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
    leak.joins.forEach(
      ({ step, isZero }, k) =>
        isZero || joining.set(step, [...(joining.get(step) ?? []), [leak, leak.wires[k]]]),
    );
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
