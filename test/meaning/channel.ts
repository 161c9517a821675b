// What a program does to its inputs, as dense matrices. Only the type of a gate comes from the source.
import Complex from 'complex.js';
import type { Gate } from '../../src/circuit/gate.js';
import { applyDense, basisState } from '../support/oracle.js';

export interface Measure {
  readonly qubit: number;
  readonly bit: string;
}

/** A measurement may stand anywhere among the gates. */
export type Step = Gate | Measure;

/** Where a value is read at the end: a qubit, a classical bit, or an idle line that holds 0. */
export type Output = number | string | undefined;

/** An output's quantum state counts, or only what measuring it gives, or nothing. */
export type Sight = 'state' | 'bit' | 'ignored';

/** One basis state of one branch of a run. */
export interface Term {
  /** Every result so far, overwritten ones too. Branches never interfere. */
  readonly history: string;
  readonly bits: Readonly<Record<string, number>>;
  readonly qubits: number;
  readonly amplitude: Complex;
}

/** The state after the steps, from the basis state whose bit i is qubit i. */
export function run(width: number, steps: readonly Step[], start: number): Term[] {
  let branches = [{ history: '', bits: {}, state: basisState(width, start) }];
  for (const step of steps) {
    branches = branches.flatMap(({ history, bits, state }) => {
      if ('kind' in step) return { history, bits, state: applyDense(state, step) };
      return [0, 1].map((value) => ({
        history: history + String(value),
        bits: { ...bits, [step.bit]: value },
        state: state.map((entry, qubits) => (((qubits >> step.qubit) & 1) === value ? entry : Complex.ZERO)),
      }));
    });
  }
  return branches.flatMap(({ history, bits, state }) =>
    state.flatMap((amplitude, qubits) =>
      amplitude.abs() > 1e-13 ? { history, bits, qubits, amplitude } : [],
    ),
  );
}

export function valueOf({ bits, qubits }: Term, output: Output): number {
  if (output === undefined) return 0;
  return typeof output === 'string' ? bits[output] : (qubits >> output) & 1;
}

/** For each basis state of all that is not seen, the amplitudes of the seen outputs. */
export type View = Map<string, [seen: number, amplitude: Complex][]>;

export function viewOf(terms: readonly Term[], outputs: readonly Output[], sights: readonly Sight[]): View {
  const coherent = outputs.reduce<number>(
    (mask, output, k) => (typeof output === 'number' && sights[k] === 'state' ? mask | (1 << output) : mask),
    0,
  );
  const view: View = new Map();
  for (const term of terms) {
    const hidden = `${term.history}/${term.qubits & ~coherent}`;
    const seen = outputs.reduce<number>(
      (value, output, k) => (sights[k] === 'ignored' ? value : value | (valueOf(term, output) << k)),
      0,
    );
    view.set(hidden, [...(view.get(hidden) ?? []), [seen, term.amplitude]]);
  }
  return view;
}

/**
 * The Frobenius norm of the difference of what two sides make of the operator |x⟩⟨y|, given their views of
 * x and y. Channels are linear, so they agree on all superpositions exactly if all these are 0.
 */
export function gap(size: number, a: readonly [View, View], b: readonly [View, View]): number {
  const [re, im] = [new Float64Array(size * size), new Float64Array(size * size)];
  [a, b].forEach(([ket, bra], side) => {
    const sign = side === 0 ? 1 : -1;
    for (const [hidden, rows] of ket) {
      for (const [row, x] of rows) {
        for (const [column, y] of bra.get(hidden) ?? []) {
          re[row * size + column] += sign * (x.re * y.re + x.im * y.im);
          im[row * size + column] += sign * (x.im * y.re - x.re * y.im);
        }
      }
    }
  });
  return Math.sqrt(re.reduce((sum, x, i) => sum + x * x + im[i] * im[i], 0));
}
