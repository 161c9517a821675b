// Commuting rotations by odd multiples of π/4 are one phase polynomial, which is a Clifford operator exactly when its
// cubic form vanishes (Heyfron and Campbell, "An efficient quantum compiler that reduces T count").
import { firstBit, lowestBit } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import { inEighthTurns } from '../../../encode/pauli/angle.js';
import type { PauliString } from '../../../encode/pauli/pauli-string.js';
import type { RotationProduct } from '../../../encode/pauli/product.js';

/** The phase e^(iπ·weight/4) where the parity of some variables is 1. */
interface Parity {
  /** In rising order. */
  readonly variables: readonly number[];
  readonly mask: Int32Array;
  readonly weight: number;
}

/** Writes commuting axes as products of independent ones, the variables, which it adds to `basis`. */
function paritiesOf(
  axes: readonly PauliString[],
  weights: readonly number[],
  basis: PauliString[],
): Parity[] {
  const byPivot = new Map<number, number>();
  return axes.map((axis, k) => {
    const rest = axis.copy();
    const words = rest.bits.length;
    const mask = new Int32Array(words / 2);
    const variables: number[] = [];
    for (let pivot; (pivot = firstBit(rest.bits, 0, words)) >= 0;) {
      const variable = byPivot.get(pivot) ?? basis.push(rest.copy()) - 1;
      byPivot.set(pivot, variable);
      rest.multiply(basis[variable]);
      mask[variable >> 5] |= 1 << variable;
    }
    mask.forEach((word, w) => {
      for (let left = word; left !== 0; left &= left - 1) variables.push(32 * w + lowestBit(left));
    });
    return { variables, mask, weight: rest.phase === 0 ? weights[k] : 8 - weights[k] };
  });
}

/**
 * Modulo 8, a parity is Σx − 2·Σxy + 4·Σxyz. Gives the quarter turns that the parities add up to, or undefined if
 * an odd number of them share one, two or three variables.
 */
function quarterTurnsOf(
  parities: readonly Parity[],
  basis: readonly PauliString[],
  budget: Budget,
): [PauliString, number][] | undefined {
  const having = basis.map((): Parity[] => []);
  for (const parity of parities) for (const x of parity.variables) having[x].push(parity);
  const words = parities[0].mask.length;
  const cubic = new Int32Array(basis.length * words);
  const linear = new Int32Array(basis.length);
  const turns: [PauliString, number][] = [];
  for (let x = 0; x < basis.length; x++) {
    budget.poll();
    const shared = new Int32Array(basis.length);
    for (const { variables, mask, weight } of having[x]) {
      for (let k = variables.length - 1; k >= 0 && variables[k] >= x; k--) {
        const y = variables[k];
        shared[y] += weight;
        for (let w = 0; w < words; w++) cubic[y * words + w] ^= mask[w];
      }
    }
    if (cubic.some((word) => word !== 0)) return undefined;
    linear[x] += shared[x] / 2;
    for (let y = x + 1; y < basis.length; y++) {
      if (shared[y] % 4 === 0) continue;
      // A controlled Z, as 2xy = x + y − (x ⊕ y).
      linear[x]++;
      linear[y]++;
      turns.push([basis[x].copy().multiply(basis[y]), 3]);
    }
    turns.push([basis[x], linear[x] & 3]);
  }
  return turns;
}

/** Moves all rotations of a product into its tableau, if they are such a polynomial. */
export function absorbPhasePolynomial(product: RotationProduct, budget: Budget): void {
  const { list, rotations, error } = product;
  // The shortest such polynomial has all parities of four variables.
  if (list.size < 15) return;
  const eighths = rotations.map(({ angle }) => inEighthTurns(angle));
  const applies =
    eighths.every(({ multiple, rest }) => multiple & 1 && product.neglects(rest)) &&
    list.slots.every((rotation, place) => !rotation || list.commutes(rotation.axis, 0, place));
  const basis: PauliString[] = [];
  const axes = rotations.map(({ axis }) => axis);
  const weights = eighths.map(({ multiple }) => multiple);
  const turns = applies && quarterTurnsOf(paritiesOf(axes, weights, basis), basis, budget);
  if (!turns) {
    product.error = error;
    return;
  }
  while (list.size > 0) list.remove(list.slots.length - 1);
  turns.forEach(([axis, quarters], k) => {
    if (k % 256 === 0) budget.poll();
    product.clifford.prepend(axis, quarters);
  });
}
