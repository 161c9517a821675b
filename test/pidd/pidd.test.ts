import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/range.js';
import { Random } from '../../src/base/random.js';
import { BudgetExceeded, PiddManager, type Pidd } from '../../src/pidd/index.js';
import { PiddKernel } from '../../src/pidd/kernel.js';
import { checkPiddInvariants } from '../dd/invariants.js';

const then = (p: number[], q: number[]) => p.map((image) => q[image]);
const undone = (p: number[]) => p.map((_, point) => p.indexOf(point));
const spelled = (members: Iterable<number[]>) => Array.from(members, String).sort();
const randomSet = (points: number, size: number, seed: number) => {
  const random = new Random(seed);
  return range(size).map(() => random.shuffle(range(points)));
};

const twoSets = fc.integer({ min: 1, max: 6 }).chain((points) => {
  const member = fc.shuffledSubarray(range(points), { minLength: points });
  const set = fc.array(member, { maxLength: 12 });
  return fc.record({ points: fc.constant(points), p: set, q: set, shared: set, member });
});

describe('operations', () => {
  it('agree with explicit sets, and give one diagram for each set', () => {
    fc.assert(
      fc.property(twoSets, ({ points, shared, member, ...own }) => {
        const manager = new PiddManager(points);
        const [p, q] = [own.p, own.q].map((set) => [...set, ...shared]);
        const [first, second] = [p, q].map((set) => manager.from(set));
        const isInQ = (candidate: number[]) => spelled(q).includes(String(candidate));
        const expectSet = (actual: Pidd, members: number[][]) => {
          const distinct = [...new Set(spelled(members))];
          expect(spelled(actual.members())).toEqual(distinct);
          expect(actual.count()).toBe(BigInt(distinct.length));
          expect(actual.isEmpty).toBe(distinct.length === 0);
          expect(actual.has(member)).toBe(distinct.includes(String(member)));
          expect(members.every((each) => actual.has(each))).toBe(true);
          expect(actual.equals(manager.from(members.toReversed()))).toBe(true);
          manager.collect();
        };
        expectSet(first.union(second), [...p, ...q]);
        expectSet(first.intersection(second), p.filter(isInQ));
        expectSet(
          first.difference(second),
          p.filter((each) => !isInQ(each)),
        );
        expectSet(
          first.product(second),
          p.flatMap((x) => q.map((y) => then(x, y))),
        );
        expectSet(first.inverse(), p.map(undone));
        const [x, y] = [member[0], member.at(-1)!];
        expectSet(
          first.swap(x, y),
          p.map((each) => then(each, range(points).with(x, y).with(y, x))),
        );
      }),
      { numRuns: 150 },
    );
  });

  it('keep the normal form through growth and collection', () => {
    const kernel = new PiddKernel();
    const [p, q] = [1, 2].map((seed) =>
      kernel.unionAll(randomSet(7, 40, seed).map((each) => kernel.singleton(each))),
    );
    const product = kernel.product(p, kernel.inverse(q));
    checkPiddInvariants(kernel);
    kernel.store.collect([p, q, product]);
    checkPiddInvariants(kernel);
    expect(kernel.inverse(kernel.product(q, kernel.inverse(p)))).toBe(product);
  });

  it('work on diagrams deeper than the stack', () => {
    const manager = new PiddManager(20_000);
    const rotations = [1, 2].map((by) => range(20_000).map((point) => (point + by) % 20_000));
    const both = manager.from(rotations);
    expect(both.swap(0, 1).swap(0, 1).equals(both)).toBe(true);
    expect(both.difference(manager.from([rotations[0]])).has(rotations[1])).toBe(true);

    const wide = new PiddManager(150);
    const factorial = range(150).reduce((product, k) => product * BigInt(k + 1), 1n);
    expect(wide.universe().difference(wide.identity()).count()).toBe(factorial - 1n);
    const long = new PiddManager(1200);
    const cycle = range(1200).map((point) => (point + 1) % 1200);
    expect(
      long
        .from([cycle])
        .product(long.from([cycle]).inverse())
        .equals(long.identity()),
    ).toBe(true);
  });
});

