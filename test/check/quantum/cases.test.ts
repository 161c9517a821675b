import { describe, expect, it } from 'vitest';
import { bareCircuit } from '../../../src/circuit/circuit.js';
import { invertGate } from '../../../src/circuit/gate-table.js';
import { control, toffoli } from '../../../src/circuit/gate.js';
import { quantumAuto } from '../../../src/check/engines/qmdd/auto.js';
import { qmddEngine } from '../../../src/check/engines/qmdd/qmdd-engine.js';
import { Budget, BudgetExceeded } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import {
  CLIFFORD_T,
  compileToCliffordT,
  fourierTransform,
  gate,
  NCV,
  randomQuantumCircuit,
  rewritten,
  ROTATIONS,
} from '../../../benchmarks/support/quantum-circuits.js';
import { circuit, linesFor } from '../../support/circuits.js';
import { holds, context, problemOf } from './pairs.js';

const EXACTLY = { verdict: 'equivalent', exact: true };
const range = (count) => [...Array(count).keys()];

describe.each([
  ['the QMDD engine', qmddEngine],
  ['auto', quantumAuto],
])('%s', (_, engine) => {
  const decide = (a, b, ignorePhase?) => engine(problemOf(a, b, undefined, ignorePhase), context());
  function expectWitness(a, b, kind) {
    const { verdict, witness } = decide(a, b);
    expect([verdict, witness?.kind]).toEqual(['not-equivalent', kind]);
    expect(holds(problemOf(a, b), witness)).toBe(true);
  }

  it('does not let amplitudes on a garbage line cancel', () => {
    const masks = { garbage: '--1' };
    expectWitness(circuit(3, 'v2 a b; t2 b c; v+2 a b', masks), circuit(3, '', masks), 'input');
    expect(decide(circuit(3, 'v2 a c', masks), circuit(3, '', masks))).toEqual(EXACTLY);
  });

  it('tells V from V+, and builds a Toffoli gate from them', () => {
    expectWitness(circuit(2, 'v1 a', { garbage: '-1' }), circuit(2, 'v+1 a', { garbage: '-1' }), 'input');
    expect(decide(circuit(3, 'v2 c a; v2 b a; t2 c b; v+2 b a; t2 c b'), circuit(3, 't3 c b a'))).toEqual(
      EXACTLY,
    );
  });

  it('compares outputs jointly', () => {
    const bell = (text) => circuit(2, `h1 a; t2 a b; ${text}`, { constants: '00' });
    expectWitness(bell(''), bell('z1 b'), 'input');
  });

  it('counts relative phase and never global phase', () => {
    expect(decide(circuit(2, 'rz1:4 a'), circuit(2, 'q1:4 a'))).toEqual(EXACTLY);
    expectWitness(circuit(2, 'rz2:4 b a'), circuit(2, 'q2:4 b a'), 'phase');
    expect(decide(circuit(2, 'rz2:4 b a'), circuit(2, 'q2:4 b a'), true)).toEqual(EXACTLY);
  });

  it.each([2 ** 30, 2 ** 80])('finds a phase of π/%d', (divisor) => {
    expectWitness(circuit(2, `t2 a b; q1:${divisor} b`), circuit(2, 't2 a b'), 'phase');
    expectWitness(
      circuit(2, `h1 a; t2 a b; q1:${divisor} b; h1 a`),
      circuit(2, 'h1 a; t2 a b; h1 a'),
      'input',
    );
  });

  it('finds a gate that fires on one input in 2^40', () => {
    const a = circuit(41, 'h1 x40; t2 x3 x7; q1:4 x7; t3 x7 x1 x2');
    const needle = toffoli(
      range(40).map((line) => control(line, line % 3 > 0)),
      40,
    );
    expectWitness(a, { ...a, gates: [needle, ...a.gates] }, 'input');
    expectWitness(a, { ...a, gates: [...a.gates, needle] }, 'phase');
  });

  it('says when it has rounded', () => {
    const thirds = circuit(2, 'rx2:3 a b; rx2:6 a b');
    expect(decide(thirds, circuit(2, 'rx2:2 a b'))).toEqual({ verdict: 'equivalent', exact: false });
    expectWitness(thirds, circuit(2, 'rx2:2.0001 a b'), 'input');
  });

  it('adds up differences that are each below the tolerance', () => {
    const turns = (angle) => ({ lines: linesFor(2), gates: Array(400).fill(gate('rx', 1, [0], angle)) });
    expectWitness(turns(0.3), turns(0.3 + 1e-9), 'input');
  });

  it.each([
    ['rx2:1e6 a b', ''],
    ['ry2:1e6 a b', ''],
    ['h1 b; u2:1.000001:Infinity:1:Infinity a b', 'h1 b; t2 a b'],
  ])('keeps the small entry of %s, though the large one rounds to 1', (first, second) => {
    expectWitness(circuit(2, first), circuit(2, second), 'input');
  });

  it('shows a phase beside outputs that differ by less than the tolerance', () => {
    expectWitness(circuit(2, 'rx1:1e9 a; q1:3 a'), circuit(2, ''), 'phase');
  });

  it('turns to floating point when exact weights grow too long', () => {
    const turns = range(12)
      .map((k) => `ry1:${2 ** (k + 3)} a; t2 a b; rx1:${2 ** (k + 20)} b`)
      .join(';');
    const [a, b] = [turns, `${turns}; h1 b`].map((text) => circuit(3, `t2 b c; ${text}`, { garbage: '-11' }));
    const other = { ...b, gates: [...b.gates, toffoli([control(0)], 2), toffoli([control(0)], 2)] };
    expect(decide(a, other).verdict).toBe('equivalent');
    expect(decide(a, circuit(3, 't2 b c', { garbage: '-11' })).verdict).toBe('not-equivalent');
  });
});

