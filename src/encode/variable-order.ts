import type { Steps } from '../circuit/steps.js';
import { SymbolicState } from './symbolic-state.js';
import { Xag } from './xag.js';

/**
 * A graph's inputs in an order for decision diagrams, top first. A depth-first walk from the deepest
 * root keeps together the inputs that meet in a gate, which interleaves an adder's operands. What the
 * walk meets last goes on top, so each new stage of a carry chain adds nodes above the ones before.
 */
export function structuralOrder(xag: Xag, roots: ArrayLike<number>): number[] {
  const { left, right, inputCount } = xag;
  const depth = new Int32Array(xag.size);
  for (let node = inputCount + 1; node < xag.size; node++) {
    depth[node] = 1 + Math.max(depth[left[node] >> 1], depth[right[node] >> 1]);
  }
  const visited = new Uint8Array(xag.size);
  const order: number[] = [];
  const stack = Array.from(roots, (root) => root >> 1).sort((a, b) => depth[a] - depth[b]);
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node === 0 || visited[node]) continue;
    visited[node] = 1;
    const [a, b] = [left[node] >> 1, right[node] >> 1];
    if (node <= inputCount) order.push(node - 1);
    else if (depth[a] >= depth[b]) stack.push(b, a);
    else stack.push(a, b);
  }
  for (let input = 0; input < inputCount; input++) if (!visited[input + 1]) order.push(input);
  return order.reverse();
}

/** All lines of a NOT/V circuit in {@link structuralOrder}. `constants` gives the lines that are held. */
export function structuralLineOrder(steps: Steps, constants: readonly (0 | 1 | undefined)[] = []): number[] {
  const xag = new Xag(steps.lines);
  const start = Array.from({ length: steps.lines }, (_, line) => constants[line] ?? xag.variable(line));
  return structuralOrder(xag, new SymbolicState(xag, start).run(steps).edges);
}
