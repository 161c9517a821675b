import { ComputedTable, MISS } from '../dd/computed-table.js';
import { DepthGuard, STACK_ROOM } from '../dd/depth-guard.js';
import { HIGH, LEVEL, LOW, TERMINAL_LEVEL } from '../dd/node-table.js';
import { DiagramStore, type StoreOptions } from '../dd/store.js';
import { decompose } from './permutation.js';

/** The set with no member. */
export const EMPTY = 0;
/** The set whose one member is the identity. */
export const IDENTITY = 1;

// Node (x, y, low, high) with x > y is the set low ∪ high·τ(x, y), where p·q applies p first.
// A larger x, then a larger y, lies nearer the root; every x below `high` is smaller; `high` is not EMPTY.
// The pair is packed into the level so that, as in the other packages, the smaller level is on top.
const POINT_BITS = 15;
export const MAX_POINTS = 1 << POINT_BITS;

const levelOf = (x: number, y: number): number => TERMINAL_LEVEL - ((x << POINT_BITS) | y);
/** 0 for a terminal, which is below every real x. */
const xOf = (level: number): number => (TERMINAL_LEVEL - level) >> POINT_BITS;
const yOf = (level: number): number => (TERMINAL_LEVEL - level) & (MAX_POINTS - 1);

const UNION = -1;
const INTERSECTION = -2;
const DIFFERENCE = -3;
const PRODUCT = -4;
const INVERSE = -5;

/** Sets of permutations as integer edges. Nodes are freed only when the owner calls `collect`. */
export class PiddKernel {
  readonly store: DiagramStore;
  private readonly cache = new ComputedTable();
  private readonly guard = new DepthGuard();

  constructor(options: StoreOptions = {}) {
    const shape = { terminals: 2, fields: 2, children: 2, edgeShift: 0 };
    this.store = new DiagramStore(shape, [this.cache], options);
  }

  x(set: number): number {
    return xOf(this.level(set));
  }

  y(set: number): number {
    return yOf(this.level(set));
  }

  low(set: number): number {
    return this.store.nodes.words[(set << 2) + LOW];
  }

  high(set: number): number {
    return this.store.nodes.words[(set << 2) + HIGH];
  }

  singleton(permutation: ArrayLike<number>): number {
    const images = decompose(permutation);
    let set = IDENTITY;
    for (let x = 1; x < images.length; x++) {
      if (images[x] !== x) set = this.node(levelOf(x, images[x]), EMPTY, set);
    }
    this.store.tick(images.length + 1);
    return set;
  }

  /** Every permutation of the first `points` points. */
  all(points: number): number {
    let set = IDENTITY;
    for (let x = 1; x < points; x++) {
      const smaller = set;
      for (let y = 0; y < x; y++) set = this.node(levelOf(x, y), set, smaller);
      this.store.budget.poll();
    }
    return set;
  }

  has(set: number, permutation: ArrayLike<number>): boolean {
    const images = decompose(permutation);
    for (let x = images.length - 1; x > 0; x--) {
      if (images[x] === x) continue;
      const level = levelOf(x, images[x]);
      while (this.level(set) < level) set = this.low(set);
      if (this.level(set) !== level) return false;
      set = this.high(set);
    }
    while (set > IDENTITY) set = this.low(set);
    return set === IDENTITY;
  }

  union(p: number, q: number): number {
    return this.combine(UNION, p, q, STACK_ROOM);
  }

  /** As a balanced tree, so that no member is merged more than a logarithmic number of times. */
  unionAll(sets: readonly number[], from = 0, to = sets.length): number {
    if (to - from < 2) return to > from ? sets[from] : EMPTY;
    const middle = (from + to) >> 1;
    return this.union(this.unionAll(sets, from, middle), this.unionAll(sets, middle, to));
  }

  intersection(p: number, q: number): number {
    return this.combine(INTERSECTION, p, q, STACK_ROOM);
  }

  difference(p: number, q: number): number {
    return this.combine(DIFFERENCE, p, q, STACK_ROOM);
  }

