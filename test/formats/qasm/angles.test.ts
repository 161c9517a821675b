import { describe, expect, it } from 'vitest';
import { check } from '../../../src/check/index.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';

const circuit = (gates: string) => parseQasm(`OPENQASM 3.0; qubit a; qubit b; ${gates}`);

describe('arithmetic on angles', () => {
  it.each([
    ['rz(pi/2 - pi/3 - pi/6) a;', ''],
    ['rz((0.1 + 0.2 - 0.3) * pi) a;', ''],
    ['rz(pi/3 - 1.047197551196598) a;', ''],
    ['U(0, 5*pi/6, -pi/2 - pi/3) a;', ''],
    ['pow(3) @ p(100000*pi/3 - 33333*pi) a;', 'z a;'],
    ['pow(0.5) @ U(pi, pi/4, 3*pi/4) a; pow(0.5) @ U(pi, pi/4, 3*pi/4) a;', 'U(pi, pi/4, 3*pi/4) a;'],
    ['p(pi + pi/2**80) a;', 'z a;'],
    ['U(0, pi, pi/2**80) a;', 'z a;'],
  ])('does not take the rounding in %s as exact', async (first, second) => {
    expect(await check(circuit(first), circuit(second))).toMatchObject({
      verdict: 'equivalent',
      exact: false,
    });
  });

  it.each([
    ['p(pi/3 + pi/6) a;', 's a;', 'equivalent'],
    ['U(0, 0.3, -0.3) a;', '', 'equivalent'],
    ['p(pi + pi/2**30) a;', 'z a;', 'not-equivalent'],
    ['U(0, pi/2**80, 0) a;', '', 'not-equivalent'],
  ])('keeps %s exact', async (first, second, verdict) => {
    expect(await check(circuit(first), circuit(second))).toMatchObject({ verdict, exact: true });
  });
});
