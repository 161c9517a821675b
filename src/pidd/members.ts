// These read the first diagram of a node list, so that no collection can disturb them.
import { EMPTY, IDENTITY } from './kernel.js';
import { FIRST_NODE, type PiddNodeList } from './node-list.js';
import { identity } from './permutation.js';

/** By node: its number of members. `tick` is called for each. */
export function countMembers({ lows, highs }: PiddNodeList, tick: () => void): bigint[] {
  const counts = [0n, 1n];
  for (let entry = 0; entry < lows.length; entry++) {
    tick();
    counts.push(counts[lows[entry]] + counts[highs[entry]]);
  }
  return counts;
}

/** Puts a node's transposition before a permutation. A path from the root meets the last one first. */
function prepend(permutation: Int32Array, { xs, ys }: PiddNodeList, node: number): void {
  const x = xs[node - FIRST_NODE];
  const y = ys[node - FIRST_NODE];
  const image = permutation[x];
  permutation[x] = permutation[y];
  permutation[y] = image;
}

/** The member that {@link membersOf} yields at `rank`. */
export function memberAt(
  list: PiddNodeList,
  counts: readonly bigint[],
  rank: bigint,
  points: number,
): Int32Array {
  const member = identity(points);
  for (let node = list.roots[0]; node !== IDENTITY;) {
    const low = list.lows[node - FIRST_NODE];
    if (rank < counts[low]) node = low;
    else {
      rank -= counts[low];
      prepend(member, list, node);
      node = list.highs[node - FIRST_NODE];
    }
  }
  return member;
}

/** Yields each member in one array, which the next step overwrites. */
export function* membersOf(list: PiddNodeList, points: number): Generator<Int32Array> {
  const member = identity(points);
  // A node waits to have its high edge taken; a complemented one, to have that undone.
  const stack: number[] = [];
  for (let node = list.roots[0]; ; node = list.highs[node - FIRST_NODE]) {
    for (; node > IDENTITY; node = list.lows[node - FIRST_NODE]) stack.push(node);
    if (node === IDENTITY) yield member;
    for (node = stack.pop() ?? EMPTY; node < 0; node = stack.pop() ?? EMPTY) prepend(member, list, ~node);
    if (node === EMPTY) return;
    prepend(member, list, node);
    stack.push(~node);
  }
}
