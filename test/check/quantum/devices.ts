// Programs as a compiler puts them on a device, and their true distance by dense matrices.
import Complex from 'complex.js';
import type { Random } from '../../../src/base/random.js';
import { range } from '../../../src/base/range.js';
import { bareCircuit, type Circuit } from '../../../src/circuit/circuit.js';
import { renameLines, type Gate } from '../../../src/circuit/gate.js';
import type { Placement } from '../../../src/problem/placement.js';
import { runDense } from '../../support/oracle.js';
import { distinctLines } from '../../support/random-circuits.js';
import { transpiled } from '../../support/transpiler.js';

export type Compiled = Placement & { readonly device: Circuit };

/** Starts anywhere on `width` qubits, swaps at random, and is resynthesised. */
export function onDevice(random: Random, { lines, gates }: Circuit, width: number): Compiled {
  const inputs = distinctLines(random, width, lines.length);
  let outputs = inputs;
  const routed = gates.flatMap((gate): Gate[] => {
    const moved = renameLines(gate, outputs);
    if (random.below(4) > 0) return [moved];
    const [x, y] = distinctLines(random, width, 2);
    outputs = outputs.map((qubit) => (qubit === x ? y : qubit === y ? x : qubit));
    const cnot = (line: number, target: number): Gate => ({
      kind: 'toffoli',
      controls: [{ line, positive: true }],
      targets: [target],
    });
    return [moved, cnot(x, y), cnot(y, x), cnot(x, y)];
  });
  const target = {
    basis: 'u3',
    freeAngles: random.below(2) === 0,
    controlledZ: random.below(2) === 0,
  } as const;
  return { inputs, outputs, device: transpiled(random, bareCircuit(width, routed), target) };
}

type Vector = Complex[];

const spread = (state: number, qubits: readonly number[]) =>
  qubits.reduce((all, qubit, line) => all | (((state >> line) & 1) << qubit), 0);
const inner = (x: Vector, y: Vector) =>
  x.reduce((sum, each, i) => sum.add(each.conjugate().mul(y[i])), Complex.ZERO);
const lengthOf = (x: Vector) => Math.hypot(...x.map((each) => each.abs()));
const unit = (x: Vector) => x.map((each) => each.div(lengthOf(x) || 1));
const combined = (columns: Vector[], weights: Vector) =>
  columns[0].map((_, row) =>
    columns.reduce((sum, column, k) => sum.add(column[row].mul(weights[k])), Complex.ZERO),
  );

/** The trace distance of two unit vectors, without the cancellation of 1 − |⟨x|y⟩|². */
function sine(x: Vector, y: Vector): number {
  const overlap = inner(x, y);
  return lengthOf(y.map((each, i) => each.sub(x[i].mul(overlap))));
}

/** For each basis input, the device's state as it should be and as it is. */
export function columnsOf(original: Circuit, { device, inputs, outputs }: Compiled): Vector[][] {
  const starts = range(1 << original.lines.length);
  const wanted = starts.map((start) => {
    const column = new Array<Complex>(1 << device.lines.length).fill(Complex.ZERO);
    runDense(original, start).forEach((amplitude, state) => (column[spread(state, outputs)] = amplitude));
    return column;
  });
  return [wanted, starts.map((start) => runDense(device, spread(start, inputs)))];
}

/** The trace distance on an input that is entangled with a reference, and on the worst that power iteration finds. */
export function distancesOf([wanted, real]: Vector[][]): { mean: number; worst: number } {
  const [x, y] = [wanted, real].map((columns) => unit(columns.flat()));
  const phase = inner(x, y).abs() > 0 ? inner(x, y).sign() : Complex.ONE;
  const errors = real.map((column, k) => column.map((each, row) => each.sub(wanted[k][row].mul(phase))));
  let state = unit(wanted.map((_, k) => new Complex(1 + k, k * k)));
  for (let round = 0; round < 6; round++) {
    const image = combined(errors, state);
    if (lengthOf(image) > 0) state = unit(errors.map((column) => inner(column, image)));
  }
  // An eigenvector only gains a phase, which shows beside another state.
  const probes = wanted.map((_, k) => unit(state.map((each, i) => each.add(i === k ? 0.9 : 0))));
  const distances = probes.map((probe) => sine(combined(wanted, probe), combined(real, probe)));
  return { mean: sine(x, y), worst: Math.max(sine(x, y), ...distances) };
}
