// A Fourier transform keeps a basis state a product of one-qubit states, and a compiler's approximation of it nearly
// does. Following those states shows a difference that is spread over many gates, each too small for a block to prove.
import { range } from '../../../base/range.js';
import { OPERATOR_TOLERANCE } from '../../../numbers/tolerances.js';
import { observesAll } from '../../../problem/comparison.js';
import { startState } from '../../../problem/problem.js';
import { unknown, type Engine } from '../../outcome.js';
import { sampleInputs } from '../states/random-stimuli.js';
import { fusedPair } from './distance.js';
import type { FusedPair } from './ends.js';
import { applyOne, applyTwo, PRODUCT_ERROR } from './tensor.js';

const INPUTS = 8;
/** A state that has lost more than this is entangled. */
const MOST_LOST = 0.05;
/** The rounding in joining two qubits, applying a gate, and parting and scaling them. */
const GATE_ERROR = 16 * PRODUCT_ERROR;
/** A vector that moves by d turns by at most arcsin d, which this covers up to `MOST_LOST`. */
const SLACK = 1.01;

/** A side's output, up to a real factor, is within `error` of the product of `qubits`, each of norm 1. */
interface Product {
  readonly qubits: readonly Float64Array[];
  /** The norms of all that was projected away, and the rounding. */
  readonly error: number;
}

function scaleToUnit(qubit: Float64Array): void {
  const norm = Math.sqrt(qubit[0] ** 2 + qubit[1] ** 2 + qubit[2] ** 2 + qubit[3] ** 2);
  for (let k = 0; k < 4; k++) qubit[k] /= norm;
}

function join(low: Float64Array, high: Float64Array, both: Float64Array): void {
  for (let h = 0; h < 4; h += 2) {
    for (let l = 0; l < 4; l += 2) {
      both[2 * h + l] = low[l] * high[h] - low[l + 1] * high[h + 1];
      both[2 * h + l + 1] = low[l] * high[h + 1] + low[l + 1] * high[h];
    }
  }
}

/** Projects the low qubit of `both` on the state that it has beside the likelier value of the high one. */
function part(both: Float64Array, low: Float64Array, high: Float64Array): void {
  const from = both[0] ** 2 + both[1] ** 2 + both[2] ** 2 + both[3] ** 2 > 0.5 ? 0 : 4;
  for (let k = 0; k < 4; k++) low[k] = both[from + k];
  scaleToUnit(low);
  for (let h = 0; h < 4; h += 2) {
    const at = 2 * h;
    high[h] = low[0] * both[at] + low[1] * both[at + 1] + low[2] * both[at + 2] + low[3] * both[at + 3];
    high[h + 1] = low[0] * both[at + 1] - low[1] * both[at] + low[2] * both[at + 3] - low[3] * both[at + 2];
  }
}

/** With output k as qubit k. Undefined if the state does not stay near a product. */
function productAfter(pair: FusedPair, side: number, input: Uint8Array): Product | undefined {
  const { gates, error } = pair.fused[side];
  const qubits = Array.from(startState(pair.sides[side], input), (bit) =>
    Float64Array.of(1 - bit, 0, bit, 0),
  );
  const [both, kept] = [new Float64Array(8), new Float64Array(8)];
  let lost = 0;
  for (const { wires, matrix } of gates) {
    const low = qubits[wires[0]];
    if (wires.length > 2) return undefined;
    if (wires.length === 1) {
      applyOne(low, matrix, 0, 0);
      continue;
    }
    const high = qubits[wires[1]];
    join(low, high, both);
    applyTwo(both, matrix, 0, 1);
    part(both, low, high);
    join(low, high, kept);
    let square = 0;
    for (let k = 0; k < 8; k++) square += (both[k] - kept[k]) ** 2;
    lost += Math.sqrt(square);
    if (!(lost <= MOST_LOST)) return undefined;
    scaleToUnit(high);
  }
  qubits.forEach(scaleToUnit);
  return {
    qubits: range(pair.width).map((output) => qubits[pair.wiresOf(output)[side]]),
    error: lost + 2 * error + GATE_ERROR * (gates.length + pair.width),
  };
}

/** The trace distance. It comes from each qubit's own, since 1 − |⟨x|y⟩|² has too few digits. */
function distanceBetween(x: Product, y: Product): number {
  let square = 0;
  x.qubits.forEach((p, k) => {
    const q = y.qubits[k];
    const re = p[0] * q[2] - p[1] * q[3] - p[2] * q[0] + p[3] * q[1];
    const im = p[0] * q[3] + p[1] * q[2] - p[2] * q[1] - p[3] * q[0];
    square += (1 - square) * (re ** 2 + im ** 2);
  });
  return Math.sqrt(square);
}

/** It only refutes. */
export const byProductStates: Engine = (problem, { budget, shared }) => {
  if (!observesAll(problem)) return unknown('not all outputs are compared');
  const pair = shared.get(fusedPair, budget);
  for (const input of sampleInputs(problem, INPUTS)) {
    budget.poll();
    const x = productAfter(pair, 0, input);
    const y = x && productAfter(pair, 1, input);
    if (!x || !y) return unknown('the states are entangled');
    if (distanceBetween(x, y) > SLACK * (x.error + y.error) + OPERATOR_TOLERANCE)
      return { verdict: 'not-equivalent', exact: false, witness: { kind: 'input', input } };
  }
  return unknown('the inputs that were tried show no difference');
};
