// Every matrix here is written from the mathematical definitions in the OpenQASM specification, or in Qiskit's and Braket's manuals.
import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { show } from '../../support/circuits.js';
import { distance, read, unitaryOf } from '../support.js';

/** Row by row. Bit k of an index is the gate's operand k. */
type Matrix = Complex[][];

const { PI, SQRT1_2 } = Math;
const { I } = Complex;
const cis = (angle: number) => new Complex({ abs: 1, arg: angle });
const matrix = (...rows: (Complex | number)[][]): Matrix => rows.map((row) => row.map((x) => new Complex(x)));
const square = (size: number, entry: (row: number, column: number) => Complex | number): Matrix =>
  matrix(...Array.from({ length: size }, (_, r) => Array.from({ length: size }, (_, c) => entry(r, c))));
const scale = (factor: Complex | number, m: Matrix) => square(m.length, (r, c) => m[r][c].mul(factor));
const dagger = (m: Matrix) => square(m.length, (r, c) => m[c][r].conjugate());
const times = (a: Matrix, b: Matrix) =>
  square(a.length, (r, c) => a[r].reduce((sum, x, k) => sum.add(x.mul(b[k][c])), Complex.ZERO));
const tensor = (m: Matrix) => square(4, (r, c) => m[r >> 1][c >> 1].mul(m[r & 1][c & 1]));
const ctrl = (m: Matrix, on = 1): Matrix =>
  square(2 * m.length, (r, c) => ((r & 1) === on && (c & 1) === on ? m[r >> 1][c >> 1] : Number(r === c)));
const rotation = (pauli: Matrix, angle: number) =>
  square(pauli.length, (r, c) =>
    pauli[r][c].mul(I.mul(-Math.sin(angle / 2))).add(r === c ? Math.cos(angle / 2) : 0),
  );
/** The identity, but for the listed `[row, column, entry]`. */
const identityBut = (size: number, ...entries: [number, number, Complex | number][]) =>
  square(size, (r, c) => {
    const own = entries.find(([row]) => row === r);
    return own ? (own[1] === c ? own[2] : 0) : Number(r === c);
  });

const X = matrix([0, 1], [1, 0]);
const Y = matrix([0, I.neg()], [I, 0]);
const Z = matrix([1, 0], [0, -1]);
const H = scale(SQRT1_2, matrix([1, 1], [1, -1]));
const SX = scale(SQRT1_2, matrix([cis(PI / 4), cis(-PI / 4)], [cis(-PI / 4), cis(PI / 4)]));
const SWAP = identityBut(4, [1, 2, 1], [2, 1, 1]);
const P = (angle: number) => matrix([1, 0], [0, cis(angle)]);
const euler = (theta: number, phi: number, lambda: number) =>
  times(rotation(Z, phi), times(rotation(Y, theta), rotation(Z, lambda)));
const U = (theta: number, phi: number, lambda: number) =>
  scale(cis((phi + lambda) / 2), euler(theta, phi, lambda));

/** The first acts on operand 0. */
const pair = (first: Matrix, second: Matrix) =>
  square(4, (r, c) => first[r & 1][c & 1].mul(second[r >> 1][c >> 1]));
const add = (m: Matrix, n: Matrix) => square(m.length, (r, c) => m[r][c].add(n[r][c]));
/** The Pauli operator at this angle in the plane of X and Y. */
const axis = (phi: number) => add(scale(Math.cos(phi), X), scale(Math.sin(phi), Y));
/** A rotation about that axis between two of four basis states. */
function between(states: number[], theta: number, phi: number): Matrix {
  const block = rotation(axis(phi), theta);
  return square(4, (r, c) => block[states.indexOf(r)]?.[states.indexOf(c)] ?? Number(r === c));
}
const ISWAP = identityBut(4, [1, 2, I], [2, 1, I]);

