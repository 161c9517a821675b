import { ComputedTable, MISS } from '../dd/computed-table.js';
import { DepthGuard } from '../dd/depth-guard.js';
import { HIGH, LEVEL, LOW, type NodeShape, type NodeTable } from '../dd/node-table.js';
import { DiagramStore, type StoreOptions } from '../dd/store.js';

// An edge is (node << 1) | negated, and node 0 is the terminal. A stored low edge is never negated,
// which makes the form canonical, and makes an edge's last bit its value when all variables are 0.
export const FALSE = 0;
export const TRUE = 1;

const SHAPE: NodeShape = { terminals: 1, fields: 2, children: 2, edgeShift: 1 };

// The third cache key of the operations with two operands. `ite` has three edges as its key, and
// `andExists` has three with the first complemented.
const AND = -1;
const XOR = -2;
export const EXISTS = -3;
export const RESTRICT = -4;
export const INTERSECTS = -5;

/** A table of fewer nodes lies in the processor's cache, where reading ahead is only more work. */
const PREFETCH_ABOVE = 1 << 16;

/** The tables and the three connectives that all else is built on. It knows levels, not variables. */
export class BddCore {
  readonly cache = new ComputedTable();
  readonly guard = new DepthGuard();
  readonly store: DiagramStore;
  readonly nodes: NodeTable;
  /** Never used. Storing what {@link prefetch} reads keeps the compiler from dropping the reads. */
  fetched = 0;

  constructor(options: StoreOptions) {
    this.store = new DiagramStore(SHAPE, [this.cache], options);
    this.nodes = this.store.nodes;
  }

