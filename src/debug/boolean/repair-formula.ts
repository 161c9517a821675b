import { startState } from '../../problem/problem.js';
import { range } from '../../base/range.js';
import { getBit } from '../../simulate/block.js';
import type { SatSolver } from '../../solvers/sat.js';
import type { Case } from '../case.js';
import { gateAt, isGap, type Shape, type Template } from '../site.js';
import { inputAt, type Batch } from './batch.js';
import { firing } from '../../simulate/lanes.js';

/** Its variables and clauses in one slot, at least. */
const BYTES_PER_SHAPE = 400;

/** The unknowns of one edit. */
interface Slot {
  /** By position: the edit is there or earlier. */
  readonly upTo: number[];
  /** By entry of `shapes`; exactly one holds. */
  readonly shape: number[];
  /** By line: the shape targets it. */
  readonly targets: number[];
  /** By literal; false for one that the library does not allow. */
  readonly controls: number[];
}

/** Clauses whose models are edits that correct some inputs. Only two-target gates are loosely encoded. */
export class RepairFormula {
  /** Assume it to look only for missing controls, among the gates that every counterexample hits. */
  readonly onlyMissingControls: number;
  private readonly shapes: readonly (Shape | undefined)[];
  private readonly slots: Slot[] = [];
  /** By gate: some edit takes it out. */
  private readonly edited: number[];
  private readonly truth: number;
  private readonly conjunctions = new Map<string, number>();
  private readonly inputs = new Set<string>();

  constructor(
    private readonly subject: Case,
    private readonly sat: SatSolver,
    size: number,
  ) {
    this.truth = sat.newVariable();
    sat.addClause([this.truth]);
    this.onlyMissingControls = sat.newVariable();
    subject.budget.checkMemory(BYTES_PER_SHAPE * size * subject.library.shapeCount);
    this.shapes = [undefined, ...subject.library.shapes];
    while (this.slots.length < size) this.slots.push(this.newSlot(this.slots.at(-1)));
    this.edited = subject.gates.map(
      (_, gate) => -this.and(this.slots.map((slot) => -this.at(slot, 2 * gate + 1))),
    );
  }

  /** A gate that lacks a control fires on every counterexample that it causes. */
  addHittingSet(batch: Batch, lane: number): void {
    const { steps, problem } = this.subject;
    const state = Int32Array.from(startState(problem.a, inputAt(batch, lane)), (value) => -value);
    const fired = new Set<number>();
    for (let step = 0; step < steps.count; step++) {
      const flips = firing(steps, step, state);
      state[steps.target[step]] ^= flips;
      if (flips !== 0) fired.add(this.edited[steps.gate[step]]);
    }
    this.sat.addClause([-this.onlyMissingControls, ...fired]);
  }

  /** Demands the right outputs on one input. An edit acts on a line just before that line is next used. */
  addInput(batch: Batch, lane: number): void {
    const { sat, slots, truth } = this;
    const { steps, problem, gates, budget } = this.subject;
    const input = inputAt(batch, lane);
    if (this.inputs.has(input.join(''))) return;
    this.inputs.add(input.join(''));
    const values = Array.from(startState(problem.a, input), (value) => (value ? truth : -truth));
    const copies = slots.map((slot) => this.newCopy(slot));
    const doneUpTo = values.map(() => -1);
    const use = (line: number, position: number): number => {
      if (doneUpTo[line] === position) return values[line];
      slots.forEach(({ upTo }, j) => {
        const here = this.and([upTo[position], -(upTo[doneUpTo[line]] ?? -truth)]);
        sat.addClause([-here, -copies[j].seen[line], values[line]]);
        sat.addClause([-here, copies[j].seen[line], -values[line]]);
        values[line] = this.flipped(values[line], [here, copies[j].flips[line]]);
      });
      doneUpTo[line] = position;
      return values[line];
    };
    for (let step = 0; step < steps.count; step++) {
      budget.poll();
      const position = 2 * steps.gate[step] + 1;
      const literals = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
      const controls = Array.from(
        literals,
        (literal) => (literal & 1 ? -1 : 1) * use(literal >> 1, position),
      );
      const target = steps.target[step];
      values[target] = this.flipped(use(target, position), [-this.edited[steps.gate[step]], ...controls]);
    }
    for (const line of values.keys()) use(line, 2 * gates.length);
    problem.a.outputs.forEach((line, k) => {
      if (getBit(batch.cared, k, lane))
        sat.addClause([getBit(batch.expected, k, lane) ? values[line] : -values[line]]);
    });
  }

