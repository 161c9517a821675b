/**
 * A Boolean function of a manager's variables. It never changes: operations return new handles. It
 * keeps its nodes alive until {@link Bdd.release} or the end of the scope that made it, and any use
 * after that throws.
 */
export interface Bdd {
  /** Whether this is the constant true. */
  readonly isTrue: boolean;
  /** Whether this is the constant false. */
  readonly isFalse: boolean;
  /** Whether both are the same function, in constant time. `===` compares handles, not functions. */
  equals(other: Bdd): boolean;

  /** The negation, in constant time. */
  not(): Bdd;
  /** The conjunction. */
  and(other: Bdd): Bdd;
  /** The disjunction. */
  or(other: Bdd): Bdd;
  /** True where the two differ. */
  xor(other: Bdd): Bdd;
  /** True where the two agree. */
  iff(other: Bdd): Bdd;
  /** False only where this is true and `other` is false. */
  implies(other: Bdd): Bdd;
  /** `then` where this is true, `otherwise` elsewhere. */
  ite(then: Bdd, otherwise: Bdd): Bdd;

  /** Whether every model of this is one of `other`. Makes no nodes. */
  entails(other: Bdd): boolean;
  /** Whether the two have a model in common. Makes no nodes. */
  intersects(other: Bdd): boolean;

  /** True where some values of `variables` make this true. */
  exists(variables: Iterable<number>): Bdd;
  /** True where all values of `variables` make this true. */
  forall(variables: Iterable<number>): Bdd;
  /** `and(other).exists(variables)`, without building the conjunction. */
  andExists(other: Bdd, variables: Iterable<number>): Bdd;
  /** The cofactor: this with some variables fixed, given as a Map or as `[variable, value]` pairs. */
  restrict(values: Iterable<readonly [number, boolean | 0 | 1]>): Bdd;
  /** This with functions in place of some variables, all at once. Takes a Map or pairs. */
  compose(functions: Iterable<readonly [number, Bdd]>): Bdd;

  /** The value under an assignment, which has an entry for every variable. */
  evaluate(assignment: ArrayLike<boolean | number>): boolean;
  /** The variables that this depends on, in rising order. */
  support(): number[];
  /** The exact number of models over all variables, or over `variables`, which include the support. */
  count(variables?: Iterable<number>): bigint;
  /** One model, indexed by variable; undefined if there is none. */
  satisfy(): boolean[] | undefined;
  /** `count` models drawn uniformly and independently; none for false. A seed repeats its draws. */
  sample(count: number, options?: { readonly seed?: number }): boolean[][];
  /** Disjoint cubes that cover the function, one at a time. Character v of `1-0` is variable v. */
  cubes(): IterableIterator<string>;

  /** The nodes of the diagram, without the terminal. */
  nodeCount(): number;
  /** The variable that the diagram tests first; undefined for a constant. */
  readonly topVariable: number | undefined;
  /** The cofactors for the top variable being 0 and 1. A constant is both of its own. */
  branches(): [low: Bdd, high: Bdd];

  /** Another handle of the same function, with a lifetime of its own. */
  copy(): Bdd;
  /** Lets the nodes be collected. Releasing twice does nothing. */
  release(): void;
}
