import { bitOf, checkSampling, isBit, listOf, show } from '../dd/arguments.js';
import { Random } from '../base/random.js';
import type { Bdd } from './bdd.js';
import { type BddKernel, FALSE, TRUE } from './kernel.js';
import type { Workspace } from './workspace.js';

/** Checks arguments, and leaves the work to the kernel. */
export class BddHandle implements Bdd {
  readonly #space: Workspace;

  constructor(space: Workspace, edge: number) {
    this.#space = space;
    space.roots.hold(this, edge);
  }

  get isTrue(): boolean {
    return this.#edge() === TRUE;
  }

  get isFalse(): boolean {
    return this.#edge() === FALSE;
  }

  equals(other: Bdd): boolean {
    return this.#edge() === this.#edgeOf(other);
  }

  not(): Bdd {
    return new BddHandle(this.#space, this.#edge() ^ 1);
  }

  and(other: Bdd): Bdd {
    checkOneOperand('and', arguments.length);
    return this.#derive((kernel, f) => kernel.and(f, this.#edgeOf(other)));
  }

  or(other: Bdd): Bdd {
    checkOneOperand('or', arguments.length);
    return this.#derive((kernel, f) => kernel.or(f, this.#edgeOf(other)));
  }

  xor(other: Bdd): Bdd {
    checkOneOperand('xor', arguments.length);
    return this.#derive((kernel, f) => kernel.xor(f, this.#edgeOf(other)));
  }

  iff(other: Bdd): Bdd {
    return this.#derive((kernel, f) => kernel.xor(f ^ 1, this.#edgeOf(other)));
  }

  implies(other: Bdd): Bdd {
    return this.#derive((kernel, f) => kernel.or(f ^ 1, this.#edgeOf(other)));
  }

  ite(then: Bdd, otherwise: Bdd): Bdd {
    return this.#derive((kernel, f) => kernel.ite(f, this.#edgeOf(then), this.#edgeOf(otherwise)));
  }

  entails(other: Bdd): boolean {
    return this.#run((kernel, f) => kernel.implies(f, this.#edgeOf(other)));
  }

  intersects(other: Bdd): boolean {
    return this.#run((kernel, f) => kernel.intersects(f, this.#edgeOf(other)));
  }

  exists(variables: Iterable<number>): Bdd {
    const list = listOf('variables', variables);
    return this.#derive((kernel, f) => kernel.exists(f, kernel.cube(list)));
  }

  forall(variables: Iterable<number>): Bdd {
    const list = listOf('variables', variables);
    return this.#derive((kernel, f) => kernel.forall(f, kernel.cube(list)));
  }

  andExists(other: Bdd, variables: Iterable<number>): Bdd {
    const list = listOf('variables', variables);
    return this.#derive((kernel, f) => kernel.andExists(f, this.#edgeOf(other), kernel.cube(list)));
  }

  restrict(values: Iterable<readonly [number, boolean | 0 | 1]>): Bdd {
    const fixed = this.#byVariable('values', values);
    const bits = Array.from(fixed, ([variable, value]) => bitOf(`the value of variable ${variable}`, value));
    return this.#derive((kernel, f) => kernel.restrict(f, kernel.cube([...fixed.keys()], bits)));
  }

  compose(functions: Iterable<readonly [number, Bdd]>): Bdd {
    const images = this.#byVariable('functions', functions);
    return this.#derive((kernel, f) => {
      const edges: number[] = [];
      for (const [variable, image] of images) edges[variable] = this.#edgeOf(image);
      const [only] = images.keys();
      return images.size === 1 ? kernel.compose(f, only, edges[only]) : kernel.vectorCompose([f], edges)[0];
    });
  }

  evaluate(assignment: ArrayLike<boolean | number>): boolean {
    const { kernel } = this.#space;
    if (assignment?.length !== kernel.variableCount) {
      const given = assignment?.length ?? show(assignment);
      throw new RangeError(`an assignment needs ${kernel.variableCount} values, got ${given}`);
    }
    const bad = Array.prototype.findIndex.call(assignment, (value) => !isBit(value));
    if (bad >= 0) bitOf(`the value of variable ${bad}`, assignment[bad]);
    return kernel.evaluate(this.#edge(), assignment);
  }

  support(): number[] {
    return this.#run((kernel, f) => kernel.support([f]));
  }

  count(variables?: Iterable<number>): bigint {
    if (variables === undefined) return this.#run((kernel, f) => kernel.count(f));
    const { kernel } = this.#space;
    const counted = new Set(listOf('variables', variables));
    for (const variable of counted) kernel.levels.check(variable);
    const missing = this.support().find((variable) => !counted.has(variable));
    if (missing !== undefined) {
      throw new RangeError(`the function depends on variable ${missing}, which is not among those counted`);
    }
    return this.count() >> BigInt(kernel.variableCount - counted.size);
  }

  satisfy(): boolean[] | undefined {
    const model = this.#space.kernel.satisfy(this.#edge());
    return model && Array.from(model, Boolean);
  }

  sample(count: number, { seed = 1 }: { readonly seed?: number } = {}): boolean[][] {
    checkSampling(count, seed);
    const models = this.#run((kernel, f) => kernel.sample(f, new Random(seed), count));
    return models.map((model) => Array.from(model, Boolean));
  }

  cubes(): IterableIterator<string> {
    return this.#run((kernel, f) => kernel.cubes(f));
  }

  nodeCount(): number {
    return this.#run((kernel, f) => kernel.nodeCount([f]));
  }

  get topVariable(): number | undefined {
    const variable = this.#space.kernel.topVariable(this.#edge());
    return variable < 0 ? undefined : variable;
  }

  branches(): [low: Bdd, high: Bdd] {
    const space = this.#space;
    const f = this.#edge();
    return [new BddHandle(space, space.kernel.low(f)), new BddHandle(space, space.kernel.high(f))];
  }

  copy(): Bdd {
    return new BddHandle(this.#space, this.#edge());
  }

  release(): void {
    this.#space.roots.release(this);
  }

  #edge(): number {
    return this.#edgeOf(this);
  }

  #edgeOf(handle: Bdd): number {
    return this.#space.roots.edgeOf(handle);
  }

  #run<T>(operation: (kernel: BddKernel, f: number) => T): T {
    return this.#space.run((kernel) => operation(kernel, this.#edge()));
  }

  #derive(operation: (kernel: BddKernel, f: number) => number): Bdd {
    return new BddHandle(this.#space, this.#run(operation));
  }

  #byVariable<T>(name: string, pairs: Iterable<readonly [number, T]>): Map<number, T> {
    const map = new Map<number, T>();
    for (const pair of listOf(name, pairs)) {
      if (!Array.isArray(pair))
        throw new TypeError(`${name} must hold [variable, …] pairs, got ${show(pair)}`);
      this.#space.kernel.levels.check(pair[0]);
      if (map.has(pair[0])) throw new RangeError(`${name} lists variable ${pair[0]} twice`);
      map.set(pair[0], pair[1]);
    }
    return map;
  }
}

/** Dropping a further operand would give a wrong function without a word. */
function checkOneOperand(method: string, count: number): void {
  if (count > 1) throw new TypeError(`${method}() takes one operand, got ${count}: chain the calls`);
}
