import { FALSE, type BooleanAlgebra } from '../../../encode/algebra.js';
import { imageOf, rebuild, XOR, type Xag } from '../../../encode/xag.js';
import type { Miter } from '../miter.js';
import type { EngineContext } from '../../outcome.js';

interface CanonicalAlgebra extends BooleanAlgebra {
  collectIfDue(roots: () => Iterable<number>): unknown;
}

/** Marks the XORs whose only use is in another XOR. */
export function innerSums({ xag, goals }: Miter): Uint8Array {
  const { kind, left, right } = xag;
  // A use by a goal or a product counts twice.
  const uses = new Int32Array(xag.size);
  const inner = new Uint8Array(xag.size);
  for (const goal of goals) uses[goal >> 1] += 2;
  for (let node = xag.size - 1; node > xag.inputCount; node--) {
    if (uses[node] === 0) continue;
    const weight = kind[node] === XOR ? 1 : 2;
    uses[left[node] >> 1] += weight;
    uses[right[node] >> 1] += weight;
    if (kind[node] === XOR && uses[node] === 1) inner[node] = 1;
  }
  return inner;
}

/** For each node that the goals need, the last node to be built from it; 0 for the others. */
function lastUses({ xag, goals }: Miter, inner: Uint8Array): Int32Array {
  const lastUse = new Int32Array(xag.size);
  for (const goal of goals) lastUse[goal >> 1] = goal >> 1;
  for (let node = xag.size - 1; node > xag.inputCount; node--) {
    if (lastUse[node] === 0) continue;
    const builtAt = inner[node] ? lastUse[node] : node;
    lastUse[xag.left[node] >> 1] = Math.max(lastUse[xag.left[node] >> 1], builtAt);
    lastUse[xag.right[node] >> 1] = Math.max(lastUse[xag.right[node] >> 1], builtAt);
  }
  return lastUse;
}

/** A node's operands, with each inner sum replaced by its own. */
function operandsOf({ left, right }: Xag, node: number, inner: Uint8Array): number[] {
  const operands: number[] = [];
  const waiting = [left[node] >> 1, right[node] >> 1];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (inner[next]) waiting.push(left[next] >> 1, right[next] >> 1);
    else operands.push(next);
  }
  return operands;
}

/** Adds in pairs. Adding n terms one by one to a growing polynomial takes n² steps. */
function balancedSum(algebra: BooleanAlgebra, terms: number[]): number {
  for (let i = 0; i + 1 < terms.length; i += 2) terms.push(algebra.xor(terms[i], terms[i + 1]));
  return terms[terms.length - 1];
}

/**
 * Builds the goals in a canonical form, and returns the first that is not FALSE, or FALSE.
 * @param inner The {@link innerSums}, if long sums are to be built whole.
 */
export function firstGoalMet(
  miter: Miter,
  algebra: CanonicalAlgebra,
  variables: ArrayLike<number>,
  context: EngineContext,
  inner: Uint8Array = new Uint8Array(miter.xag.size),
): number {
  const { xag, goals } = miter;
  const lastUse = lastUses(miter, inner);
  const images = new Int32Array(xag.size);
  const roots = (): Int32Array => images.filter((image) => image > 1);
  const release = (operand: number, user: number): void => {
    if (lastUse[operand] === user) images[operand] = FALSE;
  };
  const build = (node: number): void => {
    const left = xag.left[node] >> 1;
    const right = xag.right[node] >> 1;
    if (inner[left] || inner[right]) {
      const operands = operandsOf(xag, node, inner);
      const terms = operands.map((operand) => images[operand]);
      images[node] = balancedSum(algebra, terms);
      for (const operand of operands) release(operand, node);
    } else {
      images[node] = rebuild(xag, node, algebra, images);
      release(left, node);
      release(right, node);
    }
    algebra.collectIfDue(roots);
  };
  const waiting = goals.toSorted((a, b) => b - a);
  for (let node = 0; waiting.length > 0; node++) {
    if (node % 1024 === 0) context.progress(node / xag.size);
    if (node > 0 && lastUse[node] > 0 && !inner[node]) {
      if (node > xag.inputCount) build(node);
      else images[node] = algebra.variable(variables[node - 1]);
    }
    while (waiting.length > 0 && waiting[waiting.length - 1] >> 1 === node) {
      const goal = imageOf(images, waiting.pop() ?? FALSE);
      if (goal !== FALSE) return goal;
    }
  }
  return FALSE;
}