const [a, b, c, d] = [0.7, -1.9, 2.3, 0.4];
const GATES: [string, Matrix][] = [
  ['id', P(0)],
  ['u0(3)', P(0)],
  ['x', X],
  ['y', Y],
  ['z', Z],
  ['h', H],
  ['s', P(PI / 2)],
  ['sdg', P(-PI / 2)],
  ['t', P(PI / 4)],
  ['tdg', P(-PI / 4)],
  ['sx', SX],
  ['sxdg', dagger(SX)],
  ...['p', 'phase', 'u1'].map((name): [string, Matrix] => [`${name}(${a})`, P(a)]),
  [`rx(${a})`, rotation(X, a)],
  [`ry(${a})`, rotation(Y, a)],
  [`rz(${a})`, rotation(Z, a)],
  [`U(${a}, ${b}, ${c})`, U(a, b, c)],
  [`u(${a}, ${b}, ${c})`, U(a, b, c)],
  [`u2(${b}, ${c})`, euler(PI / 2, b, c)],
  [`u3(${a}, ${b}, ${c})`, euler(a, b, c)],
  ['U(pi, 0, pi)', X],
  ['U(pi/2, 0, pi)', H],
  ['U(pi/2, -pi/2, pi/2)', rotation(X, PI / 2)],
  ['U(-pi/2, -pi/2, pi/2)', rotation(X, -PI / 2)],
  ['U(pi/2, pi/2, -pi/2)', rotation(X, -PI / 2)],
  ['U(pi, -pi/2, pi/2)', rotation(X, PI)],
  ['u3(pi, 0, pi)', euler(PI, 0, PI)],
  [`u3(0, ${b}, ${c})`, euler(0, b, c)],
  ...['cx', 'CX', 'cnot'].map((name): [string, Matrix] => [name, ctrl(X)]),
  ['cy', ctrl(Y)],
  ['cz', ctrl(Z)],
  ['ch', ctrl(H)],
  ['csx', ctrl(SX)],
  ...['cp', 'cphase', 'cu1'].map((name): [string, Matrix] => [`${name}(${a})`, ctrl(P(a))]),
  [`crx(${a})`, ctrl(rotation(X, a))],
  [`cry(${a})`, ctrl(rotation(Y, a))],
  [`crz(${a})`, ctrl(rotation(Z, a))],
  [`cu3(${a}, ${b}, ${c})`, ctrl(U(a, b, c))],
  [`cu(${a}, ${b}, ${c}, ${d})`, ctrl(scale(cis(d), U(a, b, c)))],
  ['swap', SWAP],
  [`rxx(${a})`, rotation(tensor(X), a)],
  [`rzz(${a})`, rotation(tensor(Z), a)],
  ['ccx', ctrl(ctrl(X))],
  ['cswap', ctrl(SWAP)],
  ['rccx', identityBut(8, [3, 7, I.neg()], [5, 5, -1], [7, 3, I])],
  ...['rc3x', 'rcccx'].map((name): [string, Matrix] => [
    name,
    identityBut(16, [3, 3, I], [7, 15, 1], [11, 11, I.neg()], [15, 7, -1]),
  ]),
  ['c3x', ctrl(ctrl(ctrl(X)))],
  ['mcx', ctrl(ctrl(ctrl(X)))],
  ['c3sqrtx', ctrl(ctrl(ctrl(SX)))],
  ['c4x', ctrl(ctrl(ctrl(ctrl(X))))],
  ['c3sx', ctrl(ctrl(ctrl(SX)))],
  [`mcu1(${a})`, ctrl(ctrl(P(a)))],
  ...['cu', 'cU'].map((name): [string, Matrix] => [`${name}(${a}, ${b}, ${c})`, ctrl(U(a, b, c))]),
  ...['ccu', 'ccu3'].map((name): [string, Matrix] => [`${name}(${a}, ${b}, ${c})`, ctrl(ctrl(U(a, b, c)))]),
  ...['r', 'prx', 'U1q'].map((name): [string, Matrix] => [`${name}(${a}, ${b})`, rotation(axis(b), a)]),
  [`xx(${a})`, rotation(tensor(X), a)],
  ...['ryy', 'yy'].map((name): [string, Matrix] => [`${name}(${a})`, rotation(tensor(Y), a)]),
  ...['RZZ', 'zz'].map((name): [string, Matrix] => [`${name}(${a})`, rotation(tensor(Z), a)]),
  ['ZZ', rotation(tensor(Z), PI / 2)],
  [
    `Rxxyyzz(${a}, ${b}, ${c})`,
    times(rotation(tensor(X), a), times(rotation(tensor(Y), b), rotation(tensor(Z), c))),
  ],
  [`rzx(${a})`, rotation(pair(Z, X), a)],
  [`crzx(${a})`, ctrl(rotation(pair(Z, X), a))],
  ['dcx', identityBut(4, [1, 3, 1], [2, 1, 1], [3, 2, 1])],
  ['ecr', scale(SQRT1_2, add(pair(X, P(0)), scale(-1, pair(Y, X))))],
  ['iswap', ISWAP],
  ['iswapdg', dagger(ISWAP)],
  ['cciswap', ctrl(ctrl(ISWAP))],
  [`xx_plus_yy(${a}, ${b})`, between([1, 2], a, b)],
  [`xx_minus_yy(${a}, ${b})`, between([0, 3], a, b)],
  [`xy(${a})`, between([1, 2], -a, 0)],
  [`pswap(${a})`, identityBut(4, [1, 2, cis(a)], [2, 1, cis(a)])],
  ['i', P(0)],
  ['si', P(-PI / 2)],
  ['ti', P(-PI / 4)],
  ['v', SX],
  ['vi', dagger(SX)],
  ['cv', ctrl(SX)],
  ['ccnot', ctrl(ctrl(X))],
  [`phaseshift(${a})`, P(a)],
  ...['00', '10', '01', ''].map((bits, k): [string, Matrix] => [
    `cphaseshift${bits}(${a})`,
    identityBut(4, [k, k, cis(a)]),
  ]),
  [`gpi(${a})`, axis(a)],
  [`gpi2(${a})`, rotation(axis(a), PI / 2)],
  [`ms(${a}, ${b}, ${c})`, rotation(pair(axis(a), axis(b)), c)],
  [`ms(${a}, ${b})`, rotation(pair(axis(a), axis(b)), PI / 2)],
];
const ONE_QUBIT = GATES.filter(([, { length }]) => length === 2);

