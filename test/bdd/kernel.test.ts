import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BddKernel, FALSE, TRUE } from '../../src/bdd/kernel.js';
import { range } from '../../src/base/range.js';
import { Budget, BudgetExceeded, signalWhen } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { equality, fromTable, rowsOf, tableOf, tabulate, valueAt } from './truth-tables.js';
import { checkBddInvariants } from '../dd/invariants.js';

/** A budget that is cancelled at its `polls`-th poll. */
const stoppingAt = (polls) => new Budget({ signal: signalWhen(() => --polls <= 0) });

describe('random programs, with a collection after every step', () => {
  const WIDTH = 6;
  const ALL = (1n << 64n) - 1n;
  const substitute = (t, v, image) =>
    tabulate(WIDTH, (row) => valueAt(t, (row & ~(1 << v)) | (valueAt(image, row) << v)));
  const exists = (t, v) => substitute(t, v, 0n) | substitute(t, v, ALL);

  // Each gives an edge and the truth table that it should have.
  const OPERATIONS = [
    (k, [f, a], [g, b]) => [k.and(f, g ^ 1), a & ~b],
    (k, [f, a], [g, b]) => [k.or(f, g), a | b],
    (k, [f, a], [g, b]) => [k.xor(f, g), a ^ b],
    (k, [f, a], [g, b], [h, c]) => [k.ite(f, g, h), (a & b) | (~a & c)],
    (k, [f, a], _g, _h, v, w) => [k.exists(f, k.cube([v, w])), exists(exists(a, v), w)],
    (k, [f, a], [g, b], _h, v, w) => [k.andExists(f, g, k.cube([v, w])), exists(exists(a & b, v), w)],
    (k, [f, a], _g, _h, v) => [k.restrict(f, k.variable(v) ^ 1), substitute(a, v, 0n)],
    (k, [f, a], [g, b], _h, v) => [k.compose(f, v, g), substitute(a, v, b)],
    (k, [f, a], [g, b], _h, v) => [
      k.vectorCompose([f], Object.assign([], { [v]: g }))[0],
      substitute(a, v, b),
    ],
  ];
  const below = (bound) => fc.nat(bound - 1);
  const orders = fc.shuffledSubarray(range(WIDTH), { minLength: WIDTH });
  const steps = fc.record({
    operation: below(OPERATIONS.length),
    registers: fc.tuple(below(4), below(4), below(4), below(4)),
    variables: fc.tuple(below(WIDTH), below(WIDTH)),
    afterwards: fc.oneof(fc.constant('collect'), fc.constant('sift'), orders),
  });

  it('agree with truth tables, through sifting and reordering', () => {
    const tables = fc.array(fc.bigInt(0n, ALL), { minLength: 4, maxLength: 4 });
    const property = fc.property(
      orders,
      tables,
      fc.array(steps, { minLength: 8 }),
      (order, first, program) => {
        const kernel = new BddKernel(WIDTH, { order, collectAlways: true });
        const values = first.map((table) => [fromTable(kernel, table), table]);
        const roots = () => values.map(([edge]) => edge);
        for (const { operation, registers, variables, afterwards } of program) {
          const [target, ...operands] = registers;
          values[target] = OPERATIONS[operation](kernel, ...operands.map((r) => values[r]), ...variables);
          expect(kernel.collectIfDue(roots)).toBe(true);
          const before = kernel.nodesInUse;
          if (afterwards === 'sift') {
            kernel.sift(roots());
            expect(kernel.nodesInUse).toBeLessThanOrEqual(before);
          } else if (afterwards !== 'collect') {
            kernel.reorder(roots(), afterwards);
            expect(kernel.order).toEqual(afterwards);
          }
          checkBddInvariants(kernel);
          expect(kernel.nodesInUse).toBe(
            1 + kernel.nodeCount([...roots(), ...range(WIDTH).map((v) => kernel.variable(v))]),
          );
          expect(tableOf(kernel, values[target][0])).toBe(values[target][1]);
        }
        for (const [edge, table] of values) {
          expect(fromTable(kernel, table)).toBe(edge);
          expect(kernel.count(edge)).toBe(BigInt(rowsOf(WIDTH).filter((row) => valueAt(table, row)).length));
        }
      },
    );
    fc.assert(property, { numRuns: 60 });
  });
});

