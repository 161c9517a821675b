import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BudgetExceeded, QmddManager, WeightOverflow, type Qmdd } from '../../src/qmdd/index.js';
import { arbitraryGate, linesFor } from '../support/circuits.js';
import { runDense } from '../support/oracle.js';

type Dense = Complex[][];
const QUBITS = 3;
const range = (count) => [...Array(count).keys()];
const tabulate = (size, entry): Dense => range(size).map((i) => range(size).map((j) => entry(i, j)));
const product = (x: Dense, y: Dense) =>
  tabulate(x.length, (i, j) => x[i].reduce((sum, z, k) => sum.add(z.mul(y[k][j])), Complex.ZERO));

function expectEntries(diagram: Qmdd, dense: Complex[]) {
  const entries = diagram.toArray();
  expect(entries.length).toBe(dense.length);
  expect(Math.max(...entries.map((z, i) => z.sub(dense[i]).abs()))).toBeLessThan(1e-9);
}

const entry = fc.constantFrom([0, 0], [0, 0], [0, 0], [1, 0], [1, 0], [-1, 0], [0, 1], [0.5, -3]);
const denseMatrix = (size) =>
  fc
    .array(entry, { minLength: size * size, maxLength: size * size })
    .map((entries) => tabulate(size, (i, j) => new Complex(...entries[i * size + j])));

const NAMES = {
  toffoli: 'x',
  y: 'y',
  z: 'z',
  h: 'h',
  s: 's',
  's-dagger': 'sdg',
  t: 't',
  't-dagger': 'tdg',
  v: 'v',
  'v-dagger': 'vdg',
};
/** The oracle's line 0 is the least significant, and qubit 0 the most. */
const gateAndMatrix = arbitraryGate(QUBITS, [...Object.keys(NAMES), 'u', 'u']).map((gate) => {
  const qubits = (sign) =>
    gate.controls.filter(({ positive }) => positive === sign).map(({ line }) => QUBITS - 1 - line);
  const [theta, phi, lambda, gamma] = gate.angles ?? [];
  const columns = range(2 ** QUBITS).map((j) => runDense({ lines: linesFor(QUBITS), gates: [gate] }, j));
  return {
    operation: NAMES[gate.kind] ?? { theta, phi, lambda, gamma },
    target: QUBITS - 1 - gate.targets[0],
    controls: qubits(true),
    negativeControls: qubits(false),
    dense: tabulate(2 ** QUBITS, (i, j) => columns[j][i]),
  };
});

describe.each(['exact', 'floating'] as const)('QMDDs in %s arithmetic', (arithmetic) => {
  const manager = new QmddManager({ arithmetic });

  it('add, multiply, transpose and nest as dense matrices do', () => {
    fc.assert(
      fc.property(denseMatrix(4), denseMatrix(4), (x, y) => {
        const [f, g] = [manager.matrix(x), manager.matrix(y)];
        manager.collect();
        expectEntries(f.add(g), tabulate(4, (i, j) => x[i][j].add(y[i][j])).flat());
        expectEntries(f.multiply(g), product(x, y).flat());
        expectEntries(f.adjoint(), tabulate(4, (i, j) => x[j][i].conjugate()).flat());
        expectEntries(f.kronecker(g), tabulate(16, (i, j) => x[i >> 2][j >> 2].mul(y[i & 3][j & 3])).flat());
        expectEntries(
          f.multiply(manager.vector(y.map((row) => row[0]))),
          product(x, y).map((row) => row[0]),
        );
        expect(f.multiply(g).equals(manager.matrix(product(x, y)))).toBe(true);
        expect(f.add(g).subtract(g).equals(f)).toBe(true);
        expect(f.scale(3, 1 / 8).isProportionalTo(f)).toBe(true);
        expect(f.entry('10', 1).sub(x[2][1]).abs()).toBeLessThan(1e-9);
      }),
      { numRuns: 30 },
    );
  });

  it('take gates from either side, with a collection after each', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(gateAndMatrix, fc.boolean()), { maxLength: 5 }), (gates) => {
        let diagram = manager.identity(QUBITS);
        let dense = tabulate(2 ** QUBITS, (i, j) => new Complex(Number(i === j)));
        for (const [gate, left] of gates) {
          const before = diagram;
          diagram = left ? before.apply(gate) : before.applyRight(gate);
          before.release();
          manager.collect();
          dense = left ? product(gate.dense, dense) : product(dense, gate.dense);
        }
        expectEntries(diagram, dense.flat());
        expect(diagram.multiply(diagram.adjoint()).equals(manager.identity(QUBITS))).toBe(true);
        const state = diagram.multiply(manager.basisState(QUBITS, 5));
        const ones = dense.slice(4).reduce((sum, row) => sum + row[5].abs() ** 2, 0);
        expect(state.probabilityOfOne(0)).toBeCloseTo(ones, 9);
        expect(manager.basisState(QUBITS, '010').innerProduct(state).sub(dense[2][5]).abs()).toBeLessThan(
          1e-9,
        );
      }),
      { numRuns: 50 },
    );
  });

  it('go 10,000 levels deep', () => {
    const qubits = 10_000;
    const middle = range(qubits - 2).map((k) => k + 1);
    const down = { operation: 'v', target: qubits - 1, controls: [0, ...middle] } as const;
    const up = { operation: 'h', target: 0, controls: [...middle, qubits - 1] } as const;
    const matrix = manager.identity(qubits).apply(down).apply(up);
    const ones = manager.basisState(qubits, '1'.repeat(qubits));
    expect(matrix.multiply(matrix.adjoint()).nodeCount()).toBe(0);
    expect(matrix.multiply(ones).equals(ones.apply(down).apply(up))).toBe(true);
    expect(
      ones
        .apply(down)
        .add(ones)
        .probabilityOfOne(qubits - 1),
    ).toBeCloseTo(5 / 6, 9);
  });
});

