// The gates that an output depends on.
import type { Circuit } from '../../circuit/circuit.js';
import { linesOf } from '../../circuit/gate.js';
import type { LineValues } from './trace.js';

/** An earlier gate on the same line is nearer than one on a control. */
const ALONG = 1;
const ACROSS = 2;

/**
 * The gates that lead to the outputs of some lines, nearest first. One that does not fire counts too, since an
 * output can be wrong because it should have.
 */
export function coneOf(circuit: Circuit, trace: LineValues, outputs: readonly number[]): number[] {
  const { gates, lines } = circuit;
  const distances = new Float64Array(lines.length).fill(Infinity);
  for (const line of outputs) distances[line] = 0;
  const cone: { index: number; distance: number }[] = [];
  for (let index = gates.length - 1; index >= 0; index--) {
    const written = [...gates[index].targets];
    // In superposition, a gate changes its controls as well.
    if (index < trace.length) trace.forEachChange(index, (line) => written.push(line));
    const distance = written.reduce((least, line) => Math.min(least, distances[line]), Infinity);
    if (distance === Infinity) continue;
    cone.push({ index, distance });
    for (const line of linesOf(gates[index])) {
      const isOwn = distances[line] === distance && written.includes(line);
      distances[line] = isOwn ? distance + ALONG : Math.min(distances[line], distance + ACROSS);
    }
  }
  return cone.sort((x, y) => x.distance - y.distance).map(({ index }) => index);
}
