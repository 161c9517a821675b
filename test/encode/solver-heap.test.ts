import { expect, it, vi } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { loadSat } from '../../src/solvers/sat.js';

const made = vi.hoisted(() => ({ modules: 0 }));
vi.mock('cadical-wasm', async (original) => {
  const real = await original<typeof import('cadical-wasm')>();
  return { ...real, createModule: () => (made.modules++, real.createModule()) };
});

it('keeps the module of small solvers, and replaces one whose heap has grown', async () => {
  const solveWith = async (variable: number) => {
    const solver = (await loadSat())(new Budget(), { manySmallCalls: true });
    solver.addClause([variable]);
    expect(solver.solve([-variable])).toBe(false);
    solver.dispose();
    return made.modules;
  };
  const counts = [];
  for (const variable of [1, 1, 600_000, 1, 1]) counts.push(await solveWith(variable));
  expect(counts.map((count) => count - counts[0])).toEqual([0, 0, 0, 1, 1]);
});
