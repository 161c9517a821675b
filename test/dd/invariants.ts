// What the node tables of the QMDD and ANF kernels must hold between operations, garbage included.
import type { AnfKernel } from '../../src/anf/kernel.js';
import type { NodeTable } from '../../src/dd/node-table.js';
import { PIVOT_TIE } from '../../src/numbers/tolerances.js';
import { MAX_LEVELS, ZERO, type QmddCore } from '../../src/qmdd/core.js';

function checkNodes(nodes: NodeTable, flawOf: (node: number) => string | false) {
  nodes.checkInvariants();
  for (let node = nodes.shape.terminals; node < nodes.end; node++) {
    const flaw = nodes.isInUse(node) && flawOf(node);
    if (flaw) throw new Error(`node ${node} ${flaw}`);
  }
}

export function checkAnfInvariants(kernel: AnfKernel) {
  checkNodes(kernel.store.nodes, (node) => {
    const [f, low, high] = [node << 1, kernel.low(node << 1), kernel.high(node << 1)];
    if (high === 0) return 'is redundant';
    if (low & 1) return 'has a constant term in its low edge';
    return (
      [low, high].some((child) => kernel.topVariable(child) <= kernel.topVariable(f)) && 'is out of order'
    );
  });
}

export function checkQmddInvariants(kernel: QmddCore) {
  const { weights, store } = kernel;
  checkNodes(store.nodes, (node) => {
    const level = store.nodes.level(node);
    if (level >= MAX_LEVELS) {
      const [weight, base] = [kernel.weight((node << 1) | 1), kernel.base((node << 1) | 1)];
      if (weight <= 1 || base === ZERO || base & 1) return 'is a needless weighted edge';
      // This throws for a weight that was swept.
      const { re, im } = weights.approximate(weight);
      return !(Math.hypot(re, im) > 0) && 'has no weight';
    }
    const blocks = [0, 1, 2, 3].map((index) => kernel.block(node << 1, level, index));
    if (blocks[0] === blocks[3] && blocks[1] === ZERO && blocks[2] === ZERO) return 'is redundant';
    if (blocks.some((block) => kernel.level(block) <= level)) return 'is out of order';
    const factors = blocks.filter((block) => block !== ZERO).map((block) => kernel.weight(block));
    // A first weight whose inverse is too long to write down is only scaled roughly.
    if (weights.exact)
      return factors[0] !== 1 && weights.factor(factors[0]) === factors[0] && 'is not normalised';
    const isNormalised = factors.includes(1) && factors.every((x) => weights.size(x) <= PIVOT_TIE ** 3);
    return !isNormalised && 'is not normalised';
  });
}
