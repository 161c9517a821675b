import { checkCount } from '../dd/arguments.js';
import { EMPTY, IDENTITY, type PiddKernel } from './kernel.js';

/**
 * Diagrams as plain data, which JSON can hold and which no collection changes. An edge is a node's
 * number: 0 is the empty set, 1 the set of the identity, and node k is entry k - 2 of the four arrays.
 * It stands for the members of its low edge, and those of its high edge followed by the exchange of
 * x and y. Children come before their parents.
 */
export interface PiddNodeList {
  /** The larger point of each node's transposition. */
  readonly xs: readonly number[];
  /** The smaller point. */
  readonly ys: readonly number[];
  /** The edge to the members without the transposition. */
  readonly lows: readonly number[];
  /** The edge to the members that end with it. */
  readonly highs: readonly number[];
  /** An edge for each diagram. */
  readonly roots: readonly number[];
}

/** The number of the first node that is listed. */
export const FIRST_NODE = 2;

export function listNodes(kernel: PiddKernel, sets: readonly number[]): PiddNodeList {
  const list = { xs: [] as number[], ys: [] as number[], lows: [] as number[], highs: [] as number[] };
  const numbers = new Map([
    [EMPTY, EMPTY],
    [IDENTITY, IDENTITY],
  ]);
  const stack = [...sets];
  while (stack.length > 0) {
    kernel.store.tick();
    const node = stack[stack.length - 1];
    const low = numbers.get(kernel.low(node));
    const high = numbers.get(kernel.high(node));
    if (numbers.has(node)) stack.pop();
    else if (low === undefined) stack.push(kernel.low(node));
    else if (high === undefined) stack.push(kernel.high(node));
    else {
      numbers.set(node, numbers.size);
      list.xs.push(kernel.x(node));
      list.ys.push(kernel.y(node));
      list.lows.push(low);
      list.highs.push(high);
    }
  }
  return { ...list, roots: sets.map((set) => numbers.get(set) as number) };
}

/** The list's roots. It need not be in normal form. @throws TypeError or RangeError if it is malformed. */
export function buildNodes(kernel: PiddKernel, list: PiddNodeList, points: number): number[] {
  const { xs, ys, lows, highs, roots } = list ?? {};
  if (
    ![xs, ys, lows, highs, roots].every(Array.isArray) ||
    [ys, lows, highs].some(({ length }) => length !== xs.length)
  ) {
    throw new TypeError('a node list has the arrays xs, ys, lows and highs, all of one length, and roots');
  }
  const sets = [EMPTY, IDENTITY];
  const setOf = (edge: number): number => {
    checkCount('an edge of the node list', edge, sets.length - 1);
    return sets[edge];
  };
  for (let entry = 0; entry < xs.length; entry++) {
    checkCount('a point of the node list', xs[entry], points - 1);
    checkCount("the smaller point of a node's transposition", ys[entry], xs[entry] - 1);
    kernel.store.tick();
    sets.push(kernel.union(setOf(lows[entry]), kernel.swap(setOf(highs[entry]), xs[entry], ys[entry])));
  }
  return roots.map(setOf);
}
