// Sampling and the trace: one pass over the nodes each, with no recursion.
import type { Random } from '../base/random.js';
import { IDENTITY, ZERO, type QmddCore } from './core.js';
import { logOfSum } from './entries.js';
import { bottomUp } from './transforms.js';

/** Rows of a non-zero vector, each as likely as its entry's squared magnitude. */
export function sampleRows(core: QmddCore, root: number, count: number, random: Random): string[] {
  // Logarithms of squared lengths, since a thousand qubits would overflow the lengths themselves.
  const logs = new Map([[IDENTITY, 0]]);
  const oddsOfOne = new Map<number, number>();
  const logOf = (edge: number): number =>
    edge === ZERO
      ? -Infinity
      : core.weights.logSize(core.weight(edge)) + (logs.get(core.base(edge)) as number);
  const half = (node: number, bit: number): number => core.block(node, core.level(node), 2 * bit);
  for (const node of bottomUp(core, root)) {
    core.store.tick(2);
    const [zero, one] = [logOf(half(node, 0)), logOf(half(node, 1))];
    logs.set(node, logOfSum(zero, one));
    oddsOfOne.set(node, 1 / (1 + Math.exp(zero - one)));
  }
  return Array.from({ length: count }, () => {
    const bits: number[] = [];
    // A vector skips no qubit.
    for (let node = core.base(root); node !== IDENTITY;) {
      const bit = Number(random.fraction() < (oddsOfOne.get(node) as number));
      bits.push(bit);
      node = core.base(half(node, bit));
    }
    core.store.tick(bits.length + 1);
    return bits.join('');
  });
}

/** The weight that is the sum of a matrix's diagonal. */
export function traceOf(core: QmddCore, root: number, levels: number): number {
  const { weights } = core;
  const powerOfTwo = (exponent: number): number => {
    if (exponent === 0) return 1;
    const half = powerOfTwo(exponent >> 1);
    return weights.multiply(half, exponent & 1 ? weights.add(half, half) : half);
  };
  const diagonal = (node: number): number[] =>
    [0, 3].map((index) => core.block(node, core.level(node), index));
  const nodes = bottomUp(core, root);
  const needed = new Set([core.base(root)]);
  for (const node of nodes.toReversed())
    if (needed.has(node)) for (const block of diagonal(node)) needed.add(core.base(block));
  const traces = new Map([[IDENTITY, 1]]);
  /** Each level that the edge skips, from `level` on, doubles its trace. */
  const traceFrom = (edge: number, level: number): number => {
    const trace = weights.multiply(core.weight(edge), traces.get(core.base(edge)) ?? 0);
    return trace && weights.multiply(trace, powerOfTwo(Math.min(core.level(edge), levels) - level));
  };
  for (const node of nodes.filter((each) => needed.has(each))) {
    core.store.tick(2);
    const [upper, lower] = diagonal(node).map((block) => traceFrom(block, core.level(node) + 1));
    traces.set(node, weights.add(upper, lower));
  }
  return traceFrom(root, 0);
}
