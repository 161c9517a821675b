import { describe, expect, it } from 'vitest';
import { bareCircuit } from '../../../src/circuit/circuit.js';
import { invertGate } from '../../../src/circuit/gate-table.js';
import { control, toffoli } from '../../../src/circuit/gate.js';
import { BudgetExceeded } from '../../../src/base/budget.js';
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
} from '../../support/quantum-circuits.js';
import { circuit, linesFor } from '../../support/circuits.js';
import { holds, problemOf } from './pairs.js';
import { byAuto, byQmdds } from '../rows.js';

const EXACTLY = { verdict: 'equivalent', exact: true };
const range = (count) => [...Array(count).keys()];

describe.each([
  ['the QMDD engine', byQmdds],
  ['auto', byAuto],
])('%s', (_, engine) => {
  const decide = (a, b, ignorePhase?) => engine(problemOf(a, b, undefined, ignorePhase));
  async function expectWitness(a, b, kind) {
    const { verdict, witness } = await decide(a, b);
    expect([verdict, witness?.kind]).toEqual(['not-equivalent', kind]);
    expect(holds(problemOf(a, b), witness)).toBe(true);
  }

  it('does not let amplitudes on a garbage line cancel', async () => {
    const masks = { garbage: '--1' };
    await expectWitness(circuit(3, 'v2 a b; t2 b c; v+2 a b', masks), circuit(3, '', masks), 'input');
    expect(await decide(circuit(3, 'v2 a c', masks), circuit(3, '', masks))).toMatchObject(EXACTLY);
  });

  it('tells V from V+, and builds a Toffoli gate from them', async () => {
    await expectWitness(
      circuit(2, 'v1 a', { garbage: '-1' }),
      circuit(2, 'v+1 a', { garbage: '-1' }),
      'input',
    );
    expect(
      await decide(circuit(3, 'v2 c a; v2 b a; t2 c b; v+2 b a; t2 c b'), circuit(3, 't3 c b a')),
    ).toMatchObject(EXACTLY);
  });

  it('compares outputs jointly', async () => {
    const bell = (text) => circuit(2, `h1 a; t2 a b; ${text}`, { constants: '00' });
    await expectWitness(bell(''), bell('z1 b'), 'input');
  });

  it('counts relative phase and never global phase', async () => {
    expect(await decide(circuit(2, 'rz1:4 a'), circuit(2, 'q1:4 a'))).toMatchObject(EXACTLY);
    await expectWitness(circuit(2, 'rz2:4 b a'), circuit(2, 'q2:4 b a'), 'phase');
    expect(await decide(circuit(2, 'rz2:4 b a'), circuit(2, 'q2:4 b a'), true)).toMatchObject(EXACTLY);
  });

  it.each([2 ** 30, 2 ** 80])('finds a phase of π/%d', async (divisor) => {
    await expectWitness(circuit(2, `t2 a b; q1:${divisor} b`), circuit(2, 't2 a b'), 'phase');
    await expectWitness(
      circuit(2, `h1 a; t2 a b; q1:${divisor} b; h1 a`),
      circuit(2, 'h1 a; t2 a b; h1 a'),
      'input',
    );
  });

  it('finds a gate that fires on one input in 2^40', async () => {
    const a = circuit(41, 'h1 x40; t2 x3 x7; q1:4 x7; t3 x7 x1 x2');
    const needle = toffoli(
      range(40).map((line) => control(line, line % 3 > 0)),
      40,
    );
    await expectWitness(a, { ...a, gates: [needle, ...a.gates] }, 'input');
    await expectWitness(a, { ...a, gates: [...a.gates, needle] }, 'phase');
  });

  it('says when it has rounded', async () => {
    const thirds = circuit(2, 'rx2:3 a b; rx2:6 a b');
    expect(await decide(thirds, circuit(2, 'rx2:2 a b'))).toMatchObject({
      verdict: 'equivalent',
      exact: false,
    });
    await expectWitness(thirds, circuit(2, 'rx2:2.0001 a b'), 'input');
  });

  it('adds up differences that are each below the tolerance', async () => {
    const turns = (angle) => ({ lines: linesFor(2), gates: Array(400).fill(gate('rx', 1, [0], angle)) });
    await expectWitness(turns(0.3), turns(0.3 + 1e-9), 'input');
  });

  it.each([
    ['rx2:1e6 a b', ''],
    ['ry2:1e6 a b', ''],
    ['h1 b; u2:1.000001:Infinity:1:Infinity a b', 'h1 b; t2 a b'],
  ])('keeps the small entry of %s, though the large one rounds to 1', async (first, second) => {
    await expectWitness(circuit(2, first), circuit(2, second), 'input');
  });

  it('shows a phase beside outputs that differ by less than the tolerance', async () => {
    await expectWitness(circuit(2, 'rx1:1e9 a; q1:3 a'), circuit(2, ''), 'phase');
  });

  it('turns to floating point when exact weights grow too long', async () => {
    const turns = range(12)
      .map((k) => `ry1:${2 ** (k + 3)} a; t2 a b; rx1:${2 ** (k + 20)} b`)
      .join(';');
    const [a, b] = [turns, `${turns}; h1 b`].map((text) => circuit(3, `t2 b c; ${text}`, { garbage: '-11' }));
    const other = { ...b, gates: [...b.gates, toffoli([control(0)], 2), toffoli([control(0)], 2)] };
    expect((await decide(a, other)).verdict).toBe('equivalent');
    expect((await decide(a, circuit(3, 't2 b c', { garbage: '-11' }))).verdict).toBe('not-equivalent');
  });
});