async function unitaryOfStatements(gates: string[], width: number, head = 'OPENQASM 3.0;') {
  const operands = Array.from({ length: width }, (_, i) => `q[${i}]`).join();
  const statements = gates.map((gate) => `${gate} ${operands};`).join('');
  return unitaryOf((await read('qasm', `${head} qreg q[${width}]; ${statements}`)).design);
}

async function expectMatrix(gate: string | string[], expected: Matrix, head?: string) {
  const actual = await unitaryOfStatements([gate].flat(), Math.log2(expected.length), head);
  const columns = square(expected.length, (row, column) => expected[column][row]).flat();
  expect(distance(actual, columns), String(gate)).toBeLessThan(1e-9);
}

describe('the matrices of OpenQASM gates', () => {
  it.each(GATES)('%s is right, and under a control its phase too', async (gate, expected) => {
    await expectMatrix(gate, expected, 'OPENQASM 2.0;');
    await expectMatrix(gate, expected);
    await expectMatrix(`ctrl @ ${gate}`, ctrl(expected));
    await expectMatrix(`negctrl @ inv @ ${gate}`, ctrl(dagger(expected), 0));
    await expectMatrix(`pow(-2) @ ctrl @ ${gate}`, ctrl(dagger(times(expected, expected))));
  });

  it('gives U the phase θ/2 from version 3.1 on, and leaves cu and u3 as they were', async () => {
    const head = 'OPENQASM 3.1;';
    await expectMatrix(`ctrl @ U(${a}, ${b}, ${c})`, ctrl(scale(cis(a / 2), U(a, b, c))), head);
    await expectMatrix('ctrl @ U(pi/2, -pi/2, pi/2)', ctrl(SX), head);
    await expectMatrix(`cu(${a}, ${b}, ${c}, 0)`, ctrl(U(a, b, c)), head);
    await expectMatrix(`ctrl @ u3(${a}, ${b}, ${c})`, ctrl(euler(a, b, c)), head);
  });

  it('shows a global phase under a control, also from inside a definition', async () => {
    await expectMatrix(`ctrl @ gphase(${a})`, P(a));
    await expectMatrix(`ctrl @ negctrl @ pow(3) @ gphase(${a})`, identityBut(4, [1, 1, cis(3 * a)]));
    const head = 'OPENQASM 3; gate g(w) r { gphase(w); s r; h r; }';
    await expectMatrix(`ctrl @ inv @ g(${a})`, ctrl(dagger(scale(cis(a), times(H, P(PI / 2))))), head);
  });

  it('takes the principal power', async () => {
    await expectMatrix('ctrl @ pow(0.5) @ x', ctrl(SX));
    await expectMatrix('ctrl @ inv @ pow(0.5) @ z', ctrl(P(-PI / 2)));
    await expectMatrix('ctrl @ pow(0.5) @ inv @ z', ctrl(P(PI / 2)));
    await expectMatrix('ctrl @ pow(0.5) @ p(3*pi/2)', ctrl(P(-PI / 4)));
    const rootOfH = scale(cis(PI / 4), rotation(H, PI / 2));
    await expectMatrix('ctrl @ pow(0.5) @ h', ctrl(rootOfH));
    await expectMatrix('ctrl @ pow(0.5) @ U(pi/2, 0, pi)', ctrl(rootOfH));
    await expectMatrix(`ctrl @ pow(0.25) @ U(${a}, 0, 0)`, ctrl(rotation(Y, a / 4)));
  });

  it.each(ONE_QUBIT)('has a cube root of %s', (gate, expected) =>
    expectMatrix(Array(3).fill(`ctrl @ pow(1.0/3) @ ${gate}`), ctrl(expected)),
  );

  it('has a square root of any U', async () => {
    const angle = fc.integer({ min: -16, max: 16 }).map((k) => k / 4);
    await fc.assert(
      fc.asyncProperty(angle, angle, angle, (theta, phi, lambda) =>
        expectMatrix(
          Array(2).fill(`ctrl @ pow(0.5) @ U(${theta}*pi, ${phi}*pi, ${lambda}*pi)`),
          ctrl(U(theta * PI, phi * PI, lambda * PI)),
        ),
      ),
    );
  });

  it('gives the classical engines the gates that they know', async () => {
    const text =
      'qubit[2] q; U(pi,0,pi) q[0]; ctrl @ pow(0.5) @ x q[0], q[1]; u2(0, 3.141592653589793) q[1];';
    expect(show((await read('qasm', text)).design)).toBe('t1 q0; v2 q0 q1; h1 q1');
  });
});
