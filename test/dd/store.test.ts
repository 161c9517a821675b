import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { ComputedTable, MISS } from '../../src/dd/computed-table.js';
import { DiagramStore } from '../../src/dd/store.js';
import { checkTable } from './invariants.js';

const WEIGHTED = { terminals: 2, fields: 4, children: 2, edgeShift: 0 };

describe('a store of weighted nodes', () => {
  function chain(store, length, weight) {
    let node = 1;
    for (let level = length; level > 0; level--)
      node = store.nodes.wideNode(level, Int32Array.of(node, 0, weight, -1));
    return node;
  }

  it('finds each node again after growth and collection, and takes no weight for an edge', () => {
    const store = new DiagramStore(WEIGHTED, []);
    const [dropped, kept] = [chain(store, 3000, 5), chain(store, 3000, 6)];
    expect(chain(store, 3000, 5)).toBe(dropped);
    store.collect([kept]);
    checkTable(store.nodes);
    expect(store.statistics).toMatchObject({
      nodes: 3002,
      peakNodes: 6002,
      uniqueLookups: 9000,
      uniqueHits: 3000,
    });
    expect(store.nodes.isInUse(dropped)).toBe(false);
    expect(chain(store, 3000, 6)).toBe(kept);
  });

  it('keeps cached results as it grows, and drops them at a collection', () => {
    const cache = new ComputedTable();
    const store = new DiagramStore(WEIGHTED, [cache]);
    expect(cache.lookup(0, 0, 0)).toBe(MISS);
    cache.store(1, 2, -3, 0);
    chain(store, 1000, 1);
    expect(cache.lookup(1, 2, -3)).toBe(0);
    store.collect([]);
    expect(cache.lookup(1, 2, -3)).toBe(MISS);
  });

  it('grows its cache for long work that makes no nodes, within the memory limit', () => {
    const sizeAfterWork = (maxMemory) => {
      const cache = new ComputedTable();
      const store = new DiagramStore(WEIGHTED, [cache], { budget: new Budget({ maxMemory }) });
      for (let step = 0; step < 1e6; step++) store.tick();
      return cache.size;
    };
    expect([sizeAfterWork(Infinity), sizeAfterWork(100_000)]).toEqual([32_768, 4096]);
  });
});
