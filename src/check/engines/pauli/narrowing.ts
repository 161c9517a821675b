// A residue on the few qubits that it spans. A Clifford change of basis makes them the first lines.
import { StepsBuilder } from '../../../circuit/steps.js';
import { angleOf, inQuarterTurns, valueOf } from '../../../encode/pauli/angle.js';
import { PauliString, X, Y, Z } from '../../../encode/pauli/pauli-string.js';
import type { RotationProduct } from '../../../encode/pauli/product.js';
import { Tableau } from '../../../encode/pauli/tableau.js';
import { NOT, unitary, V, V_DAGGER } from '../../../numbers/unitary.js';
import type { Problem, Side } from '../../../problem/problem.js';

/** The X and the Z of a qubit. */
type Qubit = readonly [PauliString, PauliString];

/** Multiplies a string by those of a qubit's operators that make it commute with both. */
function projectOff(pauli: PauliString, [x, z]: Qubit): PauliString {
  if (pauli.anticommutes(x)) pauli.multiply(z);
  return pauli.anticommutes(z) ? pauli.multiply(x) : pauli;
}

/** The fewest qubits of whose operators all the strings are products, by symplectic Gram–Schmidt. */
function qubitsSpanning(strings: readonly PauliString[], lines: number, most: number): Qubit[] | undefined {
  const qubits: Qubit[] = [];
  for (let rest = strings.map((each) => each.copy()); rest.length > 0;) {
    if (qubits.length === most) return undefined;
    const z = rest[0].copy().makeHermitian();
    const [factor] = z.factors();
    const x =
      rest.find((each) => each.anticommutes(z))?.copy() ??
      qubits.reduce(projectOff, PauliString.single(lines, factor >> 1, factor & 1 ? X : Z));
    const qubit = [x.makeHermitian(), z] as const;
    qubits.push(qubit);
    rest = rest.map((each) => projectOff(each, qubit)).filter((each) => !each.isIdentity);
  }
  return qubits;
}

/** A product of the qubits' operators as a string on as many lines. */
function onQubits(pauli: PauliString, qubits: readonly Qubit[]): PauliString {
  const narrow = PauliString.identity(qubits.length);
  const rebuilt = new PauliString(new Int32Array(pauli.bits.length));
  qubits.forEach(([x, z], line) => {
    const [flips, signs] = [pauli.anticommutes(z), pauli.anticommutes(x)];
    if (flips) rebuilt.multiply(x);
    if (signs) rebuilt.multiply(z);
    narrow.set(line, flips ? (signs ? Y : X) : signs ? Z : 0);
  });
  narrow.phase = (pauli.phase - rebuilt.phase) & 3;
  return narrow;
}

/** Rotations, the first first, that undo a Clifford operator. The tableau ends as the identity. */
function undoing(tableau: Tableau): [PauliString, number][] {
  const { lines, rows } = tableau;
  const wanted = Tableau.identity(lines).rows;
  const turns: [PauliString, number][] = [];
  const turn = (axis: PauliString, quarters: number): void => {
    tableau.prepend(axis, quarters);
    turns.unshift([axis, quarters / 2]);
  };
  const carry = (row: number, to: PauliString): void =>
    turn(rows[row].copy().multiply(to).makeHermitian(), 1);
  rows.forEach((image, row) => {
    const goal = wanted[row];
    if (!image.isParallel(goal) && !image.anticommutes(goal)) {
      // By way of a string that anticommutes with both, and so disturbs no row that is in place.
      const via = row & 1 ? goal.copy().multiply(wanted[row - 1]) : wanted[row + 1].copy();
      if (!via.anticommutes(image))
        via.multiply(wanted[(image.factors().find((f) => f > row + 1) as number) ^ 1]);
      carry(row, via);
    }
    if (!image.isParallel(goal)) carry(row, goal);
    if (image.phase !== goal.phase) turn(wanted[row ^ 1], 2);
  });
  return turns;
}

function sideOf(rotations: readonly (readonly [PauliString, number])[], lines: number): Side {
  const builder = new StepsBuilder();
  const hadamard = unitary(0.5, 0, 1);
  rotations.forEach(([axis, angle], gate) => {
    const support = [...new Set(axis.factors().map((factor) => factor >> 1))];
    const [target, ...others] = support;
    const changeBasis = (root: typeof V | typeof V_DAGGER): void => {
      for (const line of support)
        if (axis.at(line) !== Z) builder.add(line, axis.at(line) === X ? hadamard : root, gate);
    };
    const gather = (): void => {
      for (const line of others) {
        builder.addControl(line << 1);
        builder.add(target, NOT, gate);
      }
    };
    changeBasis(V);
    gather();
    builder.add(target, unitary(0, 0, axis.copy().makeHermitian().equals(axis) ? angle : -angle), gate);
    gather();
    changeBasis(V_DAGGER);
  });
  const all = Int32Array.from({ length: lines }, (_, line) => line);
  return { steps: builder.build(lines), inputs: all, outputs: all };
}

/**
 * A problem on at most `most` lines that is equivalent exactly if the product is the identity. Undefined if there is
 * none, or with `exact` if an angle does not fit a double.
 */
export function narrowed(product: RotationProduct, most: number, exact: boolean): Problem | undefined {
  const { lines, clifford, rotations } = product;
  const generators = Tableau.identity(lines).rows;
  const moves = generators.map((pauli, row) => pauli.copy().multiply(clifford.rows[row]));
  const spanned = [...rotations.map(({ axis }) => axis), ...moves.filter((move) => !move.isIdentity)];
  const qubits = qubitsSpanning(spanned, lines, most);
  if (!qubits?.length) return undefined;
  const outside = generators.map((pauli) => qubits.reduce(projectOff, pauli));
  if (!outside.every((pauli) => clifford.image(pauli).equals(pauli))) return undefined;

  const turns: [PauliString, number][] = [];
  for (const { axis, angle } of rotations) {
    const { multiple, rest } = inQuarterTurns(angle);
    const held = angleOf(valueOf(rest));
    if (angle.terms || (exact && !(held.exact && held.fixed === rest.fixed))) return undefined;
    turns.push([onQubits(axis, qubits), valueOf(rest)]);
    if (multiple > 0) turns.push([onQubits(axis, qubits), multiple / 2]);
  }
  const tableau = new Tableau(qubits.flat().map((pauli) => onQubits(clifford.image(pauli), qubits)));
  const width = qubits.length;
  const [a, b] = [turns, undoing(tableau)].map((each) => sideOf(each, width));
  return { inputCount: width, outputCount: width, a, b, care: [], comparison: 'state' };
}
