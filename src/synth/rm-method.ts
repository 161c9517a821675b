import { bareCircuit, measure, type Circuit } from '../circuit/circuit.js';
import { control, renameLines, toffoli, type Gate } from '../circuit/gate.js';
import { range } from '../base/range.js';
import type { Budget } from '../base/budget.js';
import { cancelCnots } from './cancel-pairs.js';
import type { EmbeddedTable } from './embedding.js';
import { FREE } from './output-choice.js';
import { reedMullerGates } from './reed-muller.js';
import { parityOf } from './truth-table.js';

/** A circuit on exactly the lines of an embedding. With `parity`, it keeps parity in every state. */
export async function reedMullerCircuit(
  table: EmbeddedTable,
  parity: boolean,
  budget: Budget,
): Promise<Circuit> {
  const { lines, lineOfBit, images } = table;
  const build = (map: Int32Array): Promise<Gate[]> => cheaperDirection(map, lines.length, budget);
  const gates = await (parity ? keepingParity(images, lines.length, build) : build(images));
  const clearOnes = lines.flatMap(({ constant }, line) => (constant === 1 ? toffoli([], line) : []));
  const moved = lineOfBit.some((line, bit) => line !== bit);
  return {
    lines,
    gates: clearOnes.concat(moved ? gates.map((gate) => renameLines(gate, lineOfBit)) : gates),
  };
}

/** A complete permutation can also be built from its inverse, which gives another circuit. */
async function cheaperDirection(images: Int32Array, width: number, budget: Budget): Promise<Gate[]> {
  const forward = cancelCnots(await reedMullerGates(images, width, budget));
  if (images.length < 2 ** width || images.includes(FREE)) return forward;
  const inverse = new Int32Array(images.length);
  images.forEach((image, row) => (inverse[image] = row));
  const backward = cancelCnots(await reedMullerGates(inverse, width, budget)).reverse();
  const cost = (gates: Gate[]): number => measure(bareCircuit(width, gates)).cost;
  return cost(backward) < cost(forward) ? backward : forward;
}

/**
 * Sums all lines into the last input line, works on the others only, and takes the sum apart again.
 * Parity is then kept by construction, also in the states that the table says nothing of.
 */
async function keepingParity(
  images: Int32Array,
  width: number,
  build: (images: Int32Array) => Promise<Gate[]>,
): Promise<Gate[]> {
  const inputs = Math.log2(images.length);
  const sumLine = Math.max(0, inputs - 1);
  const summed = (state: number): number => (state & ~(1 << sumLine)) | (parityOf(state) << sumLine);
  const map = new Int32Array(images.length);
  images.forEach((image, row) => (map[summed(row)] = summed(image)));
  const gates = await build(map);
  if (gates.some(({ targets }) => targets[0] === sumLine))
    throw new Error('the circuit does not keep parity');
  const sum = range(width).flatMap((line) => (line === sumLine ? [] : toffoli([control(line)], sumLine)));
  return cancelCnots(sum.concat(gates, sum));
}