describe('wide entangling circuits', () => {
  const decide = (a, b, limits?) => byQmdds(problemOf(a, b), limits);

  it.each([
    ['V gates', NCV, true],
    ['Clifford+T', CLIFFORD_T, true],
    ['rotations', ROTATIONS, false],
  ])('of %s equal their rewritten form, and one wrong gate is in the stretch', async (_, set, exact) => {
    const random = new Random(5);
    const a = randomQuantumCircuit(random, 24, 400, set);
    const b = rewritten(random, a);
    expect(await decide(a, b)).toMatchObject({ verdict: 'equivalent', exact });

    const wrong = b.gates.findIndex(({ kind }, index) => index > b.gates.length / 2 && kind === 'phase');
    const faulty = { ...b, gates: b.gates.with(wrong, invertGate(b.gates[wrong])) };
    const { witness } = await decide(a, faulty);
    expect(witness.kind).toBe('stretch');
    expect(witness.b.to - witness.b.from).toBeLessThan(b.gates.length / 3);
    const parts = (whole, { from, to }) =>
      [[0, from], [from, to], [to]].map((ends) => ({ ...whole, gates: whole.gates.slice(...ends) }));
    const verdicts = await Promise.all(
      parts(a, witness.a).map(async (part, k) => (await decide(part, parts(faulty, witness.b)[k])).verdict),
    );
    expect(verdicts).toEqual(['equivalent', 'not-equivalent', 'equivalent']);
  });

  const base = randomQuantumCircuit(new Random(2), 24, 400, NCV);
  const declared = (masks, gates, width = 24) => ({ lines: linesFor(width, masks), gates });

  it('may differ on garbage, or where constants hide it', async () => {
    const extra = { kind: 'v', controls: [control(1)], targets: [0] };
    for (const [masks, gates] of [
      [{ garbage: '11' }, [...base.gates, extra]],
      [{ constants: '-0' }, [extra, ...base.gates]],
    ]) {
      expect(await decide(declared(masks, base.gates), declared(masks, gates))).toMatchObject(EXACTLY);
    }
  });

  it('may borrow a clean ancilla', async () => {
    const gates = base.gates.flatMap((gate) => {
      const compute = toffoli(gate.controls, 24);
      return [compute, { ...gate, controls: [control(24)] }, compute];
    });
    const ancilla = { constants: `${'-'.repeat(24)}0`, garbage: `${'-'.repeat(24)}1` };
    expect(await decide(base, declared(ancilla, gates, 25))).toMatchObject(EXACTLY);
  });

  it('stay exact through a Fourier transform with angles down to π/2^59', async () => {
    const fourier = fourierTransform(60);
    expect(await decide(fourier, compileToCliffordT(fourier))).toMatchObject(EXACTLY);
  });

  it('are not equivalent in floating point for a reflection that hardly moves any basis state', async () => {
    const hadamards = range(64).map((line) => gate('h', line));
    const reflection = [...hadamards, gate('z', 63, range(63)), ...hadamards];
    const turn = gate('rx', 0, [], 0.3);
    const alone = await decide(bareCircuit(64, [turn, ...reflection]), bareCircuit(64, [turn]));
    expect(alone).toMatchObject({ verdict: 'unknown', cause: 'precision' });
    const around = (gates) => bareCircuit(64, [...hadamards, ...gates, ...hadamards, turn]);
    expect((await decide(around(reflection), around([]))).verdict).toBe('not-equivalent');
  });

  it('are told apart by a state vector where no diagram is small', async () => {
    const [a, b] = [1, 2].map((seed) => randomQuantumCircuit(new Random(seed), 14, 70, ROTATIONS));
    expect(await byAuto(problemOf(a, b))).toMatchObject({ engine: 'states', witness: { kind: 'input' } });
  });

  it('stop at their limits', async () => {
    const other = randomQuantumCircuit(new Random(3), 24, 400, NCV);
    await expect(decide(base, other, { timeout: 0.05 })).rejects.toThrow(BudgetExceeded);
    expect(await decide(base, other, { maxMemory: 1 << 21 })).toMatchObject({
      verdict: 'unknown',
      cause: 'memory',
    });
  });

  it('may have 10,000 lines', async () => {
    const chain = range(9999).map((line) => toffoli([control(line)], line + 1));
    const a = bareCircuit(10_000, [{ kind: 'h', controls: [], targets: [0] }, ...chain]);
    const b = {
      ...a,
      gates: a.gates.flatMap((gate, k) =>
        k % 100 === 1 ? [0, 1].map(() => ({ ...gate, kind: 'v' })) : [gate],
      ),
    };
    expect(await decide(a, b)).toMatchObject(EXACTLY);
  });
});
