// Arithmetic in the Fourier basis, as in Draper's "Addition on a Quantum Computer", turned into Boolean adders.
import type { Budget } from '../../../base/budget.js';
import { AND, coneOf } from '../../../circuit/netlist.js';
import { StepsBuilder } from '../../../circuit/steps.js';
import { andAll, FALSE, TRUE } from '../../../encode/algebra.js';
import { ColumnAdder, inColumns, type Summand } from '../../../encode/weighted-sum.js';
import { imageOf, rebuild, Xag } from '../../../encode/xag.js';
import { branches, NOT, unitary } from '../../../numbers/unitary.js';
import { ZERO, type Side } from '../../../problem/problem.js';
import { startEdges } from '../../engines/miter.js';
import { addSteps, onDemand, SumTooLarge } from '../path-sum/elementary.js';
import type { Monomial } from '../path-sum/monomials.js';
import { AngleScale } from '../phases/angle-scale.js';
import { Atoms } from './atoms.js';
import type { Congruence } from './congruences.js';
import { FourierSum, type Digit } from './fourier-sum.js';

/** A compiler may have dropped the finest angles of a number with up to this many digits. Doubles end at 2^-1074. */
const MAX_DIGITS = 1024;

/** The polynomial that a congruence says its digits to be, modulo 2 to the power of their number. */
function polynomialOf({ phase, digits }: Congruence, atoms: Atoms, scale: AngleScale): Map<Monomial, bigint> {
  const unit = scale.half >> BigInt(digits.length - 1);
  if (unit === 0n) throw new SumTooLarge();
  // Either sign is right. With one of them the digits cancel.
  const [plus, minus] = [1n, -1n].map((sign) => {
    const sum = new Map(Array.from(phase, ([term, angle]) => [term, (sign * angle) / unit]));
    digits.forEach((edge, place) => {
      for (const term of atoms.valueOf(edge)) {
        const weight = (edge & 1 && term !== '' ? -1n : 1n) << BigInt(place);
        sum.set(term, (sum.get(term) ?? 0n) + weight);
      }
    });
    return new Map([...sum].filter(([, weight]) => BigInt.asUintN(digits.length, weight) !== 0n));
  });
  return plus.size <= minus.size ? plus : minus;
}

/** Copies the atoms' graph into `xag`, with an adder in place of each spare input. Gives each node's image. */
function withAdders(digits: readonly Digit[], atoms: Atoms, scale: AngleScale, xag: Xag): Int32Array {
  const images = new Int32Array(atoms.xag.size);
  for (let input = 0; input < xag.inputCount; input++) images[input + 1] = xag.variable(input);
  let node = atoms.xag.inputCount + 1;
  const copyUpTo = (end: number): void => {
    for (; node < end; node++) images[node] = rebuild(atoms.xag, node, xag, images);
  };
  const productOf = (term: Monomial): number =>
    andAll(
      xag,
      atoms.factorsOf(term).map((edge) => imageOf(images, edge)),
    );
  const adderFor = (congruence: Congruence): ((place: number) => number) => {
    const polynomial = polynomialOf(congruence, atoms, scale);
    const summands = [...polynomial].filter(([term]) => term !== '');
    const { columns, constant } = inColumns(summands, congruence.digits.length, polynomial.get(''));
    const adder = new ColumnAdder(xag, constant);
    return (place) => adder.add(columns[place].map(({ item, negated }) => productOf(item) ^ negated));
  };
  const adders = new Map<Congruence, (place: number) => number>();
  for (const { of, place, nodes } of digits) {
    if (of.digits.length === 1) continue;
    copyUpTo(nodes);
    const adder = adders.get(of) ?? adderFor(of);
    adders.set(of, adder);
    const digit = adder(place);
    if (place > 0) images[of.digits[place] >> 1] = digit;
  }
  copyUpTo(atoms.xag.size);
  return images;
}

/** A circuit with a line for each node of a graph and for each output, and a diagonal gate for each phase. */
function sideOf(xag: Xag, outputs: readonly number[], phases: readonly Summand[], scale: AngleScale): Side {
  const { inputCount, size, kind, left, right } = xag;
  const used = coneOf(xag, [...outputs, ...phases.map(([edge]) => edge)]);
  const lineOf = new Int32Array(size).map((_, node) => node - 1);
  const builder = new StepsBuilder(2 * size);
  const flip = (line: number, ...edges: number[]): void => {
    if (edges.includes(FALSE)) return;
    for (const edge of edges) if (edge !== TRUE) builder.addControl((lineOf[edge >> 1] << 1) | (edge & 1));
    builder.add(line, NOT, 0);
  };
  let lines = inputCount;
  for (let node = inputCount + 1; node < size; node++) {
    if (!used[node]) continue;
    const line = (lineOf[node] = lines++);
    if (kind[node] === AND) flip(line, left[node], right[node]);
    else for (const edge of [left[node], right[node]]) flip(line, edge);
  }
  for (const [edge, angle] of phases.filter(([edge]) => edge > TRUE)) {
    for (const part of scale.inPis(edge & 1 ? -angle : angle))
      builder.add(lineOf[edge >> 1], unitary(0, 0, part), 0);
  }
  outputs.forEach((edge, k) => flip(lines + k, edge));
  const steps = builder.build(lines + outputs.length);
  return {
    steps,
    inputs: Int32Array.from({ length: steps.lines }, (_, line) => (line < inputCount ? line : ZERO)),
    outputs: Int32Array.from(outputs, (_, k) => lines + k),
  };
}

function lift(side: Side, inputCount: number, slack: number, budget: Budget): Lifted | undefined {
  const { operation, unitaries } = side.steps;
  const scale = new AngleScale([side.steps], slack > 0 ? Math.min(side.steps.lines, MAX_DIGITS) : 1);
  const mostDigits = 2 * operation.filter((index) => branches(unitaries[index])).length;
  const atoms = new Atoms(new Xag(inputCount + mostDigits, budget));
  const sum = new FourierSum(startEdges(atoms.xag, side), atoms, inputCount, scale, slack);
  addSteps(sum, onDemand(side.steps, budget), budget);
  if (sum.openPaths > 0) return undefined;
  const outputs = Array.from(side.outputs, (line) => atoms.edgeOf(sum.values[line]));
  const phases = Array.from(sum.phase, ([term, angle]): Summand => [atoms.edgeOf([term]), angle]);
  const xag = new Xag(inputCount, budget);
  const images = withAdders(sum.digits, atoms, scale, xag);
  const copy = (edge: number): number => imageOf(images, edge);
  const copiedPhases = phases.map(([edge, angle]): Summand => [copy(edge), angle]);
  // A change of ε to one coefficient adds at most ε times a product of gates and projectors.
  return { side: sideOf(xag, outputs.map(copy), copiedPhases, scale), error: Math.expm1(sum.error) };
}

/** A side of Toffoli and diagonal gates, and its distance in the operator norm from the one that it stands for. */
export interface Lifted {
  readonly side: Side;
  readonly error: number;
}

/**
 * A side that computes in the Fourier basis as one that has adders, on further lines; undefined if it is no
 * permutation, or does not show it. Those lines are no garbage: the phase between inputs stays what it was.
 * @param slack By how much, in radians, angles may be changed in all.
 */
export function asAdders(side: Side, inputCount: number, slack: number, budget: Budget): Lifted | undefined {
  try {
    return lift(side, inputCount, slack, budget);
  } catch (error) {
    if (error instanceof SumTooLarge) return undefined;
    throw error;
  }
}
