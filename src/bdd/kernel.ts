import type { Budget } from '../base/budget.js';
import { isOutOfMemory } from '../base/allocate.js';
import { STACK_ROOM } from '../dd/depth-guard.js';
import type { Random } from '../base/random.js';
import type { DiagramStatistics, DiagramStore } from '../dd/store.js';
import { BddCore, FALSE, TRUE } from './core.js';
import { andExists, exists, intersects, restrict } from './eliminate.js';
import { LevelSwapper } from './level-swapper.js';
import { listCubes, ModelCounter } from './models.js';
import { type BddNodeList, buildNodeList, checkNodeList, NodeLister } from './node-list.js';
import { VariableOrder } from './order.js';
import { permute, sift } from './sift.js';

export { type BddNodeList, FALSE, TRUE };

export interface BddKernelOptions {
  readonly budget?: Budget;
  /** All variables, the top one first. By default 0, 1, 2, … */
  readonly order?: ArrayLike<number>;
  /** Lets {@link BddKernel.collectIfDue} sift each time the live nodes have doubled. */
  readonly autoSift?: boolean;
  /** Makes a collection due at every chance, so that tests find a root that is not held. */
  readonly collectAlways?: boolean;
}

/** Smaller diagrams are cheap under any order, and say little about the order that large ones need. */
const FIRST_SIFT = 4096;

/**
 * BDDs as integer edges: equal functions are equal integers, and `f ^ 1` is not-f. Edges are trusted,
 * not checked. Only `collect`, `collectIfDue`, `sift` and `reorder` free nodes or move variables; after
 * them the roots they were given, and the edges of `variable`, are still valid. Any operation may
 * throw `BudgetExceeded`, which leaves the kernel usable.
 */
export class BddKernel {
  autoSift: boolean;
  private readonly core: BddCore;
  private readonly lister: NodeLister;
  readonly levels: VariableOrder;
  /** By variable; FALSE until it is first asked for. */
  private readonly variableEdges: number[];
  private siftAt = FIRST_SIFT;

  constructor(variableCount: number, { budget, order, autoSift, collectAlways }: BddKernelOptions = {}) {
    this.autoSift = autoSift ?? false;
    this.levels = new VariableOrder(variableCount, order);
    this.variableEdges = new Array<number>(variableCount).fill(FALSE);
    this.core = new BddCore({ budget, collectAlways, extraBytes: () => this.lister.bytes });
    this.lister = new NodeLister(this.core);
  }

  get store(): DiagramStore {
    return this.core.store;
  }

  get isCollectionDue(): boolean {
    return this.core.store.isCollectionDue;
  }

  get budget(): Budget {
    return this.core.store.budget;
  }

  set budget(budget: Budget) {
    this.core.store.budget = budget;
  }

  get statistics(): DiagramStatistics {
    return this.core.store.statistics;
  }

  /** `statistics.nodes`, cheap enough for a loop: live nodes and garbage. */
  get nodesInUse(): number {
    return this.core.nodes.count;
  }

  get variableCount(): number {
    return this.levels.count;
  }

  /** The variables, the top one first. */
  get order(): number[] {
    return this.levels.variableAt.slice();
  }

  levelOf(variable: number): number {
    this.levels.check(variable);
    return this.levels.levelOf[variable];
  }

  /** Adds a variable below all others, and returns its number. */
  addVariable(): number {
    this.variableEdges.push(FALSE);
    return this.levels.add();
  }

  variable(variable: number): number {
    const level = this.levelOf(variable);
    return (this.variableEdges[variable] ||= this.core.node(level, FALSE, TRUE));
  }

  /** The variable that `f` tests first; -1 for a constant. */
  topVariable(f: number): number {
    return f <= TRUE ? -1 : this.levels.variableAt[this.core.level(f)];
  }

  /** `f` with its top variable 0. A constant is its own cofactor. */
  low(f: number): number {
    return this.core.low(f);
  }

