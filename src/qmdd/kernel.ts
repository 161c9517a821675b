import { MISS } from '../dd/computed-table.js';
import { STACK_ROOM } from '../dd/depth-guard.js';
import type { Unitary } from '../numbers/unitary.js';
import { QmddAlgebra } from './algebra.js';
import { ZERO } from './core.js';

/** A controlled 2×2 unitary and the side that it multiplies from. It serves one kernel. */
export class KernelGate {
  /** Top first. Each is `level << 1`, plus 1 if it is negative. */
  readonly controls: readonly number[];
  /** How many controls lie above the target. */
  readonly above: number;
  // Set by the kernel, and good for one of its epochs.
  epoch = -1;
  tag = 0;
  matrix: readonly number[] = [];

  constructor(
    readonly rotation: Unitary,
    readonly target: number,
    controls: Iterable<number>,
    readonly side: 'left' | 'right',
  ) {
    this.controls = [...controls].sort((x, y) => x - y);
    this.above = this.controls.filter((literal) => literal >> 1 < target).length;
  }
}

/** The QMDD package on integer edges. See core.ts for their layout. */
export class QmddKernel extends QmddAlgebra {
  private gate = new KernelGate({ theta: 0, phi: 0, lambda: 0, gamma: 0 }, 0, [], 'left');
  // A gate tests and mixes rows from the left, and columns from the right. The recursions speak of
  // rows, and read the blocks off the diagonal through these indexes, which transposes for them.
  private upper = 1;
  private lower = 2;

  /** Multiplies by a gate without building its matrix. */
  apply(gate: KernelGate, edge: number): number {
    if (gate.epoch !== this.epoch) {
      gate.tag = this.reserveTags(2 * gate.controls.length + 2);
      gate.matrix = this.weights.matrix(gate.rotation);
      gate.epoch = this.epoch;
    }
    this.gate = gate;
    this.upper = gate.side === 'left' ? 1 : 2;
    this.lower = 3 - this.upper;
    return this.descend(edge, 0, STACK_ROOM);
  }

  /** Applies the gate above its target, where the first `met` controls hold. */
  private descend(edge: number, met: number, room: number): number {
    if (edge === ZERO) return ZERO;
    if (edge & 1) return this.scale(this.descend(this.base(edge), met, room), this.weight(edge));
    const { gate } = this;
    const tag = gate.tag - 2 * met;
    // No edge is -1, which keeps these entries apart from those of `mix`.
    const known = this.cache.lookup(edge, -1, tag);
    if (known !== MISS) return known;
    if (room-- === 0) return this.deepDescend(edge, met);
    this.store.tick();
    const next = met < gate.above ? gate.controls[met] >> 1 : gate.target;
    const top = Math.min(this.level(edge), next);
    let p0 = this.block(edge, top, 0);
    let p1 = this.block(edge, top, this.upper);
    let q0 = this.block(edge, top, this.lower);
    let q1 = this.block(edge, top, 3);
    if (top === gate.target) {
      const mixed0 = this.mix(p0, q0, 0, met, room);
      const mixed1 = this.mix(p1, q1, 0, met, room);
      q0 = this.mix(q0, p0, 1, met, room);
      q1 = this.mix(q1, p1, 1, met, room);
      p0 = mixed0;
      p1 = mixed1;
    } else {
      const idle = top === next ? gate.controls[met++] & 1 : -1;
      if (idle !== 0) {
        p0 = this.descend(p0, met, room);
        p1 = this.descend(p1, met, room);
      }
      if (idle !== 1) {
        q0 = this.descend(q0, met, room);
        q1 = this.descend(q1, met, room);
      }
    }
    return this.cache.store(edge, -1, tag, this.nodeOfRows(top, p0, p1, q0, q1));
  }

  /** Below the target: the new block in the target's row `row`, from the old one and the other row's. */
  private mix(own: number, other: number, row: number, met: number, room: number): number {
    const { gate, weights } = this;
    const keep = gate.matrix[3 * row];
    const take = gate.matrix[row === 0 ? this.upper : this.lower];
    if (take === 0) other = ZERO;
    // In floating point, a small angle's cosine is 1 long before its sine is 0.
    if (keep === 1 && other === ZERO) return own;
    if ((own | other) === ZERO || (keep === 0 && take === 1 && own === other)) return own;
    if (met === gate.controls.length) return this.add(this.scale(own, keep), this.scale(other, take), room);
    const weight = this.weight(own || other);
    if (weight === 1) return this.mixUnder(own, other, row, met, room);
    const by = weights.scaler(weight);
    const mixed = this.mixUnder(this.scale(own, by), this.scale(other, by), row, met, room);
    return this.scale(mixed, weights.factor(weight));
  }

  /** {@link mix} while controls remain. */
  private mixUnder(own: number, other: number, row: number, met: number, room: number): number {
    const { gate, upper, lower } = this;
    const tag = gate.tag - 2 * met - row;
    const known = this.cache.lookup(own, other, tag);
    if (known !== MISS) return known;
    if (room-- === 0) return this.deepMix(own, other, row, met);
    this.store.tick();
    const next = gate.controls[met] >> 1;
    const top = Math.min(this.level(own), this.level(other), next);
    const idle = top === next ? gate.controls[met++] & 1 : -1;
    let p0 = this.block(own, top, 0);
    let p1 = this.block(own, top, upper);
    let q0 = this.block(own, top, lower);
    let q1 = this.block(own, top, 3);
    if (idle !== 0) {
      p0 = this.mix(p0, this.block(other, top, 0), row, met, room);
      p1 = this.mix(p1, this.block(other, top, upper), row, met, room);
    }
    if (idle !== 1) {
      q0 = this.mix(q0, this.block(other, top, lower), row, met, room);
      q1 = this.mix(q1, this.block(other, top, 3), row, met, room);
    }
    return this.cache.store(own, other, tag, this.nodeOfRows(top, p0, p1, q0, q1));
  }

  private nodeOfRows(level: number, p0: number, p1: number, q0: number, q1: number): number {
    return this.upper === 1 ? this.node(level, p0, p1, q0, q1) : this.node(level, p0, q0, p1, q1);
  }

  private deepDescend(edge: number, met: number): number {
    return this.guard.descend(`gate ${edge} ${met}`, (room) => this.descend(edge, met, room));
  }

  private deepMix(own: number, other: number, row: number, met: number): number {
    const key = `mix ${own} ${other} ${row} ${met}`;
    return this.guard.descend(key, (room) => this.mixUnder(own, other, row, met, room));
  }
}
