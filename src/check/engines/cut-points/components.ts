import type { Budget } from '../../../base/budget.js';
import { groupBy } from './grouping.js';

/**
 * The strongly connected components of the graph with edges `from[i]` → `to[i]`, by Tarjan's method
 * without recursion. They are numbered so that no edge leads to a later one.
 */
export function stronglyConnected(
  nodes: number,
  from: Int32Array,
  to: Int32Array,
  budget: Budget,
): { component: Int32Array; count: number } {
  const { start, items } = groupBy(from, nodes);
  const nextEdge = start.slice();
  const component = new Int32Array(nodes).fill(-1);
  const arrival = new Int32Array(nodes);
  const reach = new Int32Array(nodes);
  const path = new Int32Array(nodes);
  const unassigned = new Int32Array(nodes);
  let [depth, waiting, clock, count] = [0, 0, 0, 0];
  const enter = (node: number): void => {
    arrival[node] = reach[node] = ++clock;
    path[depth++] = unassigned[waiting++] = node;
    if (clock % 65536 === 0) budget.poll();
  };
  for (let root = 0; root < nodes; root++) {
    if (arrival[root] === 0) enter(root);
    while (depth > 0) {
      const node = path[depth - 1];
      if (nextEdge[node] < start[node + 1]) {
        const other = to[items[nextEdge[node]++]];
        if (arrival[other] === 0) enter(other);
        else if (component[other] < 0) reach[node] = Math.min(reach[node], arrival[other]);
        continue;
      }
      if (--depth > 0) reach[path[depth - 1]] = Math.min(reach[path[depth - 1]], reach[node]);
      if (reach[node] !== arrival[node]) continue;
      while (component[node] < 0) component[unassigned[--waiting]] = count;
      count++;
    }
  }
  return { component, count };
}
