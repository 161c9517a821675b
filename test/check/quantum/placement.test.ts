import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { range } from '../../../src/base/range.js';
import { check } from '../../../src/check/check.js';
import { bareCircuit, type Circuit } from '../../../src/circuit/circuit.js';
import { renameLines } from '../../../src/circuit/gate.js';
import { formatDesign, parseDesign } from '../../../src/formats/index.js';
import { placementIn } from '../../../src/problem/placement.js';
import { runDense, stateOf } from '../../support/oracle.js';
import { gate, randomQuantumCircuit, ROTATIONS } from '../../support/quantum-circuits.js';
import { distinctLines, randomToffoliCircuit } from '../../support/random-circuits.js';
import { columnsOf, distancesOf, onDevice } from './devices.js';

/** Read from its text, with these qubits measured in order. */
async function measuring(circuit: Circuit, qubits: readonly number[]): Promise<Circuit> {
  const measurements = qubits.map((line, index) => ({ line, bit: { register: 'c', index } }));
  const text = await formatDesign({ ...circuit, measurements }, 'qasm');
  return (await parseDesign(text, { format: 'qasm' })) as Circuit;
}

function distribution(state: { abs(): number }[], qubits: readonly number[]): number[] {
  const sums = new Array<number>(1 << qubits.length).fill(0);
  state.forEach(
    (each, index) =>
      (sums[qubits.reduce((all, q, k) => all | (((index >> q) & 1) << k), 0)] += each.abs() ** 2),
  );
  return sums;
}

const apart = (x: number[], y: number[]) => Math.max(...x.map((each, k) => Math.abs(each - y[k])));

describe('a program and its export for a device', () => {
  it('get a placement that is right and repeats the run, or a difference that is real', async () => {
    const seen = new Set();
    const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed);
      const lines = range(2 + random.below(3));
      const original = randomQuantumCircuit(random, lines.length, 4 + random.below(14), ROTATIONS);
      const compiled = onDevice(random, original, lines.length + random.below(2));
      const isFaulty = random.below(3) === 0;
      const { gates } = compiled.device;
      const device = isFaulty
        ? { ...compiled.device, gates: gates.toSpliced(random.below(gates.length), 1) }
        : compiled.device;
      const [a, b] = [await measuring(original, lines), await measuring(device, compiled.outputs)];
      const { verdict, placement, counterexample } = await check(a, b, { hints: false });
      seen.add(`${verdict} ${placement!.refutesAll}`);
      if (!isFaulty) expect(verdict).toBe('equivalent');
      expect((await check(a, b, { hints: false, map: placement!.map ?? 'position' })).verdict).toBe(verdict);
      const { inputs } = placementIn(placement!.map, [a, b]) ?? { inputs: lines };
      const bitsApart = (x: Parameters<typeof distribution>[0], y: typeof x) =>
        apart(distribution(x, compiled.outputs), distribution(y, compiled.outputs));
      if (verdict === 'equivalent') {
        const [wanted, real] = columnsOf(original, { ...compiled, device, inputs });
        wanted.forEach((column, k) => {
          expect(bitsApart(column, real[k])).toBeLessThan(1e-7);
          const mixed = [wanted, real].map((side) =>
            side[k].map((each, row) => each.add(side[0][row].mul(0.6, 0.8))),
          );
          expect(bitsApart(mixed[0], mixed[1])).toBeLessThan(1e-7);
        });
      } else if (placement!.refutesAll) {
        const [x, y] = [
          distribution(runDense(original, 0), lines),
          distribution(runDense(device, 0), compiled.outputs),
        ];
        expect(apart(x, y)).toBeGreaterThan(1e-17);
      } else if (counterexample) {
        const start = stateOf(counterexample.inputB);
        expect(inputs.map((qubit) => (start >> qubit) & 1).join('')).toBe(counterexample.input);
      }
    });
    await fc.assert(property, { numRuns: 20 });
    expect(seen).toContain('equivalent undefined').toContain('not-equivalent true');
  });

  it('are placed at width, with phases dropped before the measurements and qubits left unmeasured', async () => {
    const random = new Random(7);
    const original = randomQuantumCircuit(random, 24, 600, ROTATIONS);
    const { device, outputs } = onDevice(random, original, 30);
    const phases = range(8).map((k) => gate('phase', 2 * k, [2 * k + 1], 0.3));
    const a = await measuring({ ...original, gates: [...original.gates, ...phases] }, range(16));
    const b = await measuring(device, outputs.slice(0, 16));
    expect((await check(a, b, { hints: false })).verdict).toBe('equivalent');
    expect((await check(b, a, { hints: false })).verdict).toBe('equivalent');
  });
});

describe('--map auto', () => {
  it('finds both ends of a circuit that measures nothing', async () => {
    for (const seed of range(12)) {
      const random = new Random(seed);
      const original = randomQuantumCircuit(random, 4, 30, ROTATIONS);
      const { device } = onDevice(random, original, 5);
      const { verdict, placement } = await check(original, device, { map: 'auto' });
      expect(verdict).toBe('equivalent');
      const found = placementIn(placement!.map, [original, device])!;
      expect(distancesOf(columnsOf(original, { ...found, device })).worst).toBeLessThan(1e-8);
    }
  });

  it('pairs the lines of reversible circuits with garbage', async () => {
    const random = new Random(5);
    const { lines, gates } = randomToffoliCircuit(random, 9, 60);
    const order = distinctLines(random, 9, 9);
    const hiding = (hidden: number) => lines.map((line, k) => ({ ...line, garbage: k === hidden }));
    const b = { lines: hiding(order[0]), gates: gates.map((each) => renameLines(each, order)) };
    const { verdict, placement } = await check({ lines: hiding(0), gates }, b, { map: 'auto' });
    expect(verdict).toBe('equivalent');
    expect((await check({ lines: hiding(0), gates }, b, { map: placement!.map })).verdict).toBe('equivalent');
  });

  it('does not call a pair different because its guesses fail', async () => {
    const [a, b] = [1, 2].map((seed) => randomQuantumCircuit(new Random(seed), 3, 20, ROTATIONS));
    expect(await check(a, b, { map: 'auto' })).toMatchObject({ verdict: 'unknown' });
  });
});

it.each([
  ['place:0', /needs 2 qubits/],
  ['place:0,3', /only 3/],
  ['place:0,1/2,2', /qubit 2 twice/],
  ['place:a,b', /is not a placement/],
])('refuses --map %s', async (map, message) => {
  await expect(check(bareCircuit(2, []), bareCircuit(3, []), { map })).rejects.toThrow(message);
});