describe('tables', () => {
  it('grow, are collected, and reuse what was freed', () => {
    const kernel = new BddKernel(30);
    const f = equality(kernel, 15);
    expect(kernel.nodeCount([f])).toBe(3 * 2 ** 15 - 4);
    expect(kernel.count(f)).toBe(2n ** 15n);
    checkBddInvariants(kernel);
    const { capacity, nodes } = kernel.statistics;
    expect(kernel.collectIfDue(() => [])).toBe(true);
    expect(kernel.collectIfDue(() => [])).toBe(false);
    expect(kernel.statistics).toMatchObject({ nodes: 31, peakNodes: nodes, collections: 1 });
    equality(kernel, 15);
    expect(kernel.statistics).toMatchObject({ nodes, capacity });
  });

  it('refuse a root that was freed, and lose nothing', () => {
    const kernel = new BddKernel(8);
    const kept = equality(kernel, 2);
    const lost = equality(kernel, 4);
    kernel.collect([kept]);
    expect(() => kernel.collect([kept, lost])).toThrow(`root ${lost} was freed`);
    checkBddInvariants(kernel);
    expect(equality(kernel, 2)).toBe(kept);
  });
});

describe('sifting', () => {
  it('interleaves the operands of a comparison, past variables that do not occur', () => {
    const kernel = new BddKernel(24, {
      order: [20, ...range(10), 21, 22, ...range(10).map((i) => 10 + i), 23],
    });
    kernel.variable(21);
    const f = equality(kernel, 10);
    kernel.sift([f]);
    checkBddInvariants(kernel);
    expect(kernel.nodeCount([f])).toBe(29);
    expect(equality(kernel, 10)).toBe(f);
  });

  it('keeps a comparison of 40 bits small when it is automatic', () => {
    const kernel = new BddKernel(80, { autoSift: true, budget: new Budget({ maxMemory: 8e6 }) });
    let f = TRUE;
    for (let i = 0; i < 40; i++) {
      f = kernel.and(f, kernel.xor(kernel.variable(i), kernel.variable(40 + i)));
      kernel.collectIfDue(() => [f]);
    }
    expect(kernel.count(f)).toBe(2n ** 40n);
  });
});

describe('budgets', () => {
  const upperHalf = (kernel) => kernel.cube(range(4));
  const WORK = {
    and: (k, f, g) => k.and(f, g ^ 1),
    xor: (k, f, g) => k.xor(f, g),
    ite: (k, f, g) => k.ite(f, g, k.variable(23)),
    exists: (k, f) => k.exists(f, k.cube([22])),
    andExists: (k, f, g) => k.andExists(f, g ^ 1, upperHalf(k)),
    restrict: (k, f) => k.restrict(f, k.variable(23)),
    vectorCompose: (k, f) => k.vectorCompose([f], [k.variable(1)])[0],
    count: (k, f) => k.count(f),
    implies: (k, f, g) => k.implies(f, g),
  };

  it.each(Object.keys(WORK))('stop %s half-way and leave the kernel usable', (name) => {
    const [kernel, undisturbed] = [new BddKernel(24), new BddKernel(24)];
    const operandsIn = (k) => {
      const f = equality(k, 12);
      return [f, k.or(f, k.cube([11, 22, 23]))];
    };
    const operands = operandsIn(kernel);
    kernel.collect(operands);
    kernel.budget = stoppingAt(2);
    expect(() => WORK[name](kernel, ...operands)).toThrow(BudgetExceeded);
    checkBddInvariants(kernel);
    kernel.budget = new Budget();
    const expected = WORK[name](undisturbed, ...operandsIn(undisturbed));
    const isEdge = typeof expected === 'number';
    expect(WORK[name](kernel, ...operands)).toBe(
      isEdge ? kernel.importNodes(undisturbed.exportNodes([expected]))[0] : expected,
    );
  });

  it.each([1, 2, 4])('stop sifting at poll %i with every function intact', (polls) => {
    const kernel = new BddKernel(20);
    const f = equality(kernel, 10);
    kernel.budget = stoppingAt(polls);
    expect(() => kernel.sift([f])).toThrow(BudgetExceeded);
    kernel.budget = new Budget();
    checkBddInvariants(kernel);
    expect(equality(kernel, 10)).toBe(f);
  });

  it('keep the tables within a memory limit', () => {
    const kernel = new BddKernel(60, { budget: new Budget({ maxMemory: 1e6 }) });
    expect(() => equality(kernel, 30)).toThrow('out of memory');
    expect(kernel.statistics.bytes).toBeLessThanOrEqual(1e6);
    checkBddInvariants(kernel);
    expect(kernel.collectIfDue(() => [])).toBe(true);
    expect(kernel.count(equality(kernel, 8))).toBe(2n ** 52n);
  });
});

