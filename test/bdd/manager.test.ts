import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { BddManager, BudgetExceeded } from '../../src/bdd/index.js';
import { bitsOf, rowsOf } from './truth-tables.js';

const tableOf = (f) => rowsOf(3).map((row) => Number(f.evaluate(bitsOf(row, 3))));

function equality(manager, bits) {
  return manager.scope(() => {
    const x = manager.variables();
    return manager.all(x.slice(0, bits).map((left, i) => left.iff(x[bits + i])));
  });
}

describe('operations on handles', () => {
  const manager = new BddManager(3, { order: [1, 2, 0] });
  const [a, b, c] = manager.variables();
  const mux = a.ite(b, c);

  it.each([
    ['not', a.not(), (x) => !x],
    ['and', a.and(b), (x, y) => x && y],
    ['or', a.or(b), (x, y) => x || y],
    ['xor', a.xor(b), (x, y) => x !== y],
    ['iff', a.iff(b), (x, y) => x === y],
    ['implies', a.implies(b), (x, y) => !x || y],
    ['ite', mux, (x, y, z) => (x ? y : z)],
    ['all', manager.all([a, b, c]), (x, y, z) => x && y && z],
    ['any', manager.any(new Set([a, c])), (x, _y, z) => x || z],
    ['all of none', manager.all([]), () => true],
    ['any of none', manager.any([]), () => false],
    ['exists', mux.exists([0]), (_x, y, z) => y || z],
    ['forall', mux.forall(new Set([0])), (_x, y, z) => y && z],
    ['andExists', mux.andExists(c.not(), [0]), (_x, y, z) => y && !z],
    [
      'restrict',
      mux.restrict([
        [1, true],
        [2, 0],
      ]),
      (x) => x,
    ],
    ['compose', mux.compose([[0, b.not()]]), (_x, y, z) => y && z],
    [
      'compose, all at once',
      mux.compose(
        new Map([
          [0, b],
          [1, a],
        ]),
      ),
      (x, y, z) => (y ? x : z),
    ],
    ['the low branch', mux.branches()[0], (x, _y, z) => !x && z],
    ['the high branch', mux.branches()[1], (x, _y, z) => x || z],
  ])('%s', (_name, f, expected) => {
    expect(tableOf(f)).toEqual(rowsOf(3).map((row) => Number(expected(...bitsOf(row, 3)))));
  });

  it('answer questions', () => {
    const f = a.and(c.not());
    expect([f.isTrue, f.isFalse, f.and(c).isFalse, f.or(f.not()).isTrue]).toEqual([false, false, true, true]);
    expect([f.equals(c.or(a.not()).not()), f.equals(a)]).toEqual([true, false]);
    expect([f.entails(a), a.entails(f), f.intersects(b), f.intersects(c)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect([f.count(), f.count([0, 2]), f.support(), f.nodeCount()]).toEqual([2n, 1n, [0, 2], 2]);
    expect([f.topVariable, manager.constant(true).topVariable]).toEqual([2, undefined]);
    expect([f.satisfy(), f.and(c).satisfy()]).toEqual([[true, false, false], undefined]);
    expect([...f.cubes()]).toEqual(['1-0']);
    expect(f.and(b).sample(2)).toEqual([
      [true, true, false],
      [true, true, false],
    ]);
    expect(mux.sample(20, { seed: 2 })).not.toEqual(mux.sample(20, { seed: 3 }));
    expect(manager.nodeCount([f, f.not(), a])).toBe(2);
  });

  it('pass to another manager as JSON', () => {
    const [copy] = new BddManager(3).importNodes(JSON.parse(JSON.stringify(manager.exportNodes([mux]))));
    expect(tableOf(copy)).toEqual(tableOf(mux));
  });

  it('take variables that are added later', () => {
    const growing = new BddManager();
    const first = growing.variable(growing.addVariable());
    const second = growing.variable(growing.addVariable());
    expect([first.count(), first.or(second).count(), growing.order]).toEqual([2n, 3n, [0, 1]]);
  });
});

describe('lifetimes', () => {
  it('end at release, for that handle only', () => {
    const [a, b] = new BddManager(2).variables();
    const f = a.and(b);
    const copy = f.copy();
    f.release();
    f.release();
    for (const use of [
      () => f.not(),
      () => a.or(f),
      () => f.isTrue,
      () => f.cubes(),
      () => a.compose([[0, f]]),
    ]) {
      expect(use).toThrow('this BDD was released');
    }
    expect(copy.count()).toBe(1n);
  });

  it('end with a scope, except for what it returns', () => {
    const manager = new BddManager(3);
    const [a, b, c] = manager.variables();
    let leaked;
    const { list, map } = manager.scope(() => {
      leaked = manager.scope(() => a.xor(b));
      return { list: [leaked.and(c), a], map: new Map([['key', new Set([a.or(b)])]]) };
    });
    manager.collect();
    expect([...list, ...map.get('key')].map((f) => f.count())).toEqual([2n, 4n, 6n]);
    expect(() => leaked.count()).toThrow('released');
  });

  it('end when a scope throws, and a scope cannot be asynchronous', () => {
    const manager = new BddManager(8);
    const failing = () => {
      equality(manager, 4);
      throw new Error('mine');
    };
    expect(() => manager.scope(failing)).toThrow('mine');
    manager.collect();
    expect(manager.statistics.nodes).toBe(9);
    expect(() => manager.scope(async () => {})).toThrow('synchronous');
  });

  it('let garbage be collected without a call', () => {
    const manager = new BddManager(24);
    const f = equality(manager, 12);
    for (let v = 12; v < 24; v++) {
      for (let w = v + 1; w < 24; w++) manager.scope(() => void f.exists([v, w]));
    }
    expect(manager.statistics.collections).toBeGreaterThan(1);
    expect(manager.statistics.peakNodes).toBeLessThan(70_000);
    expect(f.equals(equality(manager, 12))).toBe(true);
  });

  it('do not matter to an enumeration that has begun', () => {
    const manager = new BddManager(6);
    const f = equality(manager, 3);
    const cubes = [];
    for (const cube of f.cubes()) {
      f.release();
      manager.reorder(manager.order.reverse());
      cubes.push(cube);
    }
    expect(cubes).toEqual(rowsOf(3).map((row) => row.toString(2).padStart(3, '0').repeat(2)));
  });
});

describe('limits', () => {
  it('stop an operation at its timeout, and the next has time again', () => {
    let milliseconds = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => milliseconds++);
    onTestFinished(() => clock.mockRestore());
    const manager = new BddManager(80, { timeout: 0.1 });
    expect(() => equality(manager, 40)).toThrow(new BudgetExceeded('time'));
    expect(equality(manager, 2).count()).toBe(2n ** 78n);
  });

  it('hold for a stretch of work, and no longer', () => {
    const manager = new BddManager(80);
    expect(() => manager.withLimits({ maxMemory: 1e5 }, () => equality(manager, 40))).toThrow(
      'out of memory',
    );
    expect(() => manager.withLimits({ signal: AbortSignal.abort() }, () => equality(manager, 2))).toThrow(
      'cancelled',
    );
    expect(equality(manager, 12).nodeCount()).toBe(3 * 2 ** 12 - 4);
  });

  it('do not count garbage', () => {
    // The limit allows 8,192 nodes. Operands and result take 6,200, and the garbage is too little to be due.
    const manager = new BddManager(21, { maxMemory: 350_000 });
    const f = equality(manager, 10);
    const last = manager.variable(20);
    manager.collect();
    f.and(manager.variable(19)).release();
    f.and(manager.variable(19).not()).release();
    expect(manager.statistics.peakNodes).toBeLessThan(8192);
    expect(f.xor(last).count()).toBe(2n ** 20n);
    expect(manager.statistics.peakNodes).toBe(8192);
  });

  it('are met by sifting where that is allowed', () => {
    const manager = new BddManager(64, { maxMemory: 1e6, autoSift: true });
    const f = equality(manager, 32);
    manager.sift();
    expect(f.nodeCount()).toBe(95);
  });
});

describe('mistakes', () => {
  const manager = new BddManager(3);
  const [a, b] = manager.variables();
  const list = { variables: [0], lows: [0], highs: [1], roots: [2] };

  it.each(
    [
      [() => new BddManager(-1), 'the number of variables must be an integer from 0 to 16777216, got -1'],
      [() => new BddManager(2, { order: [1, 1] }), 'the order lists variable 1 twice'],
      [() => new BddManager(2, { timeout: NaN }), 'timeout must be a number of at least 0, got NaN'],
      [() => manager.reorder([0, 1]), 'the order lists 2 variables, not all 3'],
      [() => manager.variable(3), 'there is no variable 3: they are numbered 0 to 2'],
      [() => manager.variable('1'), 'a variable is named by its number, got "1"'],
      [() => manager.constant('false'), 'a constant must be true, false, 1 or 0, got "false"'],
      [
        () => a.and(new BddManager(3).variable(0)),
        'expected a BDD of this manager, got one of another manager',
      ],
      [() => a.and(), 'expected a BDD of this manager, got undefined'],
      [() => a.and(b, a), 'and() takes one operand, got 2'],
      [() => a.exists(1), 'variables must be an array or another iterable, got 1'],
      [() => a.exists([b]), 'a variable is named by its number, got an object'],
      [() => a.restrict([0, true]), 'values must hold [variable, …] pairs, got 0'],
      [
        () =>
          a.restrict([
            [0, 1],
            [0, 0],
          ]),
        'values lists variable 0 twice',
      ],
      [() => a.evaluate([true]), 'an assignment needs 3 values, got 1'],
      [() => a.evaluate('010'), 'the value of variable 0 must be true, false, 1 or 0, got "0"'],
      [() => a.count([1]), 'the function depends on variable 0'],
      [() => a.sample(1.5), 'the number of samples must be an integer'],
      [() => manager.importNodes(null), 'a node list needs an array "variables"'],
      [() => manager.importNodes({ ...list, highs: [2] }), 'highs[0] is 2, not an edge to an earlier node'],
      [() => manager.importNodes({ ...list, roots: [4] }), 'roots[0] is 4'],
      [() => manager.importNodes({ ...list, lows: [] }), 'has 1 variables but 0 lows'],
      [() => manager.importNodes({ ...list, variables: [7] }), 'there is no variable 7'],
    ].map(([mistake, message]) => [message, mistake]),
  )('%s', (message, mistake) => {
    expect(mistake).toThrow(message);
  });
});