  /** Each member of `p` followed by each member of `q`. */
  product(p: number, q: number, room = STACK_ROOM): number {
    if (p === EMPTY || q === EMPTY) return EMPTY;
    if (q === IDENTITY) return p;
    if (p === IDENTITY) return q;
    const known = this.cache.lookup(p, q, PRODUCT);
    if (known !== MISS) return known;
    if (room === 0) return this.deepProduct(p, q);
    this.store.tick();
    const without = this.product(p, this.low(q), room - 1);
    const swapped = this.swap(this.product(p, this.high(q), room - 1), this.x(q), this.y(q), room - 1);
    return this.cache.store(p, q, PRODUCT, this.combine(UNION, without, swapped, room - 1));
  }

  inverse(p: number, room = STACK_ROOM): number {
    if (p <= IDENTITY) return p;
    const known = this.cache.lookup(p, 0, INVERSE);
    if (known !== MISS) return known;
    if (room === 0) return this.deepInverse(p);
    this.store.tick();
    const without = this.inverse(this.low(p), room - 1);
    const transposition = this.node(this.level(p), EMPTY, IDENTITY);
    const swapped = this.product(transposition, this.inverse(this.high(p), room - 1), room - 1);
    return this.cache.store(p, 0, INVERSE, this.combine(UNION, without, swapped, room - 1));
  }

  /** Each member of `p` followed by the exchange of the different points `u` and `v`. */
  swap(p: number, u: number, v: number, room = STACK_ROOM): number {
    if (p === EMPTY) return EMPTY;
    if (u < v) return this.swap(p, v, u, room);
    const x = this.x(p);
    if (x < u) return this.node(levelOf(u, v), EMPTY, p);
    const known = this.cache.lookup(p, u, v);
    if (known !== MISS) return known;
    if (room === 0) return this.deepSwap(p, u, v);
    this.store.tick();
    const y = this.y(p);
    let moved = this.high(p);
    if (u < x) {
      const image = y === u ? v : y === v ? u : y;
      moved = this.node(levelOf(x, image), EMPTY, this.swap(moved, u, v, room - 1));
    } else if (v !== y) moved = this.node(levelOf(x, y), EMPTY, this.swap(moved, y, v, room - 1));
    const without = this.swap(this.low(p), u, v, room - 1);
    return this.cache.store(p, u, v, this.combine(UNION, without, moved, room - 1));
  }

  /** Whether enough nodes were made since the last collection to pay for another. */
  get isCollectionDue(): boolean {
    return this.store.isCollectionDue;
  }

  /** Frees every node that `roots` do not reach. */
  collect(roots: Iterable<number>): void {
    this.store.collect(roots);
  }

  private level(set: number): number {
    return this.store.nodes.words[(set << 2) + LEVEL];
  }

  private node(level: number, low: number, high: number): number {
    return high === EMPTY ? low : this.store.nodes.binaryNode(level, low, high);
  }

  private combine(operation: number, p: number, q: number, room: number): number {
    if (p === q) return operation === DIFFERENCE ? EMPTY : p;
    if (p === EMPTY) return operation === UNION ? q : EMPTY;
    if (q === EMPTY) return operation === INTERSECTION ? EMPTY : p;
    if (p > q && operation !== DIFFERENCE) return this.combine(operation, q, p, room);
    const known = this.cache.lookup(p, q, operation);
    if (known !== MISS) return known;
    if (room === 0) return this.deepCombine(operation, p, q);
    this.store.tick();
    const level = Math.min(this.level(p), this.level(q));
    const inP = this.level(p) === level;
    const inQ = this.level(q) === level;
    const low = this.combine(operation, inP ? this.low(p) : p, inQ ? this.low(q) : q, room - 1);
    const high = this.combine(operation, inP ? this.high(p) : EMPTY, inQ ? this.high(q) : EMPTY, room - 1);
    return this.cache.store(p, q, operation, this.node(level, low, high));
  }

  private deepCombine(operation: number, p: number, q: number): number {
    return this.guard.descend(`combine ${operation} ${p} ${q}`, (room) =>
      this.combine(operation, p, q, room),
    );
  }

  private deepProduct(p: number, q: number): number {
    return this.guard.descend(`product ${p} ${q}`, (room) => this.product(p, q, room));
  }

  private deepInverse(p: number): number {
    return this.guard.descend(`inverse ${p}`, (room) => this.inverse(p, room));
  }

  private deepSwap(p: number, u: number, v: number): number {
    return this.guard.descend(`swap ${p} ${u} ${v}`, (room) => this.swap(p, u, v, room));
  }
}
