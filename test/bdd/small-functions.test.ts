import { describe, expect, it } from 'vitest';
import { BddKernel, FALSE } from '../../src/bdd/kernel.js';
import { Random } from '../../src/base/random.js';
import { bitsOf, fromTable, rowsOf, tableOf, tabulate, valueAt } from './truth-tables.js';
import { checkBddInvariants } from '../dd/invariants.js';

const TABLES = rowsOf(8);
const ROWS = rowsOf(3);
const VARIABLES = [0, 1, 2];
const variablesIn = (mask) => VARIABLES.filter((v) => (mask >> v) & 1);
const rowOf = (bits) => bits[0] + 2 * bits[1] + 4 * bits[2];
const table3 = (valueOf) => Number(tabulate(3, valueOf));
const EXISTS = ROWS.map((mask) =>
  TABLES.map((t) => table3((row) => ROWS.some((other) => !((other ^ row) & ~mask) && valueAt(t, other)))),
);

describe.each([[[0, 1, 2]], [[2, 0, 1]]])('all 256 functions of three variables, in order %j', (order) => {
  const kernel = new BddKernel(3, { order });
  const edges = TABLES.map((t) => fromTable(kernel, t));

  /** Edges are compared, not values, so that a result which is not canonical fails too. */
  function expectForAllPairs(actual, expected) {
    const wrong = TABLES.flatMap((a) =>
      TABLES.filter((b) => actual(edges[a], edges[b]) !== expected(a, b)).map((b) => [a, b]),
    );
    expect(wrong.slice(0, 3)).toEqual([]);
  }

  it('have their values, one edge each, and negate by the last bit', () => {
    expect(edges.map((f) => Number(tableOf(kernel, f)))).toEqual(TABLES);
    expect(edges.map((f) => f ^ 1)).toEqual(edges.toReversed());
    expect(kernel.nodeCount(edges)).toBe(127);
  });

  it('and, or, xor', () => {
    expectForAllPairs(
      (f, g) => kernel.and(f, g),
      (a, b) => edges[a & b],
    );
    expectForAllPairs(
      (f, g) => kernel.or(f, g),
      (a, b) => edges[a | b],
    );
    expectForAllPairs(
      (f, g) => kernel.xor(f, g),
      (a, b) => edges[a ^ b],
    );
  });

  it('ite', () => {
    // The three variables, the constants and two others as the condition; branches run over all pairs.
    for (const c of [0, 255, 0xaa, 0x33, 0xf0, 0x96, 0xe8, 0x1b]) {
      expectForAllPairs(
        (g, h) => kernel.ite(edges[c], g, h),
        (a, b) => edges[(c & a) | (~c & b)],
      );
    }
    expectForAllPairs(
      (f, g) => kernel.ite(f, g, edges[0x6c]),
      (a, b) => edges[(a & b) | (~a & 0x6c)],
    );
  });

  it('implies, intersects', () => {
    expectForAllPairs(
      (f, g) => kernel.implies(f, g),
      (a, b) => (a & ~b) === 0,
    );
    expectForAllPairs(
      (f, g) => kernel.intersects(f, g),
      (a, b) => (a & b) !== 0,
    );
  });

  it('exists, forall, andExists', () => {
    for (const mask of ROWS) {
      const cube = kernel.cube(variablesIn(mask));
      expect(edges.map((f) => kernel.exists(f, cube))).toEqual(TABLES.map((t) => edges[EXISTS[mask][t]]));
      expect(edges.map((f) => kernel.forall(f, cube))).toEqual(
        TABLES.map((t) => edges[255 - EXISTS[mask][255 - t]]),
      );
      expectForAllPairs(
        (f, g) => kernel.andExists(f, g, cube),
        (a, b) => edges[EXISTS[mask][a & b]],
      );
    }
  });

  it('restrict', () => {
    for (const mask of ROWS) {
      for (const values of ROWS.filter((row) => !(row & ~mask))) {
        const cube = kernel.cube(
          variablesIn(mask),
          variablesIn(mask).map((v) => (values >> v) & 1),
        );
        const expected = TABLES.map((t) => edges[table3((row) => valueAt(t, (row & ~mask) | values))]);
        expect(edges.map((f) => kernel.restrict(f, cube))).toEqual(expected);
      }
    }
  });

  it('compose', () => {
    for (const v of VARIABLES) {
      const [lows, highs] = [0, 1].map((bit) =>
        TABLES.map((t) => table3((row) => valueAt(t, (row & ~(1 << v)) | (bit << v)))),
      );
      expectForAllPairs(
        (f, g) => kernel.compose(f, v, g),
        (a, b) => edges[(b & highs[a]) | (~b & lows[a])],
      );
    }
  });

  it('vectorCompose', () => {
    const random = new Random(1);
    for (let round = 0; round < 20; round++) {
      const images = VARIABLES.map(() => (random.below(4) ? random.below(256) : undefined));
      const imageOf = (row) =>
        rowOf(images.map((t, v) => (t === undefined ? (row >> v) & 1 : valueAt(t, row))));
      const expected = TABLES.map((t) => edges[table3((row) => valueAt(t, imageOf(row)))]);
      expect(
        kernel.vectorCompose(
          edges,
          images.map((t) => edges[t]),
        ),
      ).toEqual(expected);
    }
  });

  it('support, count, cubes, satisfy, sample', () => {
    for (const t of TABLES) {
      const f = edges[t];
      const models = ROWS.filter((row) => valueAt(t, row));
      expect(kernel.support([f])).toEqual(VARIABLES.filter((v) => EXISTS[1 << v][t] !== t));
      expect(kernel.count(f)).toBe(BigInt(models.length));
      const covered = [...kernel.cubes(f)].flatMap((cube) =>
        ROWS.filter((row) => bitsOf(row, 3).every((bit, v) => cube[v] !== String(1 - bit))),
      );
      expect(covered.sort()).toEqual(models);
      if (f === FALSE) expect(kernel.satisfy(f)).toBeUndefined();
      else expect(models).toContain(rowOf(kernel.satisfy(f)));
      expect([...new Set(kernel.sample(f, new Random(t), 120).map(rowOf))].sort()).toEqual(models);
    }
  });

  it('survive export, import under another order, reordering and sifting', () => {
    const other = new BddKernel(3, { order: [1, 2, 0] });
    const copies = other.importNodes(JSON.parse(JSON.stringify(kernel.exportNodes(edges))));
    for (const change of [() => {}, () => other.reorder(copies, [0, 2, 1]), () => other.sift(copies)]) {
      change();
      checkBddInvariants(other);
      expect(TABLES.map((t) => fromTable(other, t))).toEqual(copies);
    }
  });
});
