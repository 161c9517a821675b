import type { LevelSwapper } from './level-swapper.js';
import type { VariableOrder } from './order.js';

/** A variable turns back once the diagram has grown by this factor. More finds more, and takes longer. */
const MAX_GROWTH = 1.2;
/** Sifting is quadratic in the variables. It starts on no further variable after this many swaps. */
const MAX_SWAPS = 2_000_000;

/** Rudell's sifting: each variable in turn, the widest first, moves to the level where it does best. */
export function sift(swapper: LevelSwapper, order: VariableOrder): void {
  const column = order.variableAt.filter((variable) => swapper.occursWithOthers(variable));
  let swaps = 0;
  let position = 0;
  const step = (direction: number): void => {
    const upper = direction > 0 ? position : position - 1;
    const [above, below] = [column[upper], column[upper + 1]];
    swapper.swap(above, below);
    [column[upper], column[upper + 1]] = [below, above];
    position += direction;
    swaps++;
  };

  for (const variable of column.toSorted((a, b) => swapper.width(b) - swapper.width(a))) {
    if (swaps > MAX_SWAPS) return;
    const start = (position = column.indexOf(variable));
    let best = start;
    let bestSize = swapper.size;
    const nearer = 2 * start < column.length ? -1 : 1;
    for (const direction of [nearer, -nearer]) {
      while (position !== start) step(direction);
      const end = direction > 0 ? column.length - 1 : 0;
      for (let least = swapper.size; position !== end && swapper.size <= MAX_GROWTH * least;) {
        step(direction);
        least = Math.min(least, swapper.size);
        if (least < bestSize) [best, bestSize] = [position, least];
      }
    }
    while (position !== best) step(Math.sign(best - position));
  }
}

/** Brings the variables into the order `target`, top first. */
export function permute(swapper: LevelSwapper, order: VariableOrder, target: readonly number[]): void {
  target.forEach((variable, level) => {
    while (order.levelOf[variable] > level) {
      swapper.swap(order.variableAt[order.levelOf[variable] - 1], variable);
    }
  });
}
