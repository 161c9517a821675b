import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { BudgetExceeded } from '../../src/base/budget.js';
import { parsePla } from '../../src/formats/pla-reader.js';
import { simulate } from '../../src/simulate/simulate.js';
import { ALL_KINDS, arbitraryCircuit, circuit, CLASSICAL, WITH_V } from '../support/circuits.js';
import { allowedStates, runClassical, runDense, stateOf } from '../support/oracle.js';

const outputsOf = (...args: Parameters<typeof simulate>) =>
  simulate(...args).runs.map(({ output }) => output);

/** A two-bit counter on lines b and c, which counts where a is 1. */
const counter: Circuit = {
  ...circuit(3, 't3 a b c; t2 a b'),
  buses: [{ name: 'count', role: 'state', lines: [1, 2], initial: 2n }],
};

describe('simulate', () => {
  it.each([
    ['classical', CLASSICAL],
    ['V', WITH_V],
    ['quantum', ALL_KINDS],
  ])('agrees with dense states on %s circuits', (_, kinds) => {
    fc.assert(
      fc.property(arbitraryCircuit({ kinds, maxLines: 4, maxGates: 6 }), (design) => {
        const { runs } = simulate(design);
        expect(runs.map(({ input }) => stateOf(input))).toEqual(allowedStates(design));
        for (const { input, output, amplitudes } of runs) {
          const dense = runDense(design, stateOf(input));
          const names = design.lines.map((_, line) => {
            // The line's Bloch vector.
            let [y, z] = [0, 0];
            dense.forEach((zero, state) => {
              if ((state >> line) & 1) return;
              const one = dense[state | (1 << line)];
              y += 2 * zero.conjugate().mul(one).im;
              z += zero.abs() ** 2 - one.abs() ** 2;
            });
            return '0v1V'[[z, -y, -z, y].findIndex((length) => length > 1 - 1e-9)] ?? '?';
          });
          expect(output).toBe(names.join(''));
          if (output.includes('?')) expect(amplitudes).toBeDefined();
          const listed = new Map(amplitudes?.map(({ pattern, amplitude }) => [stateOf(pattern), amplitude]));
          if (amplitudes)
            expect(dense.every((value, state) => value.sub(listed.get(state) ?? 0).abs() < 1e-9)).toBe(true);
        }
      }),
      { numRuns: 60 },
    );
  });

  it('lists more inputs than one block holds, and refuses too many', () => {
    const design = circuit(11, 't3 a k b; f3 b c j; t1 a');
    const wrong = simulate(design).runs.filter(
      ({ input, output }) => stateOf(output) !== runClassical(design.gates, stateOf(input)),
    );
    expect([simulate(design).runs.length, wrong]).toEqual([2048, []]);
    expect(() => simulate(circuit(17, ''))).toThrow(/give patterns/);
  });

  it('takes bits for all lines or the free ones, and values by name', () => {
    const design = circuit(3, 't3 a b c', { constants: '-1-' });
    expect(outputsOf(design, ['110', '100', '10', { a: 1 }, { c: 1n }])).toEqual([
      '111',
      '100',
      '111',
      '111',
      '011',
    ]);
    expect(() => simulate(design, ['1'])).toThrow('needs 3 for all lines, or 2 for the free inputs');
    expect(() => simulate(design, ['1x'])).toThrow('a string of 0 and 1');
    expect(() => simulate(design, [{ b: 1 }])).toThrow("no input is called 'b'; there are a, c");
    for (const a of [2, -1, 0.5]) expect(() => simulate(design, [{ a }])).toThrow(`a=${a}`);
  });

  it('keeps buses of more than 53 bits exact', () => {
    const lines = [...Array(70).keys()];
    const design: Circuit = {
      ...circuit(70, 't1 x0'),
      buses: [
        { name: 'n', role: 'input', lines },
        { name: 'n', role: 'output', lines },
      ],
    };
    expect(simulate(design, [{ n: 2n ** 69n }]).runs[0].outputValues).toEqual({ n: 2n ** 69n + 1n });
  });

  it('carries the state from cycle to cycle', () => {
    const counts = (...args: Parameters<typeof simulate>) =>
      simulate(...args).runs.map((run) => Number(run.outputValues!.count));
    expect(counts(counter, ['1', '0', '1', { a: 1 }])).toEqual([3, 3, 0, 1]);
    expect(counts(counter, ['1', '1', { count: 0 }, '1'], { initial: { count: 1 } })).toEqual([2, 3, 0, 1]);
    expect(simulate(counter)).toMatchObject({ sequential: false, runs: { length: 8 } });
    expect(() => simulate(counter, ['1'], { initial: { a: 1 } })).toThrow(/no state signal is called 'a'/);
    expect(() => simulate({ ...counter, gates: circuit(3, 'v b').gates }, ['1', '1'])).toThrow(
      /between 0 and 1/,
    );
  });

  it("evaluates a function, don't-cares included", async () => {
    const pla = await parsePla('.i 2\n.o 2\n1- 10\n11 01\n11 -0\n00 01\n.e');
    expect(outputsOf(pla)).toEqual(['01', '00', '10', '-1']);
    expect(outputsOf(pla, [{ x0: 1 }])).toEqual(['10']);
  });

  it('gives probabilities where amplitudes are too many to list', () => {
    const [run] = simulate(circuit(3, 'h a; h b; t1 c'), ['000'], { maxAmplitudes: 3 }).runs;
    expect(run).toEqual({
      input: '000',
      output: '??1',
      probabilities: [0.5, 0.5, 1].map((p) => expect.closeTo(p)),
    });
  });

  it('stops when it is cancelled', () => {
    expect(() => simulate(counter, ['1'], { signal: { aborted: true } })).toThrow(BudgetExceeded);
  });
});
