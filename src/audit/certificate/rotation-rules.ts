// The first circuit and then the inverse of the second, as: the kept rotations, a Clifford frame, the pending
// rotations, and the frame of earlier passes. Every rule leaves what that does to the allowed inputs as it is.
import type { Budget } from '../../base/budget.js';
import { hasGarbage } from '../../problem/comparison.js';
import { isSide, ONE, type Problem, type Side } from '../../problem/problem.js';
import {
  commute,
  generator,
  generatorsOf,
  identity,
  sameUpToPhase,
  times,
  without,
  X_BITS,
  type Pauli,
} from './pauli.js';
import type { Step } from './reader.js';
import { demand } from './refusal.js';
import { asPolynomial, PI, rotationsOf, type Rotation } from './rotations.js';

const QUARTER_TURN = PI / 2n;
/** These keep the frame and the kept rotations within a gigabyte. */
const MAX_QUBITS = 8192;
const MAX_KEPT = 1 << 18;

/** A Clifford gate C, as C⁻¹·G·C for each generator G. */
class Frame {
  readonly rows: Pauli[];

  constructor(private readonly qubits: number) {
    this.rows = Array.from({ length: 2 * qubits }, (_, index) => generator(qubits, index));
  }

  /** The axis that a rotation after the frame has before it. */
  imageOf(axis: Pauli): Pauli {
    const start = { ...identity(this.qubits), phase: axis.phase };
    return generatorsOf(axis).reduce((product, index) => times(product, this.rows[index]), start);
  }

  /** Appends a rotation by a multiple of π/2. It changes the generators that do not commute with its axis. */
  append({ axis, angle }: Rotation): void {
    const [turns, image] = [Number((angle / QUARTER_TURN) & 3n), this.imageOf(axis)];
    for (const index of generatorsOf(axis))
      for (let turn = 0; turn < turns; turn++) this.rows[index ^ 1] = times(image, this.rows[index ^ 1], 1);
  }
}

/** A rotation that is no Clifford gate, as it is before the frame, and its number in this pass. */
export interface Numbered extends Rotation {
  readonly number: number;
}

/** A constant 1 is a 0 and a NOT. */
function* flipsOf({ inputs }: Side, qubitOf: ArrayLike<number>): Generator<Rotation> {
  for (const [line, source] of inputs.entries())
    if (source === ONE) yield { axis: generator(inputs.length, 2 * qubitOf[line]), angle: PI };
}

function* thereAndBack(a: Side, b: Side, qubitOfB: ArrayLike<number>): Generator<Rotation> {
  const qubitOfA = [...a.inputs.keys()];
  yield* flipsOf(a, qubitOfA);
  for (let step = 0; step < a.steps.count; step++) yield* rotationsOf(a.steps, step, qubitOfA);
  for (let step = b.steps.count - 1; step >= 0; step--)
    for (const { axis, angle } of rotationsOf(b.steps, step, qubitOfB).reverse())
      yield { axis, angle: -angle };
  yield* flipsOf(b, qubitOfB);
}

/** Merges rotations until none is left, and the frame does nothing. */
export class RotationRules {
  kept: Numbered[] = [];
  /** The first pending rotation; undefined at the end of a pass. */
  next: Numbered | undefined;
  private nextAxisAfterFrame: Pauli;
  private pending: Iterator<Rotation>;
  private count = 0;
  private frame: Frame;
  private earlierRows: Pauli[];
  private readonly a: Side;
  private readonly b: Side;
  private readonly qubits: number;
  private readonly qubitOfB: number[] = [];
  /** The Z generators of the qubits that start at 0. */
  private readonly zeros: number[];
  private work = 0;

  constructor(
    problem: Problem,
    private readonly budget: Budget,
  ) {
    const { a, b } = problem;
    demand(isSide(b), 'rotations compare only two circuits');
    demand(!hasGarbage(problem), 'rotations compare all lines, and some are garbage');
    demand(a.steps.lines <= MAX_QUBITS, 'there are too many qubits for rotations');
    [this.a, this.b, this.qubits] = [a, b, a.steps.lines];
    b.outputs.forEach((line, k) => (this.qubitOfB[line] = a.outputs[k]));
    this.zeros = [...identity(this.qubits).words];
    a.inputs.forEach((source, line) => (this.zeros[line >> 4] |= source < 0 ? 2 << (2 * (line & 15)) : 0));
    this.frame = new Frame(this.qubits);
    this.earlierRows = [...this.frame.rows];
    this.nextAxisAfterFrame = identity(this.qubits);
    this.pending = thereAndBack(a, b, this.qubitOfB);
    this.advance();
  }

