// Formulas beside final measurements, which tell where the qubits ended.
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { check, parseDesign, type CheckOptions } from '../../src/index.js';
import { distinctLines } from '../support/random-circuits.js';

const SEED = Number(process.env.SEED ?? 1);
const read = (body: string) => parseDesign(`OPENQASM 3.0;\ninclude "stdgates.inc";\n${body}\n`);
const run = async (body: string, formula: string, options: CheckOptions = {}) =>
  check(await read(body), { ...options, expect: formula, hints: false });

/** Adds 1 to the qubits on these lines, lowest bit first. */
const increment = ([x, y, z]: readonly number[]): string =>
  `ccx q[${x}], q[${y}], q[${z}]; cx q[${x}], q[${y}]; x q[${x}];`;

describe('a formula for a circuit that ends in measurements', () => {
  it('holds just if the bits are the expected number', async () => {
    const random = new Random(SEED);
    const verdicts = new Set<string>();
    for (let round = 0; round < 40; round++) {
      const ends = range(3);
      const swaps = range(random.below(3)).map(() => {
        const [x, y] = distinctLines(random, 3, 2);
        [ends[x], ends[y]] = [ends[y], ends[x]];
        return `swap q[${ends[x]}], q[${ends[y]}];`;
      });
      const measured = round % 2 ? ends : distinctLines(random, 3, 3);
      const program = [
        'qubit[3] q; bit[3] c; bit m;',
        round % 3 ? '' : 'm = measure q[0]; if (m) z q[1]; if (m) z q[1];',
        ...swaps,
        increment(ends),
        ...measured.map((line, bit) => `c[${bit}] = measure q[${line}];`),
      ].join(' ');
      const compare = round % 3 ? ([undefined, 'measured'] as const)[random.below(2)] : 'function';
      const expected = String(measured) === String(ends) ? 'equivalent' : 'not-equivalent';
      for (const formula of ['q = q + 1', 'c = q + 1'])
        expect((await run(program, formula, { compare })).verdict, `${program} ${formula}`).toBe(expected);
      expect((await run(program, 's = q + 1', { compare, register: 's=c' })).verdict, program).toBe(expected);
      verdicts.add(expected);
    }
    expect(verdicts.size).toBe(2);
  });

  it('names the qubits that moved, and gives their numbers', async () => {
    const { matching, counterexample } = await run(
      'qubit[2] q; bit[2] c; c[0] = measure q[1]; c[1] = measure q[0];',
      'q = q',
      { assume: 'q == 1' },
    );
    expect(matching.notes).toContain('by the order of the bits, q0 ends on q1, q1 ends on q0');
    expect(counterexample?.registers?.outputs).toEqual([{ name: 'q', a: '2', b: '1', bits: [0, 1] }]);
  });

  it('ignores unmeasured qubits under "measured", unless that is all of a register', async () => {
    const program = 'qubit a; qubit b; qubit w; bit c; cx a, b; h w; c = measure b;';
    for (const formula of ['b = a ^ b', 'c = a ^ b']) {
      expect((await run(program, formula)).verdict).toBe('not-equivalent');
      expect((await run(program, formula, { compare: 'measured' })).verdict).toBe('equivalent');
    }
    expect((await run(program, 'b = a', { compare: 'measured' })).verdict).toBe('not-equivalent');
    await expect(run(program, 'b = a ^ b; w = a', { compare: 'measured' })).rejects.toThrow(
      "'w' is not measured",
    );
  });

  it('does not cut a sum to the bits that happen to be measured', async () => {
    const noCarry = 'qubit a; qubit b; bit[2] c; cx a, b; c[0] = measure b;';
    await expect(run(noCarry, 'c = a + b')).rejects.toThrow("not every bit of 'c'");
  });
});
