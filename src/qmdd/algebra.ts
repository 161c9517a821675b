import { MISS } from '../dd/computed-table.js';
import { STACK_ROOM } from '../dd/depth-guard.js';
import { IDENTITY, QmddCore, ZERO } from './core.js';
import { MINUS_ONE } from './weights.js';

// A sum is cached under its second operand's weight, which is never negative.
const PRODUCT = -1;

/** Sums and products of matrices. */
export class QmddAlgebra extends QmddCore {
  add(f: number, g: number, room = STACK_ROOM): number {
    if (f === ZERO || g === ZERO) return f + g;
    const { weights } = this;
    const baseF = this.base(f);
    const baseG = this.base(g);
    if (baseF === baseG) return this.scale(baseF, weights.add(this.weight(f), this.weight(g)));
    if (baseF > baseG) return this.add(g, f, room);
    const weight = this.weight(f);
    const by = weights.scaler(weight);
    const sum = this.addScaled(this.scale(f, by), baseG, weights.multiply(this.weight(g), by), room);
    return this.scale(sum, weights.factor(weight));
  }

  subtract(f: number, g: number): number {
    return this.add(f, this.scale(g, MINUS_ONE));
  }

  multiply(f: number, g: number, room = STACK_ROOM): number {
    if (f === ZERO || g === ZERO) return ZERO;
    if (f === IDENTITY) return g;
    if (g === IDENTITY) return f;
    if ((f | g) & 1) {
      const weight = this.weights.multiply(this.weight(f), this.weight(g));
      return this.scale(this.multiply(this.base(f), this.base(g), room), weight);
    }
    const known = this.cache.lookup(f, g, PRODUCT);
    if (known !== MISS) return known;
    if (room-- === 0) return this.deepMultiply(f, g);
    this.store.tick();
    const top = Math.min(this.level(f), this.level(g));
    const f0 = this.block(f, top, 0);
    const f1 = this.block(f, top, 1);
    const f2 = this.block(f, top, 2);
    const f3 = this.block(f, top, 3);
    const g0 = this.block(g, top, 0);
    const g1 = this.block(g, top, 1);
    const g2 = this.block(g, top, 2);
    const g3 = this.block(g, top, 3);
    const e0 = this.add(this.multiply(f0, g0, room), this.multiply(f1, g2, room), room);
    const e1 = this.add(this.multiply(f0, g1, room), this.multiply(f1, g3, room), room);
    const e2 = this.add(this.multiply(f2, g0, room), this.multiply(f3, g2, room), room);
    const e3 = this.add(this.multiply(f2, g1, room), this.multiply(f3, g3, room), room);
    return this.cache.store(f, g, PRODUCT, this.node(top, e0, e1, e2, e3));
  }

  /** Handles alone decide this, unless a weight has been too long to take out of its node. */
  equal(f: number, g: number): boolean {
    return f === g || (!this.weights.canonical && this.subtract(f, g) === ZERO);
  }

  /** f + weight · g, for an even edge g. */
  private addScaled(f: number, g: number, weight: number, room: number): number {
    const known = this.cache.lookup(f, g, weight);
    if (known !== MISS) return known;
    if (room-- === 0) return this.deepAdd(f, g, weight);
    this.store.tick();
    const top = Math.min(this.level(f), this.level(g));
    const e0 = this.add(this.block(f, top, 0), this.scale(this.block(g, top, 0), weight), room);
    const e1 = this.add(this.block(f, top, 1), this.scale(this.block(g, top, 1), weight), room);
    const e2 = this.add(this.block(f, top, 2), this.scale(this.block(g, top, 2), weight), room);
    const e3 = this.add(this.block(f, top, 3), this.scale(this.block(g, top, 3), weight), room);
    return this.cache.store(f, g, weight, this.node(top, e0, e1, e2, e3));
  }

  private deepAdd(f: number, g: number, weight: number): number {
    return this.guard.descend(`add ${f} ${g} ${weight}`, (room) => this.addScaled(f, g, weight, room));
  }

  private deepMultiply(f: number, g: number): number {
    return this.guard.descend(`multiply ${f} ${g}`, (room) => this.multiply(f, g, room));
  }
}
