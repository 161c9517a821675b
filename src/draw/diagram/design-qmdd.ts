import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Circuit } from '../../circuit/circuit.js';
import { isCircuit } from '../../circuit/specification.js';
import { lower } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { stepsToQmdd } from '../../encode/qmdd.js';
import { IDENTITY, ZERO } from '../../qmdd/core.js';
import { isExactRotation, WeightOverflow } from '../../numbers/field.js';
import { QmddKernel } from '../../qmdd/kernel.js';
import { listNodes, type QmddNodeList } from '../../qmdd/node-list.js';
import { permutationOf } from './design-permutation.js';
import { checkNodeCount } from './graph.js';

function listed(kernel: QmddKernel, root: number): QmddNodeList {
  checkNodeCount('QMDD', kernel.reachable(root).length);
  return listNodes(kernel, root, false);
}

function circuitMatrix(circuit: Circuit, budget: Budget): QmddNodeList {
  const steps = lower(circuit);
  const build = (exact: boolean): QmddNodeList => {
    const kernel = new QmddKernel({ exact, budget });
    return listed(kernel, stepsToQmdd(kernel, steps, []));
  };
  try {
    return build(steps.unitaries.every(isExactRotation));
  } catch (error) {
    if (error instanceof WeightOverflow) return build(false);
    throw error;
  }
}

function permutationMatrix(images: Int32Array, budget: Budget): QmddNodeList {
  const kernel = new QmddKernel({ exact: true, budget });
  const width = Math.log2(images.length);
  /** The block whose ones are in these columns. */
  const build = (level: number, columns: readonly number[]): number => {
    if (columns.length === 0) return ZERO;
    if (level === width) return IDENTITY;
    const bit = (point: number): number => (point >> (width - 1 - level)) & 1;
    const blocks: number[][] = [[], [], [], []];
    for (const column of columns) blocks[2 * bit(images[column]) + bit(column)].push(column);
    const [e0, e1, e2, e3] = blocks.map((block) => build(level + 1, block));
    return kernel.node(level, e0, e1, e2, e3);
  };
  return listed(kernel, build(0, [...images.keys()]));
}

/** The matrix of a circuit or of a reversible function, over all lines, the first on top. */
export function qmddOf(design: AnyDesign, budget: Budget): QmddNodeList {
  return isCircuit(design)
    ? circuitMatrix(design, budget)
    : permutationMatrix(permutationOf(design, budget), budget);
}
