import { describe, expect, it } from 'vitest';
import { DepthGuard, STACK_ROOM } from '../../src/dd/depth-guard.js';

describe('the depth guard', () => {
  /** The leaves of a tree of chains: it forks every `stretch` levels. Nothing is cached. */
  function countLeaves(guard, height, stretch, onStep = () => {}) {
    let [depth, deepest, steps] = [0, 0, 0];
    const leaves = (level, path, room) => {
      if (level === height) return 1;
      if (room === 0) return guard.descend(`${level} ${path}`, (more) => leaves(level, path, more));
      onStep(++steps);
      deepest = Math.max(deepest, ++depth);
      try {
        const left = leaves(level + 1, path, room - 1);
        return level % stretch === 0 ? left + leaves(level + 1, `${path} ${level}`, room - 1) : left;
      } finally {
        depth--;
      }
    };
    return { leaves: leaves(0, '', STACK_ROOM), deepest, steps };
  }

  it('bounds the stack, at a few times the work', () => {
    const { leaves, deepest, steps } = countLeaves(new DepthGuard(), 12_000, 4000);
    expect(leaves).toBe(8);
    expect(deepest).toBeLessThanOrEqual(3 * STACK_ROOM);
    expect(steps).toBeLessThan(3.1 * (2 + 4 + 8) * 4000);
  });

  it('passes errors on and forgets what it had solved', () => {
    const guard = new DepthGuard();
    const failLate = (step) => {
      if (step === 9000) throw new Error('stop');
    };
    expect(() => countLeaves(guard, 4000, 1000, failLate)).toThrow('stop');
    expect(countLeaves(guard, 4000, 4000).leaves).toBe(2);
  });
});
