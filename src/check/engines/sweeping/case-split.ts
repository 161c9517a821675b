import { andAll } from '../../../encode/algebra.js';
import { AND, imageOf, rebuild, Xag } from '../../../encode/xag.js';
import { miterOf, type Miter } from '../miter.js';

/** A control signal feeds at least this many nodes. */
const LEAST_FANOUT = 16;
/** It is decoded from this many inputs at most. Each more doubles the cost of a try. */
const MAX_INPUTS = 5;
const MAX_DECODER_NODES = 64;
const MAX_TRIES = 8;
/** Each split may take as long as building the graph dozens of times, and an opcode needs few. */
const MAX_SPLITS = 3;
const MAX_GROWTH = 3;

function sizeOf(used: Uint8Array): number {
  return used.reduce((sum, mark) => sum + mark, 0);
}

/** The inputs below a node, if they and the logic between are few. */
function smallSupport(xag: Xag, root: number): number[] | undefined {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (nodes.size > MAX_DECODER_NODES) return undefined;
    if (node > xag.inputCount) nodes.add(xag.left[node] >> 1).add(xag.right[node] >> 1);
  }
  const inputs = [...nodes].filter((node) => node <= xag.inputCount).map((node) => node - 1);
  return inputs.length <= MAX_INPUTS ? inputs.sort((a, b) => a - b) : undefined;
}

/**
 * The inputs of the likeliest control signals. A signal reaches a wide gate through a chain of shared
 * products, so each node is weighed by its uses and by those of the products that it is a factor of.
 */
function controlInputs(xag: Xag, used: Uint8Array): number[][] {
  const weight = new Float64Array(xag.size);
  for (let node = xag.size - 1; node > xag.inputCount; node--) {
    if (!used[node]) continue;
    const passed = xag.kind[node] === AND ? weight[node] : 1;
    weight[xag.left[node] >> 1] += passed;
    weight[xag.right[node] >> 1] += passed;
  }
  const busy = [...weight.keys()].filter((node) => node > 0 && weight[node] >= LEAST_FANOUT);
  const supports = new Map<string, number[]>();
  for (const node of busy.sort((a, b) => weight[b] - weight[a])) {
    const inputs = smallSupport(xag, node);
    if (inputs) supports.set(inputs.join(), inputs);
    if (supports.size === MAX_TRIES) break;
  }
  return [...supports.values()];
}

/** All cases of some inputs in one graph, so that what they have in common is built once. Undefined if that is little. */
function split({ xag: old, goals }: Miter, used: Uint8Array, inputs: readonly number[]): Miter | undefined {
  const xag = new Xag(old.inputCount, old.budget);
  const images = new Int32Array(old.size).map((_, node) => node << 1);
  const caseGoals: number[] = [];
  for (let values = 0; values < 2 ** inputs.length; values++) {
    if (xag.size > MAX_GROWTH * old.size) return undefined;
    old.budget.poll();
    inputs.forEach((input, bit) => (images[input + 1] = (values >> bit) & 1));
    for (let node = old.inputCount + 1; node < old.size; node++)
      if (used[node]) images[node] = rebuild(old, node, xag, images);
    const holds = andAll(
      xag,
      inputs.map((input) => xag.variable(input) ^ images[input + 1] ^ 1),
    );
    for (const goal of goals) caseGoals.push(xag.and(imageOf(images, goal), holds));
  }
  return miterOf(xag, caseGoals);
}

/**
 * Splits a miter on inputs that select between operations, as an opcode does, where that makes it smaller.
 * One circuit may put an operation under controls where the other computes it always and then selects;
 * case by case they are alike.
 */
export function splitOnControls(
  miter: Miter,
  log: (message: string) => void,
  splitsLeft = MAX_SPLITS,
): Miter {
  if (splitsLeft === 0) return miter;
  const used = miter.xag.cone(miter.goals);
  for (const inputs of controlInputs(miter.xag, used)) {
    const cases = split(miter, used, inputs);
    if (!cases) continue;
    const size = sizeOf(cases.xag.cone(cases.goals));
    if (size >= sizeOf(used)) continue;
    log(`split on inputs ${inputs.join(', ')}: ${sizeOf(used)} nodes become ${size}`);
    return splitOnControls(cases, log, splitsLeft - 1);
  }
  return miter;
}
