import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import { lower } from '../../src/circuit/steps.js';
import { fillCounting, firstSet, getBit } from '../../src/simulate/block.js';
import { Simulator } from '../../src/simulate/simulator.js';
import { arbitraryCircuit, circuit, WITH_V } from '../support/circuits.js';
import { runClassical, runDense } from '../support/oracle.js';

function simulateAll(c: Circuit) {
  const simulator = new Simulator(lower(c), { backward: true });
  c.lines.forEach((_, line) => fillCounting(simulator.block, line, line, 0));
  simulator.run();
  const stateAt = (pattern: number) =>
    c.lines.reduce((state, _, line) => state | (getBit(simulator.block, line, pattern) << line), 0);
  return { simulator, stateAt };
}

describe('the bit-parallel simulator', () => {
  it('agrees with gate-by-gate evaluation on every pattern, forwards and backwards', () => {
    fc.assert(
      fc.property(arbitraryCircuit({ minLines: 10, maxLines: 10, maxGates: 30 }), (c) => {
        const { simulator, stateAt } = simulateAll(c);
        const patterns = [...Array(1024).keys()];
        expect(patterns.map(stateAt)).toEqual(patterns.map((start) => runClassical(c.gates, start)));
        simulator.undo();
        expect(patterns.map(stateAt)).toEqual(patterns);
      }),
      { numRuns: 30 },
    );
  });

  it('gives the exact state wherever it does not report entanglement', () => {
    fc.assert(
      fc.property(arbitraryCircuit({ kinds: WITH_V, maxLines: 4 }), (c) => {
        const { simulator, stateAt } = simulateAll(c);
        const { block, rows, fourValued } = simulator;
        for (let start = 0; start < 1 << c.lines.length; start++) {
          if (getBit(block, rows.entangled, start)) continue;
          const halfway = [...c.lines.keys()].filter(
            (line) => fourValued && getBit(block, rows.halves + line, start),
          );
          const gates = halfway.map((line): Gate => ({ kind: 'v', controls: [], targets: [line] }));
          const claimed = runDense({ ...c, gates }, stateAt(start));
          expect(runDense(c, start).every((amplitude, i) => amplitude.sub(claimed[i]).abs() < 1e-9)).toBe(
            true,
          );
        }
      }),
    );
  });

  it('reports exactly the patterns with a halfway control', () => {
    const { block, rows } = simulateAll(circuit(3, 'v a b; t2 b c; v+ a b')).simulator;
    expect([0, 1, 2, 3].map((pattern) => getBit(block, rows.entangled, pattern))).toEqual([0, 1, 0, 1]);
    const mapped = simulateAll(circuit(3, 'v c a; v b a; t2 c b; v+ b a; t2 c b; t2 a b')).simulator;
    expect(firstSet(mapped.block, mapped.rows.entangled)).toBe(-1);
  });
});
