// What the node tables of the kernels must hold between operations, garbage included.
import type { BddKernel } from '../../src/bdd/kernel.js';
import { EMPTY, type PiddKernel } from '../../src/pidd/kernel.js';
import type { AnfKernel } from '../../src/anf/kernel.js';
import { NEXT, type NodeTable } from '../../src/dd/node-table.js';
import { PIVOT_TIE } from '../../src/numbers/tolerances.js';
import { MAX_LEVELS, ZERO, type QmddCore } from '../../src/qmdd/core.js';

function nodesLike(nodes: NodeTable, node: number) {
  const { words, stride } = nodes;
  const found = [];
  for (let other = nodes['chain'](nodes['hashOf'](node)); other !== 0; other = words[other * stride + NEXT]) {
    let same = nodes.level(other) === nodes.level(node);
    for (let i = 0; i < nodes.shape.fields; i++) same &&= nodes.field(other, i) === nodes.field(node, i);
    if (same) found.push(other);
  }
  return found;
}

/** Throws if a node is missing from the unique table, is there twice, or has a freed child. */
export function checkTable(nodes: NodeTable) {
  const { words, stride, shape } = nodes;
  let free = 0;
  for (let node = nodes['firstFree']; node !== 0; node = words[node * stride + NEXT]) free++;
  let used = shape.terminals;
  for (let node = shape.terminals; node < nodes.end; node++) {
    if (!nodes.isInUse(node)) continue;
    used++;
    for (let i = 0; i < shape.children; i++) {
      if (!nodes.isInUse(nodes.field(node, i) >> shape.edgeShift)) throw new Error(`node ${node} dangles`);
    }
    const twins = nodesLike(nodes, node);
    if (twins.length !== 1 || twins[0] !== node) throw new Error(`node ${node} is stored as [${twins}]`);
  }
  if (used !== nodes.count || used + free !== nodes.end) throw new Error('nodes are miscounted');
}

function checkNodes(nodes: NodeTable, flawOf: (node: number) => string | false) {
  checkTable(nodes);
  for (let node = nodes.shape.terminals; node < nodes.end; node++) {
    const flaw = nodes.isInUse(node) && flawOf(node);
    if (flaw) throw new Error(`node ${node} ${flaw}`);
  }
}

export function checkBddInvariants(kernel: BddKernel) {
  const { nodes } = kernel.store;
  checkNodes(nodes, (node) => {
    const [level, low, high] = [nodes.level(node), kernel.low(node << 1), kernel.high(node << 1)];
    if (low === high) return 'is redundant';
    if (low & 1) return 'has a negated low edge';
    const limit = Math.min(kernel.variableCount, nodes.level(low >> 1), nodes.level(high >> 1));
    return (level < 0 || level >= limit) && 'is out of order';
  });
}

export function checkPiddInvariants(kernel: PiddKernel) {
  const { nodes } = kernel.store;
  checkNodes(nodes, (node) => {
    const [low, high] = [kernel.low(node), kernel.high(node)];
    if (high === EMPTY) return 'is redundant';
    return (nodes.level(low) <= nodes.level(node) || kernel.x(high) >= kernel.x(node)) && 'is out of order';
  });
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