  /** `f` with its top variable 1. */
  high(f: number): number {
    return this.core.high(f);
  }

  and(f: number, g: number): number {
    return this.core.and(f, g, STACK_ROOM);
  }

  or(f: number, g: number): number {
    return this.core.or(f, g, STACK_ROOM);
  }

  xor(f: number, g: number): number {
    return this.core.xor(f, g, STACK_ROOM);
  }

  /** If `f` then `g` else `h`. */
  ite(f: number, g: number, h: number): number {
    return this.core.ite(f, g, h, STACK_ROOM);
  }

  /** Whether some assignment satisfies both. Makes no nodes. */
  intersects(f: number, g: number): boolean {
    return intersects(this.core, f, g, STACK_ROOM) === TRUE;
  }

  /** Whether every model of `f` is one of `g`. Makes no nodes. */
  implies(f: number, g: number): boolean {
    return !this.intersects(f, g ^ 1);
  }

  /** The function that says `variables[i]` is `values[i]` for every i; by default, that all are 1. */
  cube(variables: readonly number[], values?: ArrayLike<number | boolean>): number {
    const literals = variables.map((variable, i) => this.variable(variable) ^ (values && !values[i] ? 1 : 0));
    literals.sort((a, b) => this.core.level(b) - this.core.level(a));
    return literals.reduce((cube, literal) => this.and(literal, cube), TRUE);
  }

  /** The {@link cube} of some values by variable, such as a {@link path}. */
  cubeOf(values: ReadonlyMap<number, number>): number {
    return this.cube([...values.keys()], [...values.values()]);
  }

  /** `variables` is a {@link cube} of positive literals, here and in the next two. */
  exists(f: number, variables: number): number {
    return exists(this.core, f, variables, STACK_ROOM);
  }

  forall(f: number, variables: number): number {
    return this.exists(f ^ 1, variables) ^ 1;
  }

  /** `exists(and(f, g), variables)`, without building the conjunction. */
  andExists(f: number, g: number, variables: number): number {
    return andExists(this.core, f, g, variables, STACK_ROOM);
  }

  /** The cofactor of `f` by a {@link cube}, which may be one literal and is not FALSE. */
  restrict(f: number, cube: number): number {
    return restrict(this.core, f, cube, STACK_ROOM);
  }

  /** `f` with `g` in place of `variable`. */
  compose(f: number, variable: number, g: number): number {
    const literal = this.variable(variable);
    return this.ite(g, this.restrict(f, literal), this.restrict(f, literal ^ 1));
  }

  /** Each root with `functions[v]` in place of every variable v at once. An absent entry keeps v. */
  vectorCompose(roots: readonly number[], functions: ArrayLike<number | undefined>): number[] {
    return buildNodeList(this.core, this.exportNodes(roots), (v) => functions[v] ?? this.variable(v));
  }

  /** The variables that some root depends on, in rising order. */
  support(roots: Iterable<number>): number[] {
    const variables = new Set<number>();
    for (const node of this.lister.reach(roots)) if (node !== 0) variables.add(this.topVariable(node << 1));
    return [...variables].sort((a, b) => a - b);
  }

  /** The nodes that the roots reach together, without the terminal. */
  nodeCount(roots: Iterable<number>): number {
    return this.lister.reach(roots).length - 1;
  }

  /** `values` is indexed by variable. */
  evaluate(f: number, values: ArrayLike<number | boolean>): boolean {
    let edge = f;
    while (edge > TRUE) edge = values[this.topVariable(edge)] ? this.high(edge) : this.low(edge);
    return edge === TRUE;
  }

  /** The first model in the current order, as 0 or 1 for each variable; undefined for FALSE. */
  satisfy(f: number): Uint8Array | undefined {
    if (f === FALSE) return undefined;
    const model = new Uint8Array(this.variableCount);
    for (const [variable, value] of this.path(f)) model[variable] = value;
    return model;
  }

