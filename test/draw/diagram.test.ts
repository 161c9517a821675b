import { Complex } from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BddManager } from '../../src/bdd/index.js';
import { bareCircuit } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { BudgetExceeded } from '../../src/base/budget.js';
import { drawBdd, drawDiagram, drawPidd, drawQmdd } from '../../src/draw/index.js';
import { complexText } from '../../src/draw/numbers.js';
import { PiddManager } from '../../src/pidd/index.js';
import { QmddManager } from '../../src/qmdd/index.js';
import { ALL_KINDS, arbitraryCircuit, circuit, truthTable } from '../support/circuits.js';
import { allowedStates, runClassical, runDense } from '../support/oracle.js';
import { dotRoots, HOSTILE, HOSTILE_SEEN, textsOf, type DotNode } from './reading.js';

const DOT = { format: 'dot' } as const;
const lineOf = (name: string) => name.charCodeAt(0) - 97;
const branch = ({ edges }: DotNode, value: number) =>
  edges.find(({ attributes }) => attributes.includes('dashed') !== !!value)!;

function bddValue(root: DotNode, valueOf: (variable: string) => number) {
  let negated = 0;
  for (let [edge] = root.edges; ; edge = branch(edge.to, valueOf(edge.to.label))) {
    negated ^= Number(edge.attributes.includes('odot'));
    if (edge.to.edges.length === 0) return Number(edge.to.label) ^ negated;
  }
}

function readComplex(text: string): Complex {
  const plain = text.replaceAll('−', '-');
  const turn = /^exp\((-?)(\d*)iπ\/?(\d*)\)$/.exec(plain);
  if (turn)
    return new Complex({ abs: 1, arg: (Math.PI * Number(turn[1] + (turn[2] || 1))) / Number(turn[3] || 1) });
  const [above, below = '1'] = plain.replace(/[()]/g, '').split('/');
  return new Complex(above || '1').div(
    Number(below.replace('√2', '') || 1) * (below.includes('√') ? Math.SQRT2 : 1),
  );
}

/** Lines are named a, b, c, …, and line k is bit k of the row and the column. */
function qmddEntry(root: DotNode, row: number, column: number) {
  let [weight, unmet] = [Complex.ONE, row ^ column];
  for (let edge: DotNode['edges'][0] | undefined = root.edges[0]; edge;) {
    weight = weight.mul(readComplex(edge.label));
    if (edge.to.label === '1') return unmet === 0 ? weight : Complex.ZERO;
    const line = lineOf(edge.to.label);
    unmet &= ~(1 << line);
    const port = `"b${2 * ((row >> line) & 1) + ((column >> line) & 1)}:`;
    edge = edge.to.edges.find(({ attributes }) => attributes.includes(port));
  }
  return Complex.ZERO;
}

function piddMembers(node: DotNode, points: number): number[][] {
  if (node.edges.length === 0) return node.label === '1' ? [[...Array(points).keys()]] : [];
  const [x, y] = node.label.match(/\d+/g)!.map(Number);
  const swapped = piddMembers(branch(node, 1).to, points).map((images) =>
    images.map((image) => (image === x ? y : image === y ? x : image)),
  );
  return [...piddMembers(branch(node, 0).to, points), ...swapped];
}

