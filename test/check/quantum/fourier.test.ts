import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replayFromBothEnds } from '../../../src/audit/both-ends.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { asAdders } from '../../../src/check/reductions/fourier/arithmetic.js';
import { freeLines, invertGates, type Circuit } from '../../../src/circuit/circuit.js';
import type { Gate } from '../../../src/circuit/gate.js';
import { linesOfStep } from '../../../src/circuit/steps.js';
import { NOT } from '../../../src/numbers/unitary.js';
import { startState, type Side } from '../../../src/problem/problem.js';
import { ALL_KINDS, arbitraryGate } from '../../support/circuits.js';
import { runClassical, runDense } from '../../support/oracle.js';
import { compileToCliffordT, gate } from '../../support/quantum-circuits.js';
import { transpiled } from '../../support/transpiler.js';
import {
  addendsOf,
  fourierAdd,
  fourierAddModulo,
  onParities,
  registers,
  rippleAdd,
  rippleMultiply,
  type Addend,
} from '../../support/word-circuits.js';
import { runRow } from '../rows.js';
import { holds, problemOf, sideOf } from './pairs.js';

/** Where a side of Toffoli and diagonal gates takes an input, and its phase in radians. */
function follow(side: Side, input: number[]): [state: number, phase: number] {
  const { steps } = side;
  const values = startState(side, input);
  let phase = 0;
  for (let step = 0; step < steps.count; step++) {
    const controls = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
    if (controls.some((literal) => values[literal >> 1] === (literal & 1))) continue;
    const [target] = linesOfStep(steps, step);
    if (steps.operation[step] === NOT) values[target] ^= 1;
    else phase += Math.PI * values[target] * steps.unitaries[steps.operation[step]].lambda;
  }
  return [side.outputs.reduce((state, line, k) => state + (values[line] << k), 0), phase];
}

/** The largest distance between a column of the circuit's matrix and that of the side, up to one phase. */
function distanceFrom(circuit: Circuit, side: Side): number {
  const count = freeLines(circuit).length;
  let [largest, shift] = [0, NaN];
  for (let number = 0; number < 2 ** count; number++) {
    const input = Array.from({ length: count }, (_, k) => (number >> k) & 1);
    const start = startState(sideOf(circuit), input).reduce((state, bit, line) => state + (bit << line), 0);
    const [end, phase] = follow(side, input);
    const { re, im } = runDense(circuit, start)[end];
    if (number === 0) shift = Math.atan2(im, re) - phase;
    largest = Math.max(largest, Math.hypot(re - Math.cos(phase + shift), im - Math.sin(phase + shift)));
  }
  return largest;
}

const WIDTH = 5;
const arbitraryStage = fc
  .record({
    order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: WIDTH }),
    bits: fc.integer({ min: 2, max: 4 }),
    amounts: fc.array(fc.tuple(fc.bigInt(-9n, 9n), fc.nat(7)), { maxLength: 3 }),
    swaps: fc.boolean(),
    inverted: fc.boolean(),
    before: fc.array(arbitraryGate(WIDTH, ['toffoli', 't']), { maxLength: 2 }),
  })
  .map(({ order, bits, amounts, swaps, inverted, before }): Gate[] => {
    const controls = (mask: number) => order.slice(bits).filter((_, k) => (mask >> k) & 1);
    const addends = amounts.map(([amount, mask]): Addend => [amount, controls(mask)]);
    const gates = fourierAdd(order.slice(0, bits), addends, { swaps });
    return [...before, ...(inverted ? invertGates(gates) : gates)];
  });

const decide = async (lines: Circuit['lines'], a: Gate[], b: Gate[]) => {
  const problem = problemOf({ lines, gates: a }, { lines, gates: b });
  const outcome = await runRow('fuse', problem);
  if (outcome.verdict === 'not-equivalent') expect(holds(problem, outcome.witness)).toBe(true);
  return outcome;
};

