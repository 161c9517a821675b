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
  // Each level that an edge skips doubles its trace. The twos stay apart, so that large halves can cancel.
  type Scaled = readonly [weight: number, twos: number];
  const traces = new Map<number, Scaled>([[IDENTITY, [1, 0]]]);
  const traceFrom = (edge: number, level: number): Scaled => {
    const [weight, twos] = traces.get(core.base(edge)) ?? [0, 0];
    return [weights.multiply(core.weight(edge), weight), twos + Math.min(core.level(edge), levels) - level];
  };
  const without = ([weight, twos]: Scaled, common: number): number =>
    weight && weights.multiply(weight, powerOfTwo(twos - common));
  for (const node of nodes.filter((each) => needed.has(each))) {
    core.store.tick(2);
    const [upper, lower] = diagonal(node).map((block) => traceFrom(block, core.level(node) + 1));
    const common = upper[0] === 0 ? lower[1] : lower[0] === 0 ? upper[1] : Math.min(upper[1], lower[1]);
    traces.set(node, [weights.add(without(upper, common), without(lower, common)), common]);
  }
  return without(traceFrom(root, 0), 0);
}
