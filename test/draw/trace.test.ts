import { Complex } from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { traceOf, VALUE_NAMES } from '../../src/draw/report/trace.js';
import { ALL_KINDS, arbitraryCircuit, circuit, WITH_V } from '../support/circuits.js';
import { runDense } from '../support/oracle.js';

const BLOCH_POINTS = {
  '0': [0, 0, 1],
  '1': [0, 0, -1],
  '+': [1, 0, 0],
  '−': [-1, 0, 0],
  V0: [0, -1, 0],
  V1: [0, 1, 0],
};

/** A line's name, from its point in the Bloch ball. */
function nameOf(amplitudes: Complex[], line: number) {
  let [coherence, z] = [Complex.ZERO, 0];
  amplitudes.forEach((amplitude, state) => {
    const isOne = (state >> line) & 1;
    z += (isOne ? -1 : 1) * amplitude.abs() ** 2;
    if (!isOne) coherence = coherence.add(amplitude.conjugate().mul(amplitudes[state | (1 << line)]));
  });
  const point = [2 * coherence.re, 2 * coherence.im, z];
  if (Math.hypot(...point) < 1 - 1e-12) return '∗';
  return (
    Object.entries(BLOCH_POINTS).find(([, at]) => at.every((x, k) => Math.abs(x - point[k]) < 1e-9))?.[0] ??
    'ψ'
  );
}

describe('a trace', () => {
  it.each([[WITH_V], [ALL_KINDS]])('has the state of each line before each gate (%#)', (kinds) => {
    fc.assert(
      fc.property(arbitraryCircuit({ kinds, maxLines: 4 }), fc.nat(15), ({ lines, gates }, seed) => {
        const start = seed % 2 ** lines.length;
        const pattern = lines.map((_, line) => (start >> line) & 1).join('');
        const before = traceOf({ lines, gates }, pattern, new Budget()).cursor();
        for (let gate = 0; gate <= gates.length; gate++) {
          const amplitudes = runDense({ lines, gates: gates.slice(0, gate) }, start);
          const names = Array.from(before(gate)!, (value) => VALUE_NAMES[value]);
          expect(names).toEqual(lines.map((_, line) => nameOf(amplitudes, line)));
        }
      }),
      { numRuns: 200 },
    );
  });

  it('ends where the state grows too large, or time runs out', () => {
    const names = [...'abcdefghijklmnopqrst'];
    const cluster = [...names.map((name) => `h1 ${name}`), ...names.slice(1).map((name) => `z2 a ${name}`)];
    const trace = traceOf(circuit(20, cluster.join(';')), '0'.repeat(20), new Budget());
    expect(trace.length).toBe(20 + 13);
    expect(trace.cursor()(34)).toBeUndefined();
    expect(traceOf(circuit(1, 'h1 a'), '0', new Budget({ timeout: 0 })).length).toBe(0);
  });
});