  level(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + LEVEL];
  }

  low(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + LOW] ^ (f & 1);
  }

  high(f: number): number {
    return this.nodes.words[((f >> 1) << 2) + HIGH] ^ (f & 1);
  }

  /** The function that is `low` or `high`, both below `level`, as the variable there is 0 or 1. */
  node(level: number, low: number, high: number): number {
    if (low === high) return low;
    const negated = low & 1;
    return (this.nodes.binaryNode(level, low ^ negated, high ^ negated) << 1) | negated;
  }

  and(a: number, b: number, room: number): number {
    const f = a < b ? a : b;
    const g = a < b ? b : a;
    if (f <= TRUE) return f === TRUE ? g : FALSE;
    if ((f ^ g) <= 1) return f === g ? f : FALSE;
    const known = this.cache.lookup(f, g, AND);
    if (known !== MISS) return known;
    if (room === 0) return this.deep(AND, f, g);
    this.store.tick();

    const fLevel = this.level(f);
    const gLevel = this.level(g);
    const level = fLevel < gLevel ? fLevel : gLevel;
    const f0 = fLevel === level ? this.low(f) : f;
    const f1 = fLevel === level ? this.high(f) : f;
    const g0 = gLevel === level ? this.low(g) : g;
    const g1 = gLevel === level ? this.high(g) : g;
    const { created, capacity } = this.nodes;
    if (capacity > PREFETCH_ABOVE) this.prefetch(f0, g0, f1, g1, AND);
    const low = this.and(f0, g0, room - 1);
    const high = this.and(f1, g1, room - 1);
    let result;
    if (this.nodes.created !== created) result = this.newNode(level, low, high);
    // A conjunction leaves most of a large operand as it was, and that needs no trip to the unique table.
    else if (low === f0 && high === f1 && fLevel === level) result = f;
    else if (low === g0 && high === g1 && gLevel === level) result = g;
    else result = this.node(level, low, high);
    return this.cache.store(f, g, AND, result);
  }

  or(f: number, g: number, room: number): number {
    return this.and(f ^ 1, g ^ 1, room) ^ 1;
  }

  xor(a: number, b: number, room: number): number {
    const negated = (a ^ b) & 1;
    const f = (a < b ? a : b) & ~1;
    const g = (a < b ? b : a) & ~1;
    if (f === FALSE) return g ^ negated;
    if (f === g) return negated;
    const known = this.cache.lookup(f, g, XOR);
    if (known !== MISS) return known ^ negated;
    if (room === 0) return this.deep(XOR, f, g) ^ negated;
    this.store.tick();

    const fLevel = this.level(f);
    const gLevel = this.level(g);
    const level = fLevel < gLevel ? fLevel : gLevel;
    const f0 = fLevel === level ? this.low(f) : f;
    const f1 = fLevel === level ? this.high(f) : f;
    const g0 = gLevel === level ? this.low(g) : g;
    const g1 = gLevel === level ? this.high(g) : g;
    const { created, capacity } = this.nodes;
    if (capacity > PREFETCH_ABOVE) this.prefetch(f0, g0, f1 & ~1, g1 & ~1, XOR);
    const low = this.xor(f0, g0, room - 1);
    const high = this.xor(f1, g1, room - 1);
    const result =
      this.nodes.created !== created ? this.newNode(level, low, high) : this.node(level, low, high);
    return this.cache.store(f, g, XOR, result) ^ negated;
  }

  ite(f: number, g: number, h: number, room: number): number {
    if (f <= TRUE) return f === TRUE ? g : h;
    if (g === h) return g;
    if (g === TRUE || g === f) return this.or(f, h, room);
    if (g === FALSE || g === (f ^ 1)) return this.and(f ^ 1, h, room);
    if (h === FALSE || h === f) return this.and(f, g, room);
    if (h === TRUE || h === (f ^ 1)) return this.or(f ^ 1, g, room);
    if (g === (h ^ 1)) return this.xor(f, h, room);
    if (f & 1) return this.ite(f ^ 1, h, g, room);
    if (h & 1) return this.ite(f, g ^ 1, h ^ 1, room) ^ 1;
    const known = this.cache.lookup(f, g, h);
    if (known !== MISS) return known;
    if (room === 0) return this.deep(h, f, g);
    this.store.tick();

    const level = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ite(this.lowAt(f, level), this.lowAt(g, level), this.lowAt(h, level), room - 1);
    const high = this.ite(this.highAt(f, level), this.highAt(g, level), this.highAt(h, level), room - 1);
    return this.cache.store(f, g, h, this.node(level, low, high));
  }

  /** `f` with the variable at `level`, which is not below its top, set to 0. */
  lowAt(f: number, level: number): number {
    return this.level(f) === level ? this.low(f) : f;
  }

  highAt(f: number, level: number): number {
    return this.level(f) === level ? this.high(f) : f;
  }

  /**
   * {@link node} without the search, for branches whose recursion has made a node. In `and` and `xor`
   * every node made is part of the result, and no older node can have a new one below it. That does not
   * hold where a recursion makes nodes on the side, as quantifiers do.
   */
  private newNode(level: number, low: number, high: number): number {
    if (low === high) return low;
    const negated = low & 1;
    return (this.nodes.newBinaryNode(level, low ^ negated, high ^ negated) << 1) | negated;
  }

  /**
   * Reads what the two branches will need, so that the waits for memory overlap. Together with
   * {@link newNode} this saves about a tenth of the time on a 12-bit multiplier.
   */
  private prefetch(f0: number, g0: number, f1: number, g1: number, operation: number): void {
    const { words } = this.nodes;
    const nodes =
      words[(f0 >> 1) << 2] | words[(g0 >> 1) << 2] | words[(f1 >> 1) << 2] | words[(g1 >> 1) << 2];
    this.fetched = nodes | this.cache.prefetch(f1 < g1 ? f1 : g1, f1 < g1 ? g1 : f1, operation);
  }

  /** `operation` is the third cache key: a tag, or the else-branch of an `ite`. */
  private deep(operation: number, f: number, g: number): number {
    return this.guard.descend(`${f} ${g} ${operation}`, (room) => {
      if (operation === AND) return this.and(f, g, room);
      return operation === XOR ? this.xor(f, g, room) : this.ite(f, g, operation, room);
    });
  }
}