  /** The values along a path from `f` to TRUE, top first. `choose` gives one where either would do. */
  path(f: number, choose: (variable: number) => number = () => 0): Map<number, number> {
    const path = new Map<number, number>();
    for (let edge = f; edge > TRUE;) {
      const [variable, low, high] = [this.topVariable(edge), this.low(edge), this.high(edge)];
      const value = low === FALSE ? 1 : high === FALSE ? 0 : choose(variable);
      path.set(variable, value);
      edge = value ? high : low;
    }
    return path;
  }

  /** The models of `f` over all variables. */
  count(f: number): bigint {
    return this.countEach([f])[0];
  }

  /** The same for many roots, visiting shared nodes once. */
  countEach(roots: readonly number[]): bigint[] {
    const list = this.exportNodes(roots);
    const counter = new ModelCounter(list, this.levels.levelOf, this.core.store);
    return list.roots.map((root) => counter.count(root));
  }

  /** `count` models drawn uniformly and independently; none for FALSE. */
  sample(f: number, random: Random, count = 1): Uint8Array[] {
    if (f === FALSE) return [];
    const list = this.exportNodes([f]);
    const counter = new ModelCounter(list, this.levels.levelOf, this.core.store);
    return Array.from({ length: count }, () => {
      this.core.store.tick(this.variableCount + 1);
      return counter.sample(list.roots[0], random);
    });
  }

  /** Disjoint cubes that cover `f`, such as `1-0`, indexed by variable. Later calls do not disturb it. */
  cubes(f: number): Generator<string> {
    return listCubes(this.exportNodes([f]), this.variableCount);
  }

  exportNodes(roots: readonly number[]): BddNodeList {
    return this.lister.list(roots, this.levels);
  }

  /** The list's roots, under this kernel's order. @throws TypeError or RangeError if it is malformed. */
  importNodes(list: BddNodeList): number[] {
    checkNodeList(list, this.levels);
    return buildNodeList(this.core, list, (variable) => this.variable(variable));
  }

  /** Frees every node that `roots` do not reach. */
  collect(roots: Iterable<number>): void {
    this.core.store.collect(this.withVariables(roots));
  }

  /** Collects, and sifts under `autoSift`, if that is worth its time. Cheap otherwise. Says if it did. */
  collectIfDue(roots: () => Iterable<number>): boolean {
    const maySift = this.autoSift && this.nodesInUse >= 2 * this.siftAt;
    if (!maySift && !this.isCollectionDue) return false;
    const edges = Array.from(roots());
    this.collect(edges);
    try {
      if (this.autoSift && this.nodesInUse >= this.siftAt) this.sift(edges);
    } catch (error) {
      // No room to sift is no reason to fail: the caller's next operation may fit.
      if (!isOutOfMemory(error)) throw error;
    }
    return true;
  }

  /** Collects, and looks for an order with fewer nodes. */
  sift(roots: Iterable<number>): void {
    try {
      this.withSwapper(roots, (swapper) => sift(swapper, this.levels));
    } finally {
      this.siftAt = Math.max(FIRST_SIFT, 2 * this.nodesInUse);
    }
  }

  /** Collects, and changes to `order`: all variables, the top one first. */
  reorder(roots: Iterable<number>, order: ArrayLike<number>): void {
    const target = new VariableOrder(this.variableCount, order).variableAt;
    this.withSwapper(roots, (swapper) => permute(swapper, this.levels, target));
  }

  private withVariables(roots: Iterable<number>): number[] {
    return this.variableEdges.concat(Array.from(roots));
  }

  private withSwapper(roots: Iterable<number>, work: (swapper: LevelSwapper) => void): void {
    const edges = this.withVariables(roots);
    this.core.store.collect(edges);
    const swapper = new LevelSwapper(this.core, this.levels, edges);
    try {
      work(swapper);
    } finally {
      swapper.finish();
    }
  }
}