describe('wide entangling circuits', () => {
  const decide = (a, b, limits?) => qmddEngine(problemOf(a, b), context(limits));

  it.each([
    ['V gates', NCV, true],
    ['Clifford+T', CLIFFORD_T, true],
    ['rotations', ROTATIONS, false],
  ])('of %s equal their rewritten form, and one wrong gate is in the stretch', (_, set, exact) => {
    const random = new Random(5);
    const a = randomQuantumCircuit(random, 24, 400, set);
    const b = rewritten(random, a);
    expect(decide(a, b)).toEqual({ verdict: 'equivalent', exact });

    const wrong = b.gates.findIndex(({ kind }, index) => index > b.gates.length / 2 && kind === 'phase');
    const faulty = { ...b, gates: b.gates.with(wrong, invertGate(b.gates[wrong])) };
    const { witness } = decide(a, faulty);
    expect(witness.kind).toBe('stretch');
    expect(witness.b.to - witness.b.from).toBeLessThan(b.gates.length / 3);
    const parts = (whole, { from, to }) =>
      [[0, from], [from, to], [to]].map((ends) => ({ ...whole, gates: whole.gates.slice(...ends) }));
    const verdicts = parts(a, witness.a).map((part, k) => decide(part, parts(faulty, witness.b)[k]).verdict);
    expect(verdicts).toEqual(['equivalent', 'not-equivalent', 'equivalent']);
  });

  const base = randomQuantumCircuit(new Random(2), 24, 400, NCV);
  const declared = (masks, gates, width = 24) => ({ lines: linesFor(width, masks), gates });

  it('may differ on garbage, or where constants hide it', () => {
    const extra = { kind: 'v', controls: [control(1)], targets: [0] };
    for (const [masks, gates] of [
      [{ garbage: '11' }, [...base.gates, extra]],
      [{ constants: '-0' }, [extra, ...base.gates]],
    ]) {
      expect(decide(declared(masks, base.gates), declared(masks, gates))).toEqual(EXACTLY);
    }
  });

  it('may borrow a clean ancilla', () => {
    const gates = base.gates.flatMap((gate) => {
      const compute = toffoli(gate.controls, 24);
      return [compute, { ...gate, controls: [control(24)] }, compute];
    });
    const ancilla = { constants: `${'-'.repeat(24)}0`, garbage: `${'-'.repeat(24)}1` };
    expect(decide(base, declared(ancilla, gates, 25))).toEqual(EXACTLY);
  });

  it('stay exact through a Fourier transform with angles down to π/2^59', () => {
    const fourier = fourierTransform(60);
    expect(decide(fourier, compileToCliffordT(fourier))).toEqual(EXACTLY);
  });

  it('are not equivalent in floating point for a reflection that hardly moves any basis state', () => {
    const hadamards = range(64).map((line) => gate('h', line));
    const reflection = [...hadamards, gate('z', 63, range(63)), ...hadamards];
    const turn = gate('rx', 0, [], 0.3);
    const alone = decide(bareCircuit(64, [turn, ...reflection]), bareCircuit(64, [turn]));
    expect(alone).toEqual({ verdict: 'unknown', reason: expect.stringContaining('rounding errors') });
    const around = (gates) => bareCircuit(64, [...hadamards, ...gates, ...hadamards, turn]);
    expect(decide(around(reflection), around([])).verdict).toBe('not-equivalent');
  });

  it('are told apart by a state vector where no diagram is small', () => {
    const [a, b] = [1, 2].map((seed) => randomQuantumCircuit(new Random(seed), 14, 70, ROTATIONS));
    expect(quantumAuto(problemOf(a, b), context()).witness.kind).toBe('input');
  });

  it('stop at their limits', () => {
    const other = randomQuantumCircuit(new Random(3), 24, 400, NCV);
    expect(() => decide(base, other, { timeout: 0.05 })).toThrow(BudgetExceeded);
    expect(decide(base, other, { maxMemory: 1 << 21 })).toEqual({
      verdict: 'unknown',
      reason: 'out of memory',
    });
  });

  it('may have 10,000 lines', () => {
    const chain = range(9999).map((line) => toffoli([control(line)], line + 1));
    const a = bareCircuit(10_000, [{ kind: 'h', controls: [], targets: [0] }, ...chain]);
    const b = {
      ...a,
      gates: a.gates.flatMap((gate, k) =>
        k % 100 === 1 ? [0, 1].map(() => ({ ...gate, kind: 'v' })) : [gate],
      ),
    };
    expect(decide(a, b)).toEqual(EXACTLY);
  });
});
