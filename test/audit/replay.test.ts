import Complex from 'complex.js';
import { describe, expect, it } from 'vitest';
import { CLIFFORD_T, gate, NCV, randomQuantumCircuit, ROTATIONS } from '../support/quantum-circuits.js';
import type { Finding, InputWitness } from '../../src/audit/finding.js';
import { replayWitness } from '../../src/audit/replay.js';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { lower } from '../../src/circuit/steps.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { sightsOf } from '../../src/problem/comparison.js';
import type { End, Problem } from '../../src/problem/problem.js';
import { circuit } from '../support/circuits.js';
import { runDense } from '../support/oracle.js';

const upTo = (length: number) => Array.from({ length }, (_, k) => k);

/** Every line is an input, and the first `outputCount` are the outputs. */
function problemOf(sides: Circuit[], outputCount: number, fields: Partial<Problem> = {}): Problem {
  const inputCount = sides[0].lines.length;
  const [a, b] = sides.map((side) => ({
    steps: lower(side),
    inputs: Int32Array.from(upTo(inputCount)),
    outputs: Int32Array.from(upTo(outputCount)),
  }));
  return { inputCount, outputCount, a, b, care: [], comparison: 'state', ...fields };
}

function witnessOf(width: number, ...states: number[]): InputWitness {
  const [input, other] = states.map((state) =>
    Uint8Array.from(upTo(width), (k) => (k < 31 ? (state >> k) & 1 : 0)),
  );
  return other ? { kind: 'phase', input, other } : { kind: 'input', input };
}

const replay = (problem: Problem, ...states: number[]) =>
  replayWitness(problem, witnessOf(problem.inputCount, ...states), new Budget());
const finding = async (problem: Problem, ...states: number[]) =>
  (await replay(problem, ...states)) as Finding;

type Matrix = Complex[][];
const product = (x: Matrix, y: Matrix) =>
  x.map((row) => row.map((_, j) => row.reduce((sum, each, k) => sum.add(each.mul(y[k][j])), Complex.ZERO)));

/** Half the trace of D·sign(D), with the sign from the Newton-Schulz iteration. */
function halfTraceNorm(difference: Matrix): number {
  const size = Math.hypot(...difference.flat().map((each) => each.abs()));
  if (size < 1e-12) return 0;
  let sign = difference.map((row) => row.map((each) => each.div(size)));
  for (let round = 0; round < 30; round++) {
    const cube = product(sign, product(sign, sign));
    sign = sign.map((row, i) => row.map((each, j) => each.mul(1.5).sub(cube[i][j].mul(0.5))));
  }
  return product(difference, sign).reduce((sum, row, k) => sum + row[k].re, 0) / 2;
}

/** The trace distance of two dense states, as the problem sees them. */
function denseDistance(problem: Problem, states: Complex[][]): number {
  const sights = sightsOf(problem);
  const maskOf = (sight: string) => sights.reduce((mask, each, k) => mask | (Number(each === sight) << k), 0);
  const [coherent, seen] = [maskOf('state'), maskOf('state') | maskOf('bit')];
  const values = upTo(2 ** problem.outputCount);
  const difference = values.map(() => values.map(() => Complex.ZERO));
  states.forEach((state, side) => {
    for (const i of state.keys())
      for (const j of state.keys()) {
        if ((i ^ j) & ~coherent) continue;
        const term = state[i].mul(state[j].conjugate()).mul(side ? -1 : 1);
        difference[i & seen][j & seen] = difference[i & seen][j & seen].add(term);
      }
  });
  return halfTraceNorm(difference);
}

it('agrees with dense matrices on inputs and superpositions, with garbage and measurements', async () => {
  const met = new Set();
  for (let seed = 1; seed <= 300; seed++) {
    const random = new Random(seed);
    const kinds = [ROTATIONS, CLIFFORD_T, NCV][seed % 3];
    const width = 3 + random.below(2);
    const a = randomQuantumCircuit(random, width, random.below(14), kinds);
    const stray = randomQuantumCircuit(random, width, 1 + random.below(2), kinds).gates;
    const b = { ...a, gates: a.gates.toSpliced(random.below(a.gates.length + 1), 0, ...stray) };
    const outputCount = 1 + random.below(3);
    const ends = upTo(outputCount).map((): End => (random.below(4) ? 'kept' : 'measured'));
    const problem = problemOf([a, b], outputCount, {
      ends,
      comparison: random.below(4) ? 'state' : 'measured',
    });
    const x = random.below(2 ** width);
    const y = x ^ (1 + random.below(2 ** width - 1));
    const [onX, onY] = [x, y].map((start) => [a, b].map((side) => runDense(side, start)));
    const alone = [onX, onY].map((states) => denseDistance(problem, states));
    const superposed = (c: Complex) =>
      denseDistance(
        problem,
        onX.map((state, side) => state.map((each, k) => each.add(onY[side][k].mul(c)).mul(Math.SQRT1_2))),
      );
    const together =
      alone.find((distance) => distance > 0) ?? Math.max(...[Complex.ONE, Complex.I].map(superposed));
    for (const [found, expected] of [
      [await finding(problem, x), alone[0]],
      [await finding(problem, x, y), together],
    ] as const) {
      met.add(expected === 0 ? found : (found.differsIn ?? 'input'));
      if (expected === 0) expect(found, `seed ${seed}`).toBe('refuted');
      else
        for (const figure of [found.distance, found.lowerBound])
          expect(figure, `seed ${seed}`).toBeCloseTo(expected, 4);
    }
  }
  expect(met).toEqual(new Set(['refuted', 'input', 'phase', 'coherence', 'distribution']));
});

