import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../../src/check/index.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';
import { distance, expectRefusal, read, unitaryOf } from '../support.js';

const HEAD = 'OPENQASM 3.0;\nqubit[3] q;\n';
const circuit = (text: string) => parseQasm(HEAD + text);

describe('pragmas and annotations', () => {
  it.each([
    ['#pragma braket unitary([[0, -1.0im], [1.0im, 0]]) q[1]\nh q[1];', 'y q[1]; h q[1];'],
    ['pragma braket unitary [[1, 0], [0, 0 + 1im]] q[2] // S', 's q[2];'],
    ['#pragma braket unitary([[1,0,0,0], [0,1,0,0], [0,0,0,1], [0,0,1,0]]) q[2], q[0]', 'cx q[2], q[0];'],
    ['#pragma braket unitary([[1,0,0,0], [0,0,1,0], [0,1,0,0], [0,0,0,1]]) q[0:1]', 'swap q[0], q[1];'],
  ])('reads %s exactly', async (pragma, gates) => {
    expect(await check(circuit(pragma), circuit(gates))).toMatchObject({
      verdict: 'equivalent',
      exact: true,
    });
  });

  it('reads the matrix of any circuit back', () => {
    const gate = fc
      .tuple(
        fc.constantFrom('h A', 't A', 'y A', 'cx A, B', 'swap A, B', 'cry(0.9) A, B', 'U(2.5, 0.4, -1.1) A'),
        fc.shuffledSubarray([0, 1, 2], { minLength: 2 }),
      )
      .map(([text, [a, b]]) => `${text.replace('A', `q[${a}]`).replace('B', `q[${b}]`)};`);
    const entry = ({ re, im }: Complex) => `${re} ${im < 0 ? '-' : '+'} ${Math.abs(im)}im`;
    fc.assert(
      fc.property(fc.array(gate, { maxLength: 10 }), (gates) => {
        const matrix = unitaryOf(circuit(gates.join(' ')));
        const all = [...Array(8).keys()];
        const rows = all.map((row) => `[${all.map((column) => entry(matrix[8 * column + row])).join(', ')}]`);
        const pragma = circuit(`#pragma braket unitary([${rows.join(', ')}]) q[2], q[1], q[0]`);
        expect(distance(unitaryOf(pragma), matrix)).toBeLessThan(1e-12);
      }),
      { seed: 12, numRuns: 60 },
    );
  });

  it('marks a matrix of decimals as rounded', () => {
    expect(circuit('#pragma braket unitary([[1, 1e-30], [-1e-30, 1]]) q[0]').rounded).toBe(true);
  });

  it('skips what is harmless, and says that results are dropped', async () => {
    const text = '#pragma braket verbatim\n@noswap\nx q[0];\n#pragma braket result probability q[0]\n';
    const { design, warnings } = await read('qasm', HEAD + text);
    expect(design.gates).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(/6.*result pragmas are dropped/)]);
  });

  it.each([
    ['»#pragma braket noise depolarizing(0.1) q[1]', 'noise is not unitary'],
    ['»pragma vendor flip q[1]', 'pragma is not known'],
    ['»@vendor.inverted\ns q[1];', 'annotation is not known'],
    ['»@reversible x q[1];', 'annotation is not known'],
    ['»#include "more.qasm"', 'expected a pragma'],
    ['»#pragma braket unitary([[1, 1], [0, 1]]) q[0]', 'not unitary'],
    ['»#pragma braket unitary([[0, 1], [1, 0]]) q', '8×8'],
    ['»#pragma braket unitary([[0, 1], [1, 0]])\nx q[0];', 'takes 1 to'],
    ['»#pragma braket unitary([[0, 1], [1, 0]]) q[0] x q[1];', 'must end with its qubits'],
    ['»delay[10ns] q[0]\nx q[1];', "expected ';'"],
    ['gate g a {\n»barrier a\nx a; }', "expected ';'"],
  ])('refuses %s', (text, cause) => expectRefusal('qasm', HEAD + text, cause));
});