  apply({ rule, operands }: Step): void {
    if (rule === 'merge' && operands.length === 2) return this.merge(operands[0], operands[1]);
    demand(['again', 'polynomial'].includes(rule) && operands.length === 0, 'rotations have no such step');
    const rotations = this.endPass();
    this.pending = rule === 'again' ? rotations.values() : asPolynomial(rotations, this.budget);
    this.advance();
  }

  /** Each input must come back on the second circuit's line for it, and its other lines must be at 0. */
  finish(): void {
    demand(this.endPass().length === 0, 'some rotations are left');
    const { a, b, qubits } = this;
    const holds = (index: number, wanted: Pauli): boolean => {
      const row = without(this.earlierRows[index], this.zeros);
      return row.phase === 0 && sameUpToPhase(row, wanted);
    };
    b.inputs.forEach((source, line) => {
      const [start, end] = [2 * a.inputs.indexOf(source), 2 * this.qubitOfB[line]];
      if (source < 0) return demand(holds(end + 1, identity(qubits)), 'a constant does not come back');
      demand(holds(end + 1, generator(qubits, start + 1)), 'an input does not come back');
      demand(holds(end, generator(qubits, start)), 'an input comes back with a phase');
    });
  }

  /** Keeps the next rotation as it is. */
  keep(): void {
    demand(this.kept.length < MAX_KEPT, 'too many rotations stay unmerged');
    if (this.next) this.kept.push(this.next);
    this.advance();
  }

  /** The place in `kept` of a rotation, if all later ones commute with `axis`; else -1. */
  placeOf(number: number, axis: Pauli): number {
    for (let place = this.kept.length - 1; place >= 0; place--) {
      this.spend();
      if (this.kept[place].number === number) return place;
      if (!commute(this.kept[place].axis, axis)) break;
    }
    return -1;
  }

  /** Moves a kept rotation up to a pending one, and adds their angles. */
  private merge(later: number, earlier: number): void {
    while (this.next && this.next.number < later) this.keep();
    const { next, kept } = this;
    demand(next !== undefined && next.number === later, 'no such rotation is pending');
    const place = this.placeOf(earlier, next.axis);
    demand(place >= 0, 'the earlier rotation is not kept, or one between the two does not commute with them');
    const [partner] = kept.splice(place, 1);
    demand(sameUpToPhase(partner.axis, next.axis), 'the two rotations have different axes');
    const angle = next.angle + (partner.axis.phase === next.axis.phase ? partner.angle : -partner.angle);
    if (angle % QUARTER_TURN === 0n) this.frame.append({ axis: this.nextAxisAfterFrame, angle });
    else kept.push({ ...next, angle });
    this.advance();
  }

  /** Puts pending Clifford gates into the frame, up to the next other rotation. */
  private advance(): void {
    this.next = undefined;
    for (let item; !this.next && !(item = this.pending.next()).done;) {
      this.spend();
      const { axis, angle } = item.value;
      if (angle % QUARTER_TURN === 0n) this.frame.append(item.value);
      else if (axis.words.some((word) => word !== 0)) {
        this.next = { axis: this.frame.imageOf(axis), angle, number: this.count++ };
        this.nextAxisAfterFrame = axis;
      }
    }
  }

  /** Gives up the kept rotations, without Z on the qubits that start at 0 and that none of them flips. */
  private endPass(): Rotation[] {
    while (this.next) this.keep();
    const { kept, frame } = this;
    const still = this.zeros.map((zs, w) =>
      kept.reduce((left, { axis }) => left & ~((axis.words[w] & X_BITS) << 1), zs),
    );
    this.earlierRows = this.earlierRows.map((row) => frame.imageOf(row));
    [this.kept, this.count, this.frame] = [[], 0, new Frame(this.qubits)];
    return kept.map(({ axis, angle }) => ({ axis: without(axis, still), angle }));
  }

  private spend(): void {
    if (++this.work % 1024 === 0) this.budget.poll();
  }
}