describe('in words', () => {
  const sides = [circuit(7, 't1 b; v1 c; v+1 d; h1 e; h1 f; t2 f g'), circuit(7, '')];
  const names = async (fields: Partial<Problem>) =>
    (await finding(problemOf(sides, 7, fields), 0)).outputs.map(({ a }) => a);

  it('names the state of each output', async () => {
    const open = ['superposed', 'entangled', 'entangled'].map((name) => `${name}, P(1)=0.5`);
    expect(await names({})).toEqual(['0', '1', 'V0', 'V1', ...open]);
  });

  it('gives the odds of a bit, and nothing for an output that is ignored', async () => {
    const ends = upTo(7).map((k): End => (k < 6 ? 'measured' : 'kept'));
    expect(await names({ comparison: 'measured', ends })).toEqual([
      '0',
      '1',
      ...Array(4).fill('P(1)=0.5'),
      '-',
    ]);
  });
});

it('counts a superposition only where phase counts and both inputs are cared for', async () => {
  const problem = problemOf([bareCircuit(2, [gate('z', 0)]), circuit(2, '')], 2);
  const care = [{ cubes: [{ input: '11', output: '~-' }], unlisted: 'zero' as const }];
  expect(await replay({ ...problem, care }, 0, 1)).toMatchObject({ differsIn: 'phase', distance: 1 });
  expect(await replay({ ...problem, care }, 0, 3)).toBe('refuted');
  expect(await replay({ ...problem, comparison: 'function', guardsGarbage: true }, 0, 1)).toBe('refuted');
});

it('measures the distance to a cover, on its cared outputs', async () => {
  const a = bareCircuit(2, [gate('ry', 0, [], 1 / 3), gate('h', 1)]);
  const b = { cubes: [{ input: '--', output: '0-' }], unlisted: 'zero' as const };
  const problem = problemOf([a, a], 2, { b, care: [b], comparison: 'function' });
  expect((await finding(problem, 0)).distance).toBeCloseTo(0.5, 9);
  expect((await finding({ ...problem, ends: ['measured', 'kept'] }, 0)).distance).toBeCloseTo(0.25, 9);
});

describe('on wide circuits', () => {
  const width = 100;

  it('sees garbage that tells two inputs apart on one side only', async () => {
    const fanOut = upTo(width - 2).map((k) => toffoli([control(0)], k + 1));
    const sides = [fanOut, [...fanOut, toffoli([control(0)], width - 1)]].map((gates) =>
      bareCircuit(width, gates),
    );
    const problem = problemOf(sides, width - 1);
    expect(await replay(problem, 0, 1)).toMatchObject({
      differsIn: 'coherence',
      distance: expect.closeTo(0.5),
    });
    expect(await replay(problem, 0, 2)).toBe('refuted');
  });

  it.each([width, width - 1])('finds a phase far below rounding, with %i outputs', async (outputs) => {
    const spread = upTo(width).map((line) => gate('h', line));
    const sides = [spread, [gate('rz', 0, [], 2 ** -80), ...spread]].map((gates) =>
      bareCircuit(width, gates),
    );
    expect(await replay(problemOf(sides, outputs), 0, 1)).toMatchObject({
      differsIn: 'phase',
      lowerBound: 0,
    });
    expect(await replay(problemOf(sides, outputs), 0, 2)).toBe('refuted');
  });

  it('follows few amplitudes on many entangled lines, and gives up on too many', async () => {
    const chain = upTo(width - 1).map((k) => toffoli([control(k)], k + 1));
    const ghz = [gate('h', 0), ...chain];
    const sides = [ghz, [...ghz, gate('z', 70)]].map((gates) => bareCircuit(width, gates));
    expect((await finding(problemOf(sides, width), 0)).distance).toBeCloseTo(1);
    expect(await replay(problemOf(sides, width - 1), 0)).toBe('refuted');
    const dense = bareCircuit(width, [...upTo(width).map((line) => gate('ry', line, [], 0.3)), ...chain]);
    const small = new Budget({ maxMemory: 1 << 20 });
    const onOutputs = (count: number) =>
      replayWitness(problemOf([dense, sides[0]], count), witnessOf(width, 0), small);
    expect(await onOutputs(width - 1)).toBe('too-large');
    // With no line hidden, the round trip needs no state: ry(0.3π) and then H leave 1 with these odds.
    const probability = expect.closeTo((1 - Math.sin(0.3 * Math.PI)) / 2, 12);
    expect(await onOutputs(width)).toMatchObject({ roundTrip: { line: 0, probability } });
  });
});

it('finds a difference off the diagonal of a large mixed state', async () => {
  const gates = [
    ...upTo(12).map((k) => gate('ry', k, [], 0.3)),
    ...upTo(11).map((k) => toffoli([control(k)], k + 1)),
  ];
  const sides = [gates, [...gates, gate('z', 3)]].map((each) => bareCircuit(12, each));
  const { lowerBound, distance } = await finding(problemOf(sides, 11), 0);
  expect([lowerBound > 0.01, distance]).toEqual([true, undefined]);
});
