// A modular adder compares whole numbers, and the result then steers every bit. In a BDD each of those bits gets its
// own copy of the comparison, which is quadratic in all. As a variable of its own, the result costs a factor of two.
import { andAll, FALSE, or } from '../../../encode/algebra.js';
import { imageOf, rebuild, Xag } from '../../../encode/xag.js';
import type { Miter } from '../miter.js';

/** A node feeds back if it meets one whose highest variable is this many levels below its own. */
const FAR = 48;
/** Each may double the diagrams. */
const MAX_CUTS = 8;

/** A miter with more inputs, after those of the one that it stands for, and an order for all, top first. */
export interface OrderedMiter {
  readonly miter: Miter;
  readonly order: readonly number[];
}

/** The nodes that feed back, and each node's highest level without those; undefined if there are too many. */
function findFeedback(
  { xag, goals }: Miter,
  order: readonly number[],
  far: number,
): { cuts: number[]; top: Int32Array } | undefined {
  const { size, inputCount, left, right } = xag;
  const used = xag.cone(goals);
  const [top, bottom] = [new Int32Array(size).fill(inputCount), new Int32Array(size).fill(-1)];
  order.forEach((input, level) => (top[input + 1] = bottom[input + 1] = level));
  const cuts: number[] = [];
  for (let node = inputCount + 1; node < size; node++) {
    if (!used[node]) continue;
    const [f, g] = [left[node] >> 1, right[node] >> 1];
    const [high, low] = top[f] < top[g] ? [f, g] : [g, f];
    if (top[low] < inputCount && Math.min(top[low], bottom[high]) - top[high] > far) {
      if (cuts.push(high) > MAX_CUTS) return undefined;
      [top[high], bottom[high]] = [inputCount, -1];
    }
    top[node] = Math.min(top[f], top[g]);
    bottom[node] = Math.max(bottom[f], bottom[g]);
  }
  return { cuts, top };
}

/** The miter with an input for each node that feeds back, and one goal; undefined if none does, or many. */
export function withFeedbackCut(miter: Miter, order: readonly number[], far = FAR): OrderedMiter | undefined {
  const found = findFeedback(miter, order, far);
  if (!found?.cuts.length) return undefined;
  const { cuts, top } = found;
  const { xag: old, goals } = miter;
  const xag = new Xag(old.inputCount + cuts.length, old.budget);
  const used = old.cone(goals);
  const images = new Int32Array(old.size).map((_, node) => node << 1);
  const ties: number[] = [];
  for (let node = old.inputCount + 1; node < old.size; node++) {
    if (!used[node]) continue;
    images[node] = rebuild(old, node, xag, images);
    if (!cuts.includes(node)) continue;
    const variable = xag.variable(old.inputCount + cuts.indexOf(node));
    ties.push(xag.xor(variable, images[node]) ^ 1);
    images[node] = variable;
  }
  // From the bottom up, so that each goal adds a few nodes on top of the others.
  const anyGoal = goals
    .toSorted((f, g) => top[g >> 1] - top[f >> 1])
    .reduce((any, goal) => or(xag, any, imageOf(images, goal)), FALSE);
  return {
    miter: { xag, goals: [xag.and(anyGoal, andAll(xag, ties))] },
    order: [...cuts.map((_, k) => old.inputCount + k), ...order],
  };
}