describe('a QMDD manager', () => {
  const entangle = (state: Qmdd, rounds: number, lambda: number) => {
    for (let k = 0; k < rounds * state.qubits; k++) {
      const target = k % state.qubits;
      state = state.apply({ operation: { theta: 0.4, lambda }, target });
      state = state.apply({
        operation: 'x',
        target: (target + 1 + (k % 3)) % state.qubits,
        controls: [target],
      });
    }
    return state;
  };

  it('stays exact where weights have no short inverse', () => {
    const manager = new QmddManager();
    const turn = (theta, target) => ({ operation: { theta }, target });
    const start = manager.identity(2).apply({ operation: 'x', target: 0, controls: [1] });
    const once = start.apply(turn(2 ** -29, 0)).apply(turn(2 ** -20, 1));
    const inHalves = start
      .apply(turn(2 ** -20, 1))
      .apply(turn(2 ** -30, 0))
      .apply(turn(2 ** -30, 0));
    expect(once.equals(inHalves)).toBe(true);
    expect(once.isProportionalTo(inHalves.apply(turn(2 ** -70, 1)))).toBe(false);
  });

  it('lists nodes with skipped levels', () => {
    const cz = new QmddManager().identity(5).apply({ operation: 'z', target: 3, controls: [1] });
    const edge = (node, re) => ({ node, weight: { re, im: 0 } });
    expect(cz.toNodeList()).toEqual({
      nodes: [
        { qubit: 3, edges: [edge(-1, 1), edge(-1, 0), edge(-1, 0), edge(-1, -1)] },
        { qubit: 1, edges: [edge(-1, 1), edge(-1, 0), edge(-1, 0), edge(0, 1)] },
      ],
      root: edge(1, 1),
    });
  });

  it('is usable after it has run out', () => {
    const manager = new QmddManager({ arithmetic: 'floating' });
    const kept = entangle(manager.basisState(4), 2, 0.3);
    const before = kept.toArray();
    for (const limits of [{ maxMemory: 1 << 20 }, { timeout: 0.01 }]) {
      const work = () => manager.withLimits(limits, () => entangle(manager.basisState(30), 20, 0.3));
      expect(() => manager.scope(work)).toThrow(BudgetExceeded);
    }
    manager.collect();
    expect(manager.statistics.nodes).toBeLessThan(500);
    expectEntries(kept, before);
    expect(entangle(manager.basisState(4), 2, 0.3).equals(kept)).toBe(true);
    expect(() => kept.scale(1e-100).scale(1e-100)).toThrow(WeightOverflow);
  });

  it('names what is wrong with a call', () => {
    const manager = new QmddManager();
    const [matrix, vector] = [manager.identity(2), manager.basisState(2)];
    expect(() => matrix.apply({ operation: { lambda: 1 / 3 }, target: 0 })).toThrow(/'floating'/);
    expect(() => matrix.apply({ operation: 'x', target: 2 })).toThrow(/from 0 to 1, got 2/);
    expect(() => matrix.apply({ operation: 'x', target: 1, controls: [1] })).toThrow(/qubit 1 twice/);
    expect(() => matrix.apply({ operation: 'cx', target: 1 })).toThrow(/one of x, y/);
    expect(() => matrix.add(vector)).toThrow(/does not go with a vector/);
    expect(() => matrix.add(new QmddManager().identity(2))).toThrow(/another manager/);
    expect(() => vector.entry(4)).toThrow(/below 2\^2/);
    expect(() => manager.vector([1, 0, 0])).toThrow(/2\^n rows/);
    expect(() => manager.vector([1, NaN])).toThrow(/finite/);
    vector.release();
    expect(() => matrix.multiply(vector)).toThrow(/released/);
  });
});
