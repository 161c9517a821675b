import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AnfKernel } from '../../src/anf/kernel.js';
import { formatAiger } from '../../src/formats/aiger-writer.js';
import type { BooleanAlgebra } from '../../src/encode/algebra.js';
import { AND, Xag } from '../../src/encode/xag.js';

const TABLES = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
const ALL = 0xffff;

/** Straight-line programs: [is an AND, first operand, second operand], where an odd operand is negated. */
const programs = fc.array(fc.tuple(fc.boolean(), fc.nat(), fc.nat()), {
  minLength: 1,
  maxLength: 60,
  size: 'max',
});

/** Each result as an edge, and as a truth table over four variables. */
function execute(algebra: BooleanAlgebra, program: [boolean, number, number][]) {
  const results = TABLES.map((table, i) => ({ edge: algebra.variable(i), table }));
  for (const [isAnd, ...operands] of program) {
    const [f, g] = operands.map((operand) => {
      const { edge, table } = results[(operand >> 1) % results.length];
      return operand & 1 ? { edge: edge ^ 1, table: table ^ ALL } : { edge, table };
    });
    results.push(
      isAnd
        ? { edge: algebra.and(f.edge, g.edge), table: f.table & g.table }
        : { edge: algebra.xor(f.edge, g.edge), table: f.table ^ g.table },
    );
  }
  return results;
}

describe('the XOR-AND graph', () => {
  it('keeps the function of every edge', () => {
    fc.assert(
      fc.property(programs, (program) => {
        const xag = new Xag(4);
        const results = execute(xag, program);
        const tables = [0, ...TABLES];
        const tableOf = (edge: number) => tables[edge >> 1] ^ (edge & 1 ? ALL : 0);
        for (let node = 5; node < xag.size; node++) {
          const [a, b] = [tableOf(xag.left[node]), tableOf(xag.right[node])];
          tables.push(xag.kind[node] === AND ? a & b : a ^ b);
        }
        expect(results.map(({ edge }) => tableOf(edge))).toEqual(results.map(({ table }) => table));
      }),
    );
  });

  it('gives one node to a sum, however it is bracketed', () => {
    fc.assert(
      fc.property(programs, (program) => {
        const results = execute(
          new Xag(4),
          program.map(([, f, g]) => [false, f, g]),
        );
        expect(new Set(results.map(({ edge }) => edge)).size).toBe(
          new Set(results.map(({ table }) => table)).size,
        );
      }),
    );
  });

  it('keeps sums apart when their keys collide', () => {
    // Forty inputs with 32-bit keys have dependent subsets; find one by elimination.
    const xag = new Xag(40);
    const basis: { key: number; edge: number }[] = [];
    let collisions = 0;
    for (let input = 0; input < 40; input++) {
      let sum = { key: xag['key'][input + 1], edge: xag.variable(input) };
      for (const { key, edge } of basis)
        if (sum.key & key & -key) sum = { key: sum.key ^ key, edge: xag.xor(sum.edge, edge) };
      if (sum.key !== 0) basis.push(sum);
      else collisions++;
      expect(sum.edge >> 1).toBeGreaterThan(input);
    }
    expect(collisions).toBeGreaterThan(0);
  });

  it('is written as AIGER text with the same function', () => {
    fc.assert(
      fc.property(programs, (program) => {
        const xag = new Xag(4);
        const { edge, table } = execute(xag, program).at(-1)!;
        const rows = new TextDecoder()
          .decode(formatAiger(xag.toNetlist([edge]), 'aag'))
          .trim()
          .split('\n');
        const tables = [0, ...TABLES];
        const tableOf = (literal: number) => tables[literal >> 1] ^ (literal & 1 ? ALL : 0);
        for (const [out, a, b] of rows.slice(6).map((row) => row.split(' ').map(Number)))
          tables[out >> 1] = tableOf(a) & tableOf(b);
        expect(rows[0]).toBe(`aag ${tables.length - 1} 4 0 1 ${rows.length - 6}`);
        expect(tableOf(Number(rows[5]))).toBe(table);
      }),
    );
  });
});

describe('Reed–Muller polynomials', () => {
  it('are equal exactly when their functions are, and name a true input', () => {
    fc.assert(
      fc.property(programs, (program) => {
        const kernel = new AnfKernel();
        const results = execute(kernel, program);
        for (const { edge, table } of results) {
          expect(results.every((other) => (other.edge === edge) === (other.table === table))).toBe(true);
          if (table === 0) expect(edge).toBe(0);
          else
            expect((table >> kernel.minimalTerm(edge).reduce((input, x) => input | (1 << x), 0)) & 1).toBe(1);
        }
      }),
    );
  });
});