describe("a design's diagram", () => {
  it('as a BDD computes each kept output', () =>
    fc.assert(
      fc.asyncProperty(
        arbitraryCircuit(),
        fc.boolean(),
        fc.boolean(),
        async (design, sift, complementEdges) => {
          const roots = dotRoots(await drawDiagram(design, 'bdd', { ...DOT, sift, complementEdges }));
          expect(roots.map(({ label }) => label)).toEqual(
            design.lines.filter(({ garbage }) => !garbage).map(({ name }) => name),
          );
          for (const state of allowedStates(design)) {
            const drawn = roots.map((root) => bddValue(root, (name) => (state >> lineOf(name)) & 1));
            expect(drawn).toEqual(
              roots.map(({ label }) => (runClassical(design.gates, state) >> lineOf(label)) & 1),
            );
          }
        },
      ),
      { numRuns: 50 },
    ));

  it.each(['v2 b c; t2 a b; v+2 b c; t2 a b; v2 a c', 'h1 c; z3 a b c; h1 c'])(
    'as a BDD sees the Toffoli gate in %s',
    async (gates) => {
      const toffoliBdd = await drawDiagram(circuit(3, 't3 a b c'), 'bdd', DOT);
      expect(await drawDiagram(circuit(3, gates), 'bdd', DOT)).toBe(toffoliBdd);
    },
  );

  it("as a BDD shows a function's don't-cares under a root of their own", async () => {
    const roots = dotRoots(await drawDiagram(truthTable(2, ['0', '1', '-', '1']), 'bdd', DOT));
    const columns = roots.map((root) =>
      [0, 1, 2, 3].map((row) => bddValue(root, (name) => (name === 'x0' ? row >> 1 : row & 1))),
    );
    expect(roots.map(({ label }, k) => `${label}: ${columns[k].join('')}`)).toEqual([
      'f0: 0101',
      "f0 don't-care: 0010",
    ]);
  });

  it("as a QMDD has the circuit's matrix", () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3, maxGates: 6 }), async (design) => {
        const [root] = dotRoots(await drawDiagram(design, 'qmdd', DOT));
        for (let column = 0; column < 2 ** design.lines.length; column++) {
          runDense(design, column).forEach((entry, row) => {
            expect(qmddEntry(root, row, column).sub(entry).abs()).toBeLessThan(3e-3);
          });
        }
      }),
      { numRuns: 50 },
    ));

  it('as a πDD is its permutation, and a function draws like its circuit', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ maxLines: 4 }), async (design) => {
        const width = design.lines.length;
        const bits = (point: number) => point.toString(2).padStart(width, '0');
        const mirrored = (point: number) => parseInt([...bits(point)].reverse().join(''), 2);
        const images = Array.from({ length: 2 ** width }, (_, point) =>
          mirrored(runClassical(design.gates, mirrored(point))),
        );
        const table = {
          ...truthTable(width, images.map(bits)),
          inputs: design.lines.map(({ name }) => ({ label: name })),
        };
        for (const each of [design, table]) {
          const [root] = dotRoots(await drawDiagram(each, 'pidd', DOT));
          expect(piddMembers(root.edges[0].to, 2 ** width)).toEqual([images]);
        }
        expect(await drawDiagram(table, 'qmdd', DOT)).toBe(await drawDiagram(design, 'qmdd', DOT));
      }),
      { numRuns: 30 },
    ));

  it.each([
    [
      circuit(2, 'v2 a b'),
      'bdd',
      "no BDD can be drawn: the circuit has no truth table: input 10 leaves line 'b'",
    ],
    [circuit(2, 't1 a', { garbage: '11' }), 'bdd', 'every output is garbage'],
    [circuit(17, 'h1 a'), 'bdd', 'up to 16 free inputs'],
    [circuit(2, 's1 a'), 'pidd', 'cannot hold phases'],
    [circuit(16, 't1 a'), 'pidd', 'up to 15 lines, and there are 16'],
    [truthTable(1, ['0', '0']), 'qmdd', 'inputs 0 and 1 both give 0'],
    [truthTable(1, ['0', '-']), 'pidd', "input 1 has a don't-care"],
    [truthTable(1, ['00', '11']), 'pidd', 'as many inputs as outputs, not 1 and 2'],
  ] as const)('says why there is none (%#)', async (design, kind, message) => {
    await expect(drawDiagram(design, kind, DOT)).rejects.toThrow(message);
  });

  /** The inner product of two halves, whose BDD is exponential in the order of the lines. */
  const innerProduct = (half: number) => ({
    lines: bareCircuit(2 * half + 1, []).lines.map((line, k) => ({ ...line, garbage: k < 2 * half })),
    gates: Array.from({ length: half }, (_, k) => toffoli([control(k), control(half + k)], 2 * half)),
  });

  it('is refused when too large, and small once sifted', async () => {
    await expect(drawDiagram(innerProduct(10), 'bdd')).rejects.toThrow(
      /too large to lay out as SVG.*as DOT.*--sift/,
    );
    await expect(drawDiagram(innerProduct(16), 'bdd', DOT)).rejects.toThrow(
      /too large to draw: the BDD has [\d,]+ nodes/,
    );
    expect(textsOf(await drawDiagram(innerProduct(16), 'bdd', { sift: true })).length).toBeLessThan(100);
  });

  it("stops at the caller's limits", async () => {
    for (const limits of [{ timeout: 0 }, { maxMemory: 1 << 20 }, { signal: AbortSignal.abort() }]) {
      await expect(drawDiagram(innerProduct(40), 'bdd', limits)).rejects.toThrow(BudgetExceeded);
    }
  });
});

