import Complex from 'complex.js';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { QmddManager, WeightOverflow, type Qmdd, type QmddGate } from '../../src/qmdd/index.js';

const OPERATIONS: QmddGate['operation'][] = ['h', 'h', 't', 'x', 'v', 'y', { theta: 1 / 8, lambda: 1 / 4 }];

function scrambled(start: Qmdd, seed: number): Qmdd {
  const random = new Random(seed);
  return range(random.below(12)).reduce((diagram) => {
    const [target, other] = random.shuffle(range(start.qubits));
    const operation = OPERATIONS[random.below(OPERATIONS.length)];
    return diagram.apply({ operation, target, controls: random.below(2) ? [other] : [] });
  }, start);
}

const throughJson = (value) => JSON.parse(JSON.stringify(value));
const distance = (x: Qmdd, y: Qmdd) => {
  const others = y.toArray();
  return Math.max(...x.toArray().map((entry, k) => entry.sub(others[k]).abs()));
};

describe.each(['exact', 'floating'] as const)('in %s arithmetic', (arithmetic) => {
  const manager = new QmddManager({ arithmetic });

  it('the trace is the sum of the diagonal', () => {
    for (const seed of range(40)) {
      const matrix = scrambled(manager.identity(4), seed).scale({ re: 3, im: -1 });
      const entries = matrix.toArray();
      const sum = range(16).reduce((all, k) => all.add(entries[17 * k]), Complex.ZERO);
      expect(matrix.trace().sub(sum).abs()).toBeLessThan(1e-9);
    }
    expect(manager.identity(300).trace().re).toBe(2 ** 300);
    expect(manager.identity(5000).apply({ operation: 'z', target: 2500 }).trace().re).toBe(0);
    expect(() => manager.identity(5000).trace()).toThrow(WeightOverflow);
    expect(() => manager.basisState(1).trace()).toThrow('needs a matrix');
  });

  it('samples follow the squared entries, of a vector of any length', () => {
    for (const seed of range(12)) {
      const state = scrambled(manager.basisState(3), seed);
      const rows = state.scale(5).sample(4000, { seed });
      state.toArray().forEach((entry, row) => {
        const odds = Math.min(1, entry.abs() ** 2);
        const seen = rows.filter((each) => parseInt(each, 2) === row).length;
        expect(Math.abs(seen - 4000 * odds)).toBeLessThan(5 * Math.sqrt(4000 * odds * (1 - odds)) + 0.01);
      });
    }
    const even = manager.vector([1, 1, 1, 1]);
    expect(even.sample(20, { seed: 3 })).toEqual(even.sample(20, { seed: 3 }));
    expect(even.sample(20, { seed: 3 })).not.toEqual(even.sample(20));
    expect(() => even.sample(-1)).toThrow(RangeError);
    expect(() => even.scale(0).sample(1)).toThrow('zero vector');
    expect(() => manager.identity(1).sample(1)).toThrow('needs a vector');
  });

  it('an export comes back whole through JSON, in this manager and another', () => {
    const diagrams = range(20).map((seed) =>
      scrambled(seed % 2 ? manager.identity(3) : manager.basisState(4), seed),
    );
    diagrams.push(manager.vector([0, 0]), manager.vector([3]), manager.identity(2));
    const list = throughJson(manager.exportNodes(diagrams));
    manager.importNodes(list).forEach((back, k) => expect(back.equals(diagrams[k])).toBe(true));
    for (const other of [new QmddManager({ arithmetic }), new QmddManager({ arithmetic: 'floating' })])
      other.importNodes(list).forEach((back, k) => expect(distance(back, diagrams[k])).toBeLessThan(1e-9));
  });
});

describe('exact weights', () => {
  it('survive where doubles would not', () => {
    const make = (manager: QmddManager, lambda: number) =>
      manager
        .matrix([
          [3, 1],
          [1, 7],
        ])
        .apply({ operation: { lambda }, target: 0 })
        .apply({ operation: 'h', target: 0 });
    const [first, second] = [new QmddManager(), new QmddManager()];
    const [back] = second.importNodes(throughJson(first.exportNodes([make(first, 2 ** -80)])));
    expect([2 ** -80, 2 ** -81, 0].map((lambda) => back.equals(make(second, lambda)))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('are sampled rightly beyond the range of a double', () => {
    const manager = new QmddManager();
    const power = (factor: Qmdd) => range(12).reduce((state) => state.kronecker(state), factor);
    const plus = manager.basisState(1).apply({ operation: 'h', target: 0 });
    const state = manager.basisState(4097).add(manager.basisState(1, 1).kronecker(power(plus)));
    const ones = state.sample(100).filter((row) => row[0] === '1').length;
    expect(Math.abs(ones - 50)).toBeLessThan(20);
  });
});

describe('an import', () => {
  const manager = new QmddManager();
  const bell = manager.vector([1, 0, 0, 3]);

  it.each<[string, (list) => unknown]>([
    ['weights must be an array', (list) => delete list.weights],
    ['weights[0] must be an object', (list) => (list.weights[0] = 1)],
    ['weights[0] is rounded', (list) => (list.weights[0] = { re: 1, im: 0 })],
    ['weights[0] must have a finite re', (list) => (list.weights[0] = { re: null, im: 0 })],
    ['weights[0].denominator must be positive', (list) => (list.weights[0].denominator = '0')],
    ['weights[0].order', (list) => (list.weights[0].order = 1e9)],
    ['terms[0][1] must be an integer in a string', (list) => (list.weights[0].terms = [['0', '']])],
    ['has the power -1', (list) => (list.weights[0].terms = [['-1', '1']])],
    ['has the power 1', (list) => (list.weights[0].terms = [['1', '1']])],
    ['nodes[0].qubit', (list) => (list.nodes[0] = null)],
    ['nodes[0].edges must have 4', (list) => list.nodes[0].edges.pop()],
    ['not -1 or an earlier node', (list) => (list.nodes[2].edges[0][0] = 2)],
    ['the weight of nodes[0].edges[1]', (list) => (list.nodes[0].edges[1][1] = 99)],
    ['leads from qubit 1 to qubit 1', (list) => (list.nodes[2].qubit = 1)],
    ['roots[0].kind', (list) => (list.roots[0].kind = 'state')],
    ['has 1 qubits, but a node on qubit 1', (list) => (list.roots[0].qubits = 1)],
    ['is no vector', (list) => (list.roots[0].qubits = 3)],
    ['is no vector', (list) => (list.nodes[2].edges[1] = list.nodes[2].edges[0])],
  ])('is refused where %s', (message, spoil) => {
    const list = throughJson(manager.exportNodes([bell]));
    spoil(list);
    expect(() => manager.importNodes(list)).toThrow(message);
    expect(bell.entry('11').re).toBe(3);
  });

  it('refuses the rounded list for drawing, and an export refuses foreign diagrams', () => {
    expect(() => manager.importNodes(bell.toNodeList() as never)).toThrow(TypeError);
    expect(() => new QmddManager().exportNodes([bell])).toThrow('manager');
  });
});
