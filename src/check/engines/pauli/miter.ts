// One side and then the inverse of the other as a product of rotations, made as short as merging can.
import type { Budget } from '../../../base/budget.js';
import { appendSteps, type AppendOptions } from '../../../encode/pauli/from-steps.js';
import { PauliString, X, Z } from '../../../encode/pauli/pauli-string.js';
import { RotationProduct, type Slack } from '../../../encode/pauli/product.js';
import { ONE, type Side } from '../../../problem/problem.js';
import { absorbPhasePolynomial } from './phase-polynomial.js';

/** Later passes may visit so many times the rotations that the first one left, and a few more. */
const PASSES = 8;
const FREE_VISITS = 1 << 14;

/** Two circuits of one width, all of whose lines are outputs. */
export interface Pair {
  readonly sides: readonly [Side, Side];
  readonly symbolic?: AppendOptions['symbolic'];
}

/** For each line of `to`, the line of `from` that starts as the same input. Constants pair in their order. */
function byInputs(from: Side, to: Side): Int32Array {
  const lineOf = new Map(Array.from(from.inputs, (source, line) => [source, line]));
  const constants = [...from.inputs.keys()].filter((line) => from.inputs[line] < 0).reverse();
  return to.inputs.map((source) => (source < 0 ? constants.pop() : lineOf.get(source)) as number);
}

function byOutputs(from: Side, to: Side): Int32Array {
  const source = new Int32Array(to.outputs.length);
  to.outputs.forEach((line, k) => (source[line] = from.outputs[k]));
  return source;
}

/** Z on each line of a side that starts at a constant. In a miter all those start at 0. */
export function zerosOf({ inputs }: Side): PauliString {
  const zeros = PauliString.identity(inputs.length);
  inputs.forEach((source, line) => source < 0 && zeros.set(line, Z));
  return zeros;
}

/**
 * B⁻¹·A on the lines of A, in which the ends of the circuits meet. `turned` gives B·A⁻¹, in which their starts do.
 */
export function miterOf(
  { sides, symbolic }: Pair,
  slack: Slack,
  budget: Budget,
  turned = false,
): RotationProduct {
  const [a, b] = sides;
  const product = new RotationProduct(a.steps.lines, slack);
  const append = (side: number, inverted: boolean): void => {
    const { steps, inputs } = sides[side];
    const setOnes = (): void =>
      inputs.forEach((source, line) => source === ONE && product.clifford.turn(line, X, 2));
    if (!inverted) setOnes();
    appendSteps(product, steps, budget, { side, inverted, symbolic });
    if (inverted) setOnes();
  };
  append(0, turned);
  product.clifford.rename((turned ? byInputs : byOutputs)(a, b));
  append(1, !turned);
  product.clifford.rename((turned ? byOutputs : byInputs)(b, a));
  return product;
}

/** The same on states whose `zeros` are 0: no axis has Z on one of those lines that no rotation flips. */
function withoutIdleZeros(product: RotationProduct, zeros: PauliString): RotationProduct {
  const { rotations } = product;
  const idle = zeros.copy();
  for (const { axis } of zeros.isIdentity ? [] : rotations)
    for (let w = 0; w < idle.bits.length; w += 2) idle.bits[w + 1] &= ~axis.bits[w];
  return product.remerged(
    idle.isIdentity
      ? rotations
      : rotations.map((each) => ({ ...each, axis: each.axis.copy().dropSigns(idle) })),
  );
}

/** Merges until nothing more does. The result is the same operator on the states whose `zeros` are 0. */
export function reduced(start: RotationProduct, zeros: PauliString, budget: Budget): RotationProduct {
  let product = start;
  let visits = PASSES * product.list.size + FREE_VISITS;
  for (let before = Infinity; product.list.size < before && product.list.size > 0 && visits > 0;) {
    budget.poll();
    before = product.list.size;
    visits -= before;
    product = withoutIdleZeros(product, zeros);
  }
  absorbPhasePolynomial(product, budget);
  return product;
}

/**
 * Takes rotations from the start round to the end, where they merge. That conjugates the operator by rotations which
 * keep the `zeros`, so it is the identity afterwards only if it was before. A fault is then alone in the middle.
 */
export function middleOf(miter: RotationProduct, zeros: PauliString, budget: Budget): RotationProduct {
  let product = miter.remerged();
  for (let pass = 0; pass < PASSES; pass++) {
    const { list, clifford } = product;
    const before = list.size;
    for (let place = 0; place < list.slots.length; place++) {
      if (place % 256 === 0) budget.poll();
      const first = list.slots[place];
      if (!first || first.axis.flipsAny(zeros) || !list.commutes(first.axis, 0, place)) continue;
      const axis = clifford.image(first.axis);
      const partner = list.partnerOf(axis);
      if (partner <= place) continue;
      list.remove(place);
      product.mergeInto(partner, { ...first, axis });
    }
    if (list.size === before) break;
    product = reduced(product, zeros, budget);
  }
  return product;
}

/** X and Z on each line but X on the `zeros`; with `signsOnly`, just Z. What keeps all these keeps every input. */
export function observables(lines: number, zeros: PauliString, signsOnly = false): PauliString[] {
  const all = Array.from({ length: lines }, (_, line) => PauliString.single(lines, line, Z));
  for (let line = 0; line < lines && !signsOnly; line++)
    if (!zeros.at(line)) all.push(PauliString.single(lines, line, X));
  return all;
}

/** Whether a product is seen to keep every input whose `zeros` are 0: with `signsOnly`, each up to its own phase. */
export function isIdentity(product: RotationProduct, zeros: PauliString, signsOnly: boolean): boolean {
  const isDiagonal = ({ bits }: PauliString): boolean => bits.every((word, w) => w & 1 || word === 0);
  if (product.list.size > 0 && !(signsOnly && product.rotations.every(({ axis }) => isDiagonal(axis))))
    return false;
  return observables(product.lines, zeros, signsOnly).every((pauli) =>
    product.clifford.image(pauli).dropSigns(zeros).equals(pauli.dropSigns(zeros)),
  );
}