describe('published sizes', () => {
  it('has 4 nodes for the three permutations of Inoue and Minato’s figure', () => {
    const manager = new PiddManager(4);
    const list = manager.exportNodes([
      manager.from([
        [1, 3, 2, 0],
        [3, 1, 2, 0],
        [0, 3, 1, 2],
      ]),
    ]);
    expect(list.xs.map((x, entry) => `${x}${list.ys[entry]}`).sort()).toEqual(['10', '21', '30', '32']);
  });

  it('counts the functions of up to three Toffoli gates on three lines', () => {
    const manager = new PiddManager(8);
    const gates = [1, 2, 4].flatMap((target) =>
      range(8).flatMap((controls) =>
        controls & target ? [] : [range(8).map((x) => ((x & controls) === controls ? x ^ target : x))],
      ),
    );
    const library = manager.from(gates);
    expect(
      [library, library.product(library), library.product(library).product(library)].map((set) =>
        set.count(),
      ),
    ).toEqual([12n, 103n, 712n]);
    expect([manager.universe().count(), manager.universe().nodeCount()]).toEqual([40_320n, 28]);
  });
});

describe('sampling', () => {
  it('is uniform and repeats with its seed', () => {
    const manager = new PiddManager(4);
    const set = manager.universe().difference(manager.from(randomSet(4, 30, 3)));
    const samples = set.sample(4000, { seed: 5 });
    const expected = 4000 / Number(set.count());
    const counts = spelled(set.members()).map(
      (member) => samples.filter((each) => String(each) === member).length,
    );
    expect(counts.reduce((sum, count) => sum + count)).toBe(4000);
    for (const count of counts) expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
    expect(set.sample(9, { seed: 5 })).toEqual(samples.slice(0, 9));
    expect(manager.empty().sample(3)).toEqual([]);
  });
});

describe('handles and limits', () => {
  it('frees what a scope does not return, and leaves an enumeration running', () => {
    const manager = new PiddManager(6);
    const members = randomSet(6, 20, 1);
    let inner = manager.empty();
    const kept = manager.scope(() => (inner = manager.from(members)).inverse());
    expect(() => inner.count()).toThrow(/released/);
    const running = kept.members();
    const copy = kept.copy();
    kept.release();
    manager.collect();
    expect(manager.statistics.nodes).toBe(2 + manager.nodeCount([copy]));
    copy.release();
    manager.collect();
    manager.from(randomSet(6, 20, 2));
    expect(spelled(running)).toEqual([...new Set(spelled(members.map(undone)))]);
  });

  it('stays usable after running out', () => {
    const manager = new PiddManager(24, { maxMemory: 1 << 20 });
    const set = manager.from(randomSet(24, 200, 1));
    expect(() => set.product(set)).toThrow(new BudgetExceeded('memory'));
    expect(() => manager.withLimits({ timeout: 0 }, () => set.inverse())).toThrow(new BudgetExceeded('time'));
    expect(set.swap(0, 1).count()).toBe(200n);
  });

  it('moves sets to a manager with more points through JSON', () => {
    const [small, large] = [new PiddManager(5), new PiddManager(6)];
    const members = randomSet(5, 9, 4);
    const list = JSON.parse(JSON.stringify(small.exportNodes([small.from(members), small.empty()])));
    const [set, empty] = large.importNodes(list);
    expect(set.equals(large.from(members.map((each) => [...each, 5])))).toBe(true);
    expect(empty.isEmpty).toBe(true);
    expect(() => new PiddManager(3).importNodes(list)).toThrow(/a point of the node list/);
    expect(() => large.importNodes({ ...list, roots: [999] })).toThrow(/an edge/);
    expect(() => large.importNodes({ ...list, lows: [] })).toThrow(TypeError);
  });

  it('names a bad argument', () => {
    const manager = new PiddManager(3);
    expect(() => manager.from([[0, 1]])).toThrow('a permutation needs 3 images, got 2');
    expect(() => manager.from([[0, 1, 1]])).toThrow('has the image 1 twice');
    expect(() => manager.identity().has([0, 1, 3])).toThrow('from 0 to 2, got 3');
    expect(() => manager.identity().swap(0, 0.5)).toThrow('got 0.5');
    expect(() => manager.identity().union(new PiddManager(3).identity())).toThrow('another manager');
    expect(() => new PiddManager(-1)).toThrow(RangeError);
  });
});
