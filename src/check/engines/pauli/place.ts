// Where in the two circuits a residue lies.
import type { Merge, RotationProduct } from '../../../encode/pauli/product.js';
import type { GateRange, Residue, Side } from '../../../problem/problem.js';

/** A miter's middle, and the merges that only the way round its far ends made. */
export interface Middle {
  readonly product: RotationProduct;
  readonly roundabout: readonly Merge[];
}

function gatesOn(side: number, merges: readonly Merge[]): number[] {
  const origins = merges.flatMap(({ kept, absorbed }) =>
    kept.side === absorbed.side ? [] : [kept, absorbed],
  );
  return origins.filter((origin) => origin.side === side).map(({ gate }) => gate);
}

/**
 * Rotations that cancel only from the circuits' start lie before a fault, and those that cancel only from their
 * end lie after it. The place is what is between them, and reaches to the rotations that are left.
 */
export function placeOf(sides: readonly Side[], forwards: Middle, turned: Middle): Residue {
  const { rotations } = [forwards.product, turned.product].sort((x, y) => x.list.size - y.list.size)[0];
  const [a, b] = sides.map(({ steps }, side): GateRange => {
    const left = rotations.filter(({ origin }) => origin.side === side).map(({ origin }) => origin.gate);
    const [first, end] = [steps.gate[0] ?? 0, (steps.gate.at(-1) ?? -1) + 1];
    const after = gatesOn(side, forwards.roundabout).reduce((x, gate) => Math.max(x, gate + 1), first);
    const before = gatesOn(side, turned.roundabout).reduce((x, gate) => Math.min(x, gate), end);
    const bounds = [after, before];
    return {
      from: [...bounds, ...left].reduce((x, y) => Math.min(x, y)),
      to: [...bounds, ...left.map((gate) => gate + 1)].reduce((x, y) => Math.max(x, y)),
    };
  });
  return { a, b, rotations: rotations.length };
}
