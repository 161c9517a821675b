import type { Budget } from '../../base/budget.js';

/** Item `a` of one list goes (`takes` 1) or stays (0), and item `b` of the other comes in (`gives` 1) or does not. */
export interface Change {
  readonly a: number;
  readonly b: number;
  readonly takes: number;
  readonly gives: number;
}

const UNREACHED = -(2 ** 30);
/** Replacing, removing and inserting. */
const MOVES = [
  { takes: 1, gives: 1 },
  { takes: 1, gives: 0 },
  { takes: 0, gives: 1 },
];

/**
 * The fewest changes that turn one list into another, in order; undefined if there are more than `most`.
 * This is Ukkonen's method, which follows each diagonal b − a as far as so many changes reach.
 */
export function editScript(
  a: readonly string[],
  b: readonly string[],
  most: number,
  budget: Budget,
): Change[] | undefined {
  const reaches: Int32Array[] = [];
  const startBy = ({ takes, gives }: (typeof MOVES)[number], changes: number, diagonal: number): number => {
    const start = (reaches[changes - 1][changes - 1 + diagonal + takes - gives] ?? UNREACHED) + takes;
    return start <= a.length && start + diagonal <= b.length ? start : UNREACHED;
  };
  const bestMove = (changes: number, diagonal: number): (typeof MOVES)[number] =>
    MOVES.reduce((best, move) =>
      startBy(move, changes, diagonal) > startBy(best, changes, diagonal) ? move : best,
    );
  const goal = b.length - a.length;
  for (let changes = 0; reaches.at(-1)?.[changes - 1 + goal] !== a.length; changes++) {
    if (changes > most || Math.abs(goal) > most) return undefined;
    budget.poll();
    reaches[changes] = new Int32Array(2 * changes + 1).map((_, at) => {
      const diagonal = at - changes;
      let i = changes === 0 ? 0 : startBy(bestMove(changes, diagonal), changes, diagonal);
      while (i >= 0 && i < a.length && a[i] === b[i + diagonal]) i++;
      return i < 0 ? UNREACHED : i;
    });
  }
  const script: Change[] = [];
  for (let changes = reaches.length - 1, diagonal = goal; changes > 0; changes--) {
    const move = bestMove(changes, diagonal);
    const start = startBy(move, changes, diagonal);
    script.push({ a: start - move.takes, b: start + diagonal - move.gives, ...move });
    diagonal += move.takes - move.gives;
  }
  return script.reverse();
}