describe("a user's diagram", () => {
  it('has each variable in one row, in the order of the manager', async () => {
    const manager = new BddManager(4, { order: [2, 0, 3, 1] });
    const [a, b, c, d] = manager.variables();
    const svg = await drawBdd(manager.exportNodes([a.and(b).xor(c.or(d)), b.or(d)]));
    const placed = [...svg.matchAll(/ y="(\S+)"[^>]*>(x\d)</g)].sort((p, q) => Number(p[1]) - Number(q[1]));
    const rows = new Set(placed.map(([, y, name]) => `${name} ${y}`));
    expect([...rows].map((row) => row.slice(0, 2))).toEqual(['x2', 'x0', 'x3', 'x1']);
  });

  it('shows every member of a set of permutations', async () => {
    const manager = new PiddManager(4);
    const set = manager.universe().difference(manager.from([[1, 0, 3, 2]]));
    const roots = dotRoots(await drawPidd(manager.exportNodes([set, manager.empty()]), DOT));
    expect(roots.map(({ edges }) => piddMembers(edges[0].to, 4).sort())).toEqual([
      [...set.members()].sort(),
      [],
    ]);
  });

  it('keeps names as text through Graphviz', async () => {
    const [bdds, pidds] = [new BddManager(1), new PiddManager(2)];
    const names = [HOSTILE, 'p'];
    const vector = new QmddManager().vector([1, 0, 0, 1]).toNodeList();
    expect(
      textsOf(await drawBdd(bdds.exportNodes(bdds.variables()), { variables: names, roots: names })),
    ).toEqual([HOSTILE_SEEN, HOSTILE_SEEN, '0', '1']);
    expect(textsOf(await drawQmdd(vector, { qubits: [HOSTILE, ''] }))).toContain(HOSTILE_SEEN);
    expect(textsOf(await drawPidd(pidds.exportNodes([pidds.universe()]), { points: names }))).toContain(
      `(p, ${HOSTILE_SEEN})`,
    );
  });

  it('is refused if it is no node list', async () => {
    await expect(drawBdd({ variables: [0], lows: [2], highs: [1], roots: [2] })).rejects.toThrow('lows[0]');
    await expect(drawBdd({ variables: [0, 0], lows: [0, 2], highs: [1, 1], roots: [4] })).rejects.toThrow(
      'no order',
    );
    await expect(drawPidd({ xs: [1], ys: [0], lows: [2], highs: [1], roots: [2] })).rejects.toThrow(
      'no earlier node',
    );
    await expect(drawQmdd({ nodes: [], root: { node: 0, weight: Complex.ONE } })).rejects.toThrow(
      'no earlier node',
    );
    await expect(drawQmdd(new QmddManager().identity(1) as never)).rejects.toThrow('toNodeList()');
  });

  it('has weights in their usual forms', () => {
    const turn = (angle: number, abs = 1) => new Complex({ abs, arg: angle * Math.PI });
    const weights = [
      turn(1),
      turn(-0.5),
      turn(0, Math.SQRT1_2),
      turn(0.25, Math.SQRT1_2),
      turn(-0.25),
      turn(3 / 8),
      turn(0, 2 ** -50),
      Complex.ZERO,
    ];
    expect(weights.map(complexText)).toEqual([
      '−1',
      '−i',
      '1/√2',
      '(1+i)/2',
      '(1−i)/√2',
      'exp(3iπ/8)',
      '8.882e−16',
      '0',
    ]);
  });
});
