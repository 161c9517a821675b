/** A permutation as the list of its images: it takes point i to `permutation[i]`. Points count from 0. */
export type Permutation = ArrayLike<number>;

/**
 * A set of permutations of a manager's points. It never changes: operations return new handles. It
 * keeps its nodes alive until {@link Pidd.release} or the end of the scope that made it, and any use
 * after that throws.
 */
export interface Pidd {
  /** Whether the set has no member. */
  readonly isEmpty: boolean;
  /** Whether both are the same set, in constant time. `===` compares handles, not sets. */
  equals(other: Pidd): boolean;
  /** Whether the permutation is a member. Makes no nodes. */
  has(permutation: Permutation): boolean;

  /** The members of either. */
  union(other: Pidd): Pidd;
  /** The members of both. */
  intersection(other: Pidd): Pidd;
  /** The members of this that `other` lacks. */
  difference(other: Pidd): Pidd;
  /** The Cartesian product: each member of this, followed by each member of `other`. */
  product(other: Pidd): Pidd;
  /** The inverse of each member. */
  inverse(): Pidd;
  /** Each member, followed by the exchange of two points. */
  swap(x: number, y: number): Pidd;

  /** The exact number of members. */
  count(): bigint;
  /** The members, one at a time. Later operations, and releasing the handle, do not disturb it. */
  members(): IterableIterator<number[]>;
  /** `count` members drawn uniformly and independently; none if it is empty. A seed repeats its draws. */
  sample(count: number, options?: { readonly seed?: number }): number[][];
  /** The nodes of the diagram, without the terminals. */
  nodeCount(): number;

  /** Another handle of the same set, with a lifetime of its own. */
  copy(): Pidd;
  /** Lets the nodes be collected. Releasing twice does nothing. */
  release(): void;
}