describe('arithmetic in the Fourier basis', () => {
  it('is lifted to the matrix that it has, or not at all if a gate spoils it', () => {
    const cases = fc.record({
      stages: fc.array(arbitraryStage, { minLength: 1, maxLength: 2 }),
      constants: fc.array(fc.constantFrom(undefined, undefined, 0 as const, 1 as const), {
        maxLength: WIDTH,
      }),
      compiled: fc.boolean(),
      extra: fc.option(fc.tuple(fc.noBias(fc.nat(60)), arbitraryGate(WIDTH, ALL_KINDS)), { freq: 2 }),
    });
    let spoiltAndLifted = 0;
    fc.assert(
      fc.property(cases, ({ stages, constants, compiled, extra }) => {
        const lines = registers({ q: WIDTH }).lines.map((line, k) => ({ ...line, constant: constants[k] }));
        const gates = compiled ? stages.flat().flatMap(onParities) : stages.flat();
        if (extra) gates.splice(extra[0] % (gates.length + 1), 0, extra[1]);
        const found = asAdders(sideOf({ lines, gates }), freeLines({ lines, gates }).length, 0, new Budget());
        if (extra && !found) return;
        expect(distanceFrom({ lines, gates }, found!.side)).toBeLessThan(1e-9);
        if (extra) spoiltAndLifted++;
      }),
      { numRuns: Number(process.env.RUNS ?? 150) },
    );
    expect(spoiltAndLifted).toBeGreaterThan(5);
  });

  it('bounds what the rotations that it restores can change', () => {
    const { lines, a, b } = registers({ a: 1, b: 6 });
    const circuit = { lines, gates: fourierAdd(b, addendsOf(a, 3n), { finest: 4 }) };
    expect(asAdders(sideOf(circuit), 7, 0.1, new Budget())).toBeUndefined();
    const { side, error } = asAdders(sideOf(circuit), 7, 0.4, new Budget())!;
    expect(distanceFrom(circuit, side)).toBeGreaterThan(0.01);
    expect(distanceFrom(circuit, side)).toBeLessThan(error);
  });

  it('is an adder of 64 bits, whose angles no double can add', async () => {
    const { lines, a, b, c } = registers({ a: 64, b: 64, c: 1 }, ['c']);
    const gates = fourierAdd(b, addendsOf(a), { swaps: true });
    const ripple = rippleAdd(a, b, c[0]);
    expect(await decide(lines, gates, ripple)).toMatchObject({ verdict: 'equivalent', exact: true });
    expect((await decide(lines, [gate('s', b[40]), ...gates], ripple)).verdict).toBe('not-equivalent');
    const short = fourierAdd(b, addendsOf(a), { finest: 62 });
    expect((await decide(lines, short, ripple)).verdict).toBe('unknown');
  });

  it('is refuted from both ends if a gate is missing, by the distance that the whole state has', async () => {
    const { lines, a, b } = registers({ a: 1, b: 8 });
    const gates = fourierAdd(b, addendsOf(a, 1n));
    const counter = {
      lines,
      gates: b.map((line, k) => gate('toffoli', line, [...a, ...b.slice(0, k)])).reverse(),
    };
    const without = (k: number) => problemOf({ lines, gates: gates.toSpliced(k, 1) }, counter);
    expect((await runRow('states, both ends', without(gates.length))).verdict).toBe('unknown');
    let refuted = 0;
    for (let k = 0; k < gates.length; k += 3) {
      const outcome = await runRow('states, both ends', without(k));
      if (outcome.verdict !== 'not-equivalent' || outcome.witness.kind !== 'input') continue;
      const { input } = outcome.witness;
      const start = input.reduce((state, bit, line) => state + (bit << line), 0);
      const end = runClassical(counter.gates, start);
      const { re, im } = runDense({ lines, gates: gates.toSpliced(k, 1) }, start)[end];
      const found = replayFromBothEnds(without(k), input, new Budget());
      // An output on a few lines is small enough to list.
      if (!found) expect(holds(without(k), outcome.witness)).toBe(true);
      if (!found) continue;
      expect(found.distance).toBeCloseTo(Math.sqrt(1 - re * re - im * im), 6);
      refuted++;
    }
    expect(refuted).toBeGreaterThan(5);
  });

  it('is a multiplier, also in a device’s gates', async () => {
    const { lines, a, b, p, k, c } = registers({ a: 6, b: 6, p: 8, k: 8, c: 1 }, ['k', 'c']);
    const addends = b.flatMap((line, j) => addendsOf(a, 1n << BigInt(j), [line]));
    const plain = { lines, gates: fourierAdd(p, addends).flatMap(onParities) };
    const ripple = rippleMultiply(a, b, p, k, c[0]);
    const { gates } = transpiled(new Random(1), plain, { basis: 'rz, sx' });
    expect((await decide(lines, gates, ripple)).verdict).toBe('equivalent');
    expect((await decide(lines, fourierAdd(p, addends.slice(1)), ripple)).verdict).toBe('not-equivalent');
  });

  it('may take turns with compiled Toffoli gates', async () => {
    const { lines, b, w, x } = registers({ b: 12, w: 2, x: 2 }, ['w']);
    const both = gate('toffoli', w[1], x);
    const { gates: compiled } = compileToCliffordT({ lines, gates: [both] });
    const direct = fourierAddModulo(b, w[0], [[1234n, x]], 2011n);
    const byAncilla = [...compiled, ...fourierAddModulo(b, w[0], [[1234n, [w[1]]]], 2011n), ...compiled];
    expect((await decide(lines, direct, byAncilla)).verdict).toBe('equivalent');
  });
});