  /** The template of the model just found, which no later model will have. */
  takeTemplate(): Template {
    const { sat } = this;
    const chosen = this.slots.map(({ upTo, shape }) => ({
      position: upTo.findIndex((literal) => sat.value(literal)),
      index: shape.findIndex((literal) => sat.value(literal)),
    }));
    sat.addClause(
      chosen.flatMap(({ position, index }, j) => [
        -this.at(this.slots[j], position),
        -this.slots[j].shape[index],
      ]),
    );
    return chosen.map(({ position, index }) => ({ position, shape: this.shapes[index] }));
  }

  private newSlot(previous: Slot | undefined): Slot {
    const { sat, shapes, truth } = this;
    const { gates, library, steps } = this.subject;
    const lines = range(steps.lines);
    const shapeLadder = this.ladder(shapes.length);
    const shape = shapeLadder.map((literal, i) => this.and([literal, -(shapeLadder[i - 1] ?? -truth)]));
    const slot = {
      upTo: this.ladder(2 * gates.length + 1),
      shape,
      targets: lines.map(
        (line) =>
          -this.and(shape.flatMap((literal, i) => (shapes[i]?.targets.includes(line) ? -literal : []))),
      ),
      controls: lines.flatMap(() => [sat.newVariable(), library.mixed ? sat.newVariable() : -truth]),
    };
    slot.controls.forEach((control, literal) => {
      sat.addClause([-control, -slot.targets[literal >> 1]]);
      if (literal & 1) sat.addClause([-control, -slot.controls[literal ^ 1]]);
    });
    slot.upTo.forEach((upTo, position) => {
      const at = this.at(slot, position);
      if (previous) sat.addClause([-upTo, previous.upTo[isGap(position) ? position : position - 1]]);
      if (isGap(position)) {
        sat.addClause([-at, -shape[0]]);
        sat.addClause([-at, -this.onlyMissingControls]);
      } else {
        for (const line of gates[gateAt(position)].targets)
          sat.addClause([-at, -this.onlyMissingControls, slot.targets[line]]);
      }
    });
    return slot;
  }

  /** An edit on one input: the values that it sees, and the lines that it flips. */
  private newCopy({ controls, targets, shape }: Slot): { seen: number[]; flips: number[] } {
    const { sat } = this;
    const seen = targets.map(() => sat.newVariable());
    const fires = this.and(
      controls.map((control, literal) => -this.and([control, (literal & 1 ? 1 : -1) * seen[literal >> 1]])),
    );
    const flips = targets.map((isTarget, line) => {
      const flip = sat.newVariable();
      sat.addClause([-flip, fires]);
      sat.addClause([-flip, isTarget]);
      // The Toffoli shapes follow the removal, by target.
      if (line < this.subject.library.lines) sat.addClause([flip, -fires, -shape[1 + line]]);
      return flip;
    });
    return { seen, flips };
  }

  /** Literals of which each implies the next, and the last holds. */
  private ladder(length: number): number[] {
    const literals = Array.from({ length }, (_, i) =>
      i === length - 1 ? this.truth : this.sat.newVariable(),
    );
    for (let i = 1; i < length; i++) this.sat.addClause([-literals[i - 1], literals[i]]);
    return literals;
  }

  private at({ upTo }: Slot, position: number): number {
    return this.and([upTo[position], -(upTo[position - 1] ?? -this.truth)]);
  }

  private and(literals: readonly number[]): number {
    const { sat, truth } = this;
    const factors = literals.filter((literal) => literal !== truth);
    if (factors.includes(-truth)) return -truth;
    if (factors.length < 2) return factors[0] ?? truth;
    let product = this.conjunctions.get(factors.join());
    if (product === undefined) {
      this.conjunctions.set(factors.join(), (product = sat.newVariable()));
      for (const factor of factors) sat.addClause([-product, factor]);
      sat.addClause([product, ...factors.map((factor) => -factor)]);
    }
    return product;
  }

  /** `value`, negated where all the conditions hold. */
  private flipped(value: number, conditions: readonly number[]): number {
    const { sat } = this;
    if (conditions.includes(-this.truth)) return value;
    const result = sat.newVariable();
    for (const sign of [1, -1]) {
      sat.addClause([...conditions.map((condition) => -condition), sign * value, sign * result]);
      for (const condition of conditions) sat.addClause([condition, sign * value, -sign * result]);
    }
    return result;
  }
}