describe('sampling', () => {
  it('is uniform over models, not over paths, and repeats with its seed', () => {
    const kernel = new BddKernel(5, { order: [3, 0, 4, 1, 2] });
    const f = kernel.or(kernel.variable(0), kernel.cube([1, 2, 4], [1, 0, 1]));
    const draw = () => kernel.sample(f, new Random(7), 9000).map((model) => model.join(''));
    const samples = draw();
    const tally = new Map();
    for (const model of samples) tally.set(model, (tally.get(model) ?? 0) + 1);
    expect(tally.size).toBe(18);
    // 500 each, with a standard deviation of 22.
    for (const times of tally.values()) expect(Math.abs(times - 500)).toBeLessThan(90);
    expect(draw()).toEqual(samples);
  });
});

describe('diagrams 20,000 levels deep', () => {
  const DEPTH = 20_000;
  const LAST = DEPTH - 1;
  const kernel = new BddKernel(DEPTH);
  const chain = (operation, variables) =>
    variables.map((v) => kernel.variable(v)).reduceRight((f, g) => kernel[operation](f, g));
  const [evens, odds] = [0, 1].map((rest) => range(DEPTH).filter((v) => v % 2 === rest));
  const [all, any, parity] = ['and', 'or', 'xor'].map((operation) => chain(operation, range(DEPTH)));

  it('are combined', () => {
    expect(kernel.and(chain('and', evens), chain('and', odds))).toBe(all);
    expect(kernel.or(chain('or', evens), chain('or', odds))).toBe(any);
    expect(kernel.xor(chain('xor', evens), chain('xor', odds))).toBe(parity);
    expect(kernel.ite(parity, any, all)).toBe(kernel.or(parity, all));
    expect(kernel.intersects(all, parity)).toBe(false);
    expect(kernel.implies(parity, any)).toBe(true);
  });

  it('are quantified and substituted', () => {
    const last = kernel.variable(LAST);
    expect(kernel.exists(all, kernel.cube(odds))).toBe(chain('and', evens));
    expect(kernel.forall(parity, last)).toBe(FALSE);
    expect(kernel.andExists(all, parity ^ 1, kernel.cube(evens))).toBe(chain('and', odds));
    expect(kernel.restrict(parity, kernel.cube(odds))).toBe(chain('xor', evens));
    expect(kernel.compose(parity, LAST, last ^ 1)).toBe(parity ^ 1);
    expect(
      kernel.vectorCompose(
        [any],
        range(DEPTH).map((v) => kernel.variable(v) ^ 1),
      ),
    ).toEqual([all ^ 1]);
  });

  it('are counted, enumerated, sampled and exported', () => {
    expect(kernel.countEach([all, any])).toEqual([1n, 2n ** BigInt(DEPTH) - 1n]);
    expect([...kernel.cubes(all)]).toEqual(['1'.repeat(DEPTH)]);
    expect(kernel.satisfy(all).join('')).toBe('1'.repeat(DEPTH));
    expect(kernel.evaluate(parity, kernel.sample(parity, new Random(1))[0])).toBe(true);
    expect(kernel.support([parity])).toHaveLength(DEPTH);
    expect(kernel.importNodes(kernel.exportNodes([parity]))).toEqual([parity]);
  });

  it('are stopped, collected and reordered', () => {
    const operands = [chain('xor', evens), chain('xor', odds)];
    kernel.collect([parity, ...operands]);
    kernel.budget = stoppingAt(3);
    expect(() => kernel.xor(...operands)).toThrow(BudgetExceeded);
    kernel.budget = stoppingAt(20);
    expect(() => kernel.sift([parity, ...operands])).toThrow(BudgetExceeded);
    kernel.budget = new Budget();
    checkBddInvariants(kernel);
    expect(kernel.xor(...operands)).toBe(parity);
  });
});
