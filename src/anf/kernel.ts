import { ComputedTable, MISS } from '../dd/computed-table.js';
import { DepthGuard, STACK_ROOM } from '../dd/depth-guard.js';
import { HIGH, LEVEL, LOW, type NodeTable } from '../dd/node-table.js';
import { DiagramStore, type StoreOptions } from '../dd/store.js';

const ZERO = 0;
const ONE = 1;
const SUM = -1;
const PRODUCT = -2;

/**
 * Reed–Muller polynomials (algebraic normal forms) as decision diagrams: equal functions are equal
 * integers. A node is low ⊕ x·high, with high never zero. An edge is `node << 1` plus the constant term,
 * so a stored low edge is always even. A variable is its own level: smaller ones lie nearer the root.
 */
export class AnfKernel {
  readonly store: DiagramStore;
  private readonly nodes: NodeTable;
  private readonly cache = new ComputedTable();
  private readonly guard = new DepthGuard();

  constructor(options: StoreOptions = {}) {
    this.store = new DiagramStore(
      { terminals: 1, fields: 2, children: 2, edgeShift: 1 },
      [this.cache],
      options,
    );
    this.nodes = this.store.nodes;
  }

  variable(variable: number): number {
    return this.node(variable, ZERO, ONE);
  }

  /** The smallest variable of a polynomial that is not constant. */
  topVariable(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + LEVEL];
  }

  /** The terms without the top variable. */
  low(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + LOW] | (f & 1);
  }

  /** The terms with the top variable, divided by it. */
  high(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + HIGH];
  }

  xor(f: number, g: number): number {
    return this.sum(f, g, STACK_ROOM);
  }

  and(f: number, g: number): number {
    return this.product(f, g, STACK_ROOM);
  }

  /** Variables that make a non-zero polynomial 1 when they are 1 and all others 0. */
  minimalTerm(f: number): number[] {
    const variables: number[] = [];
    for (let rest = f; (rest & 1) === 0; rest = this.low(rest) || this.high(rest)) {
      if (this.low(rest) === ZERO) variables.push(this.topVariable(rest));
    }
    return variables;
  }

  /** Frees what the roots do not reach, if that is worth its time. */
  collectIfDue(roots: () => Iterable<number>): void {
    if (this.store.isCollectionDue) this.store.collect(roots());
  }

  private node(level: number, low: number, high: number): number {
    return high === ZERO ? low : (this.nodes.binaryNode(level, low & ~1, high) << 1) | (low & 1);
  }

  private sum(first: number, second: number, room: number): number {
    const constant = (first ^ second) & 1;
    const f = Math.min(first, second) & ~1;
    const g = Math.max(first, second) & ~1;
    if (f === g) return constant;
    if (f === ZERO) return g | constant;
    const known = this.cache.lookup(f, g, SUM);
    if (known !== MISS) return known | constant;
    if (room === 0) return this.deepSum(f, g) | constant;
    this.store.tick();
    const levelF = this.topVariable(f);
    const levelG = this.topVariable(g);
    const low = this.sum(levelF <= levelG ? this.low(f) : f, levelG <= levelF ? this.low(g) : g, room - 1);
    const high = this.sum(
      levelF <= levelG ? this.high(f) : ZERO,
      levelG <= levelF ? this.high(g) : ZERO,
      room - 1,
    );
    return this.cache.store(f, g, SUM, this.node(Math.min(levelF, levelG), low, high)) | constant;
  }

  private product(first: number, second: number, room: number): number {
    const f = Math.min(first, second);
    const g = Math.max(first, second);
    if (f === ZERO || f === (g ^ 1)) return ZERO;
    if (f === ONE || f === g) return g;
    const known = this.cache.lookup(f, g, PRODUCT);
    if (known !== MISS) return known;
    if (room === 0) return this.deepProduct(f, g);
    this.store.tick();
    const upper = this.topVariable(f) <= this.topVariable(g) ? f : g;
    const other = upper === f ? g : f;
    const level = this.topVariable(upper);
    const shared = level === this.topVariable(other);
    const low = this.product(this.low(upper), shared ? this.low(other) : other, room - 1);
    let high: number;
    if (shared) {
      // The product where x = 1, less the product where x = 0: two multiplications in all, not four.
      const upperAtOne = this.sum(this.low(upper), this.high(upper), room - 1);
      const otherAtOne = this.sum(this.low(other), this.high(other), room - 1);
      high = this.sum(this.product(upperAtOne, otherAtOne, room - 1), low, room - 1);
    } else high = this.product(this.high(upper), other, room - 1);
    return this.cache.store(f, g, PRODUCT, this.node(level, low, high));
  }

  private deepSum(f: number, g: number): number {
    return this.guard.descend(`sum ${f} ${g}`, (room) => this.sum(f, g, room));
  }

  private deepProduct(f: number, g: number): number {
    return this.guard.descend(`product ${f} ${g}`, (room) => this.product(f, g, room));
  }
}
