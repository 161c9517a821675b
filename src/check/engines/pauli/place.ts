// Where in the two circuits a residue lies.
import type { Merge, RotationProduct } from '../../../encode/pauli/product.js';
import type { Origin } from '../../../encode/pauli/rotation-list.js';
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

/** All that went into the rotations of a product. */
function originsOf({ rotations, merges }: RotationProduct): Origin[] {
  const origins = new Set(rotations.map(({ origin }) => origin));
  for (const { kept, absorbed, isClifford } of merges.toReversed())
    if (!isClifford && origins.has(kept)) origins.add(absorbed);
  return [...origins];
}

/**
 * Rotations that cancel only from the circuits' start lie before a fault, and those that cancel only from their
 * end lie after it. The place is what is between them, and reaches to the rotations that are left.
 */
export function placeOf(sides: readonly Side[], forwards: Middle, turned: Middle): Residue {
  const [shorter] = [forwards.product, turned.product].sort((x, y) => x.list.size - y.list.size);
  const origins = originsOf(shorter);
  const least = (gates: readonly number[]): number => gates.reduce((x, y) => Math.min(x, y));
  const greatest = (gates: readonly number[]): number => gates.reduce((x, y) => Math.max(x, y));
  const [a, b] = sides.map(({ steps }, side): GateRange => {
    const left = origins.filter((origin) => origin.side === side).flatMap(({ gate }) => [gate, gate + 1]);
    const bound = (gates: number[], nearest: typeof least, otherwise: number): number[] =>
      gates.length > 0 ? [nearest(gates)] : left.length > 0 ? [] : [otherwise];
    const earlier = gatesOn(side, forwards.roundabout).map((gate) => gate + 1);
    const marks = [
      ...left,
      ...bound(earlier, greatest, steps.gate[0] ?? 0),
      ...bound(gatesOn(side, turned.roundabout), least, (steps.gate.at(-1) ?? -1) + 1),
    ];
    return { from: least(marks), to: greatest(marks) };
  });
  return { a, b, rotations: shorter.list.size };
}
