import { describe, expect, it } from 'vitest';
import { show } from '../../support/circuits.js';
import { expectRefusal, read } from '../support.js';

const V2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\ncreg c[3];\n';
const V3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\nbit[3] c;\n';
const gatesOf = async (text: string, files?: Record<string, string>) =>
  show((await read('qasm', text, files)).design);

describe('the OpenQASM reader', () => {
  it.each([
    [`${V2}qreg r[3]; cx q, r;`, 't2 q0 r0; t2 q1 r1; t2 q2 r2'],
    [`${V3}qubit a; cx a, q[1:2];`, 't2 a q1; t2 a q2'],
    [`${V3}x q[-1]; h q[{2, 0}]; z q[2:-2:0];`, 't1 q2; h1 q2; h1 q0; z1 q2; z1 q0'],
    [`${V3}x q[1:]; h q[:1]; z q[0:2:];`, 't1 q1; t1 q2; h1 q0; h1 q1; z1 q0; z1 q2'],
    [`${V3}x q[:-1:]; h q[-2:-1];`, 't1 q2; t1 q1; t1 q0; h1 q1; h1 q2'],
    [`${V2}gate pow(w) a { h a; } pow(2) q[0];`, 'h1 q0'],
    [`${V3}let r = q[2] ++ q[0:1]; cx r[0], r[1];`, 't2 q2 q0'],
    [`${V3}const int n = 5/2; for uint i in [1:n] { cx q[i-1], q[i]; }`, 't2 q0 q1; t2 q1 q2'],
    [`${V3}const int n = 2; for int i in [0:1] { const int n = i; x q[n]; } h q[n];`, 't1 q0; t1 q1; h1 q2'],
    [`${V3}let r = q[2]; for int i in [0:1] { let r = q[i]; x r; } h r;`, 't1 q0; t1 q1; h1 q2'],
    [`${V3}x q[2]; for int i in [0:1] { bit b = measure q[i]; }`, 't1 q2'],
    [`${V3}for int i in [1:0] for int j in {0, 1} x q[0]; for int i in [1:0] x q[{0, 1}]; h q[2];`, 'h1 q2'],
    [`${V3}for int i in {2, 0} x q[i]; for int i in [1:0] { nonsense; }`, 't1 q2; t1 q0'],
    [`${V3}negctrl @ ctrl @ x q[2], q[0], q[1]; ctrl(2) @ z q[0], q[1], q[2];`, 't3 -q2 q0 q1; z3 q0 q1 q2'],
    [
      `${V3}ctrl @ x q[0], q[1]; ctrl @ x q[1], q[2]; negctrl @ x q[1], q[2];`,
      't2 q0 q1; t2 q1 q2; t2 -q1 q2',
    ],
    [`${V3}ctrl @ x q[0], q[1]; gate x a { z a; } ctrl @ x q[0], q[1];`, 't2 q0 q1; z2 q0 q1'],
    [`${V3}ctrl @ inv @ t q[0], q[1]; ctrl @ inv @ s q[0], q[1];`, 'q2:-4 q0 q1; s+2 q0 q1'],
    [
      `${V3}for int i in [1:2] { p(pi/2**i) q[0]; ctrl @ p(pi/2**i) q[0], q[1]; }`,
      'q1:2 q0; q2:2 q0 q1; q1:4 q0; q2:4 q0 q1',
    ],
    [`${V3}gate g(w) a, b { p(w/2) a; cx a, b; } inv @ g(pi) q[1], q[0];`, 't2 q1 q0; q1:-2 q1'],
    [`${V3}pow(2**40) @ p(pi/2**42) q[0];`, 'q1:4 q0'],
    [`${V2}x q[0]; gate x a { h a; } x q[0];`, 't1 q0; h1 q0'],
    [`${V2}/* x q[0];\n */ cx q[0], // the control\n q[1];`, 't2 q0 q1'],
    [`${V3}gate mcphase_0(w) a, b { cp(pi) a, b; } mcphase_0 q[1], q[0];`, 'q2:1 q1 q0'],
    ['OPENQASM 3;\ncx $2, $0;', 't2 q2 q0'],
    ['qreg q1[1]; qreg q[11]; cx q1[0], q[10];', 't2 q1_0 q10'],
  ])('reads program %#', async (text, gates) => expect(await gatesOf(text)).toBe(gates));

  it.each([
    [V2, '-pi/4 + 3*pi/2^2', 0.5],
    [V3, '-2**2 * π / 16', -0.25],
    [V3, 'tau - (pi - pi/8)', 1.125],
    [V2, '0.785398163397448', 0.25],
    [V2, '2*arccos(0)', 1],
    [V2, '0.7854', 0.7854 / Math.PI],
    [V2, '1e-1 + sqrt(4) * ln(exp(.5))', 1.1 / Math.PI],
  ])('evaluates angle %#', async (head, expression, angle) => {
    expect((await read('qasm', `${head}rz(${expression}) q[0];`)).design.gates[0].angles).toEqual([angle]);
  });

  it.each([
    'q[2], q[0],q[1];',
    'r[1], r[0], r[2];',
    'q[0], qq[1], q[1];',
    'qq[0], q[1], qq[1];',
    'q[0], q[1], q;',
    'q[0], q[1], q[2],;',
    'q[0], q[1], q[3];',
    'q[0], q[1], q[];',
    'q[0], q[1], q[1];',
    'q[0], q[1] q[2];',
    'q[0], q[1];',
    'q[0], q[1], q[2]',
    'q[0], q[1], q[2',
  ])('reads the operands %s as it does with spaces in their brackets', async (operands) => {
    const outcome = (text: string) =>
      gatesOf(`${V3}qubit[2] qq; let r = q[2:-1:0];\nccx ${text}`).catch(
        (error) => error.message.split('\n')[0],
      );
    expect(await outcome(operands)).toBe(await outcome(operands.replaceAll('[', '[ ')));
  });

  it("gives gates from definitions and included files their statement's line", async () => {
    const files = { lib: 'gate twice a {\nx a;\nx a;\n}\nh q[0];' };
    const { design } = await read('qasm', `${V2}include "lib";\n\ntwice q[1];`, files);
    expect(design.gates.map(({ sourceLine }) => sourceLine)).toEqual([5, 7, 7]);
  });

  it.each([
    [`${V2}barrier q;\nbarrier q[0];`, 'main:5: barriers are dropped'],
    [`// i 0 1 2\n${V2}x q[0];\n// o 1 0 2`, 'main:7: this comment is ignored'],
    [`// i 1 0 2\n${V2}x q[0];`, "main:1: '// i' has no '// o'"],
    [`${V3}rz(1/2) q[0];`, 'main:5: a quotient of whole numbers'],
    [`${V3}gate g a { U(1, 2, 3) a; }\nctrl @ g q[0], q[1];`, "main:6: U has Qiskit's phase"],
  ])('gives note %# once', async (text, note) => {
    expect((await read('qasm', text)).warnings).toEqual([expect.stringContaining(note)]);
  });

  it('puts logical qubits first, and undoes the routing with swaps', async () => {
    const { design } = await read('qasm', `// i 2 0\n// o 1 2\n${V2}cx q[2], q[1];`);
    expect(design.lines.map(({ constant, garbage }) => [constant, garbage])).toEqual([
      [undefined, undefined],
      [undefined, undefined],
      [0, true],
    ]);
    expect(show(design)).toBe('t2 q0 q2; f2 q0 q2; f2 q1 q2');
  });

  it.each([
    [`${V3}»while (true) { }`, "a 'while' loop is not supported"],
    [`${V3}»input float w;`, 'free parameters'],
    [`${V2}»foo q[0];`, "unknown gate 'foo'"],
    [`${V2}»x r[0];`, "unknown qubit register 'r'"],
    [`${V2}»x q[3];`, 'index 3 is outside'],
    [`${V3}»x q[1:7];`, 'index 3 is outside'],
    [`${V3}»x q[-5:1];`, 'index -5 is outside'],
    [`${V2}»cx q[0], q[0];`, 'occurs twice'],
    [`${V2}»cx q[0];`, 'takes 2 qubits, not 1'],
    [`${V3}»ctrl @ cx q[0], q[1];`, 'takes 3 qubits, not 2'],
    [`${V2}»rz q[0];`, 'takes 1 angle, not 0'],
    [`${V3}gate mcphase(w) a, b { cp(w) a, b; }\n»mcphase q[0], q[1];`, 'takes 1 angle, not 0'],
    [`${V3}»mcphase q[0], q[1];`, 'takes 1 angle, not 0'],
    [`${V2}»rz(1/0) q[0];`, 'not a finite number'],
    [`${V2}»rz(w) q[0];`, "unknown name 'w'"],
    [`${V3}»rz(2^3) q[0];`, 'XOR'],
    [`${V3}»pow(0.5) @ swap q[0], q[1];`, 'only whole powers'],
    [`${V2}qreg r[2];\n»cx q, r;`, 'differ in size'],
    [`${V2}»qreg q[1];`, 'declared twice'],
    [`${V3}for int i in {0} { const int n = 1; }\n»x q[n];`, "unknown name 'n'"],
    [`${V3}for int i in {0} { let r = q[0];\n»let r = q[1]; }`, 'declared twice'],
    [`${V3}»for int i in {0} qubit r;`, 'cannot be declared in a loop'],
    [`${V2}»x q[0]\nx q[1];`, "expected ';'"],
    [`${V2}gate g a {\n»g a;\n}`, 'contains itself'],
    [`${V2}gate g a {\n»x b;\n}`, 'not a qubit of this gate'],
    [`${V2}opaque box a;\n»box q[0];`, 'opaque'],
    [`${V2}»include "main";`, 'includes itself'],
    [`${V2}»include "absent";`, 'no such file'],
    [`${V2}»cx q[0],`, 'cut off'],
    [`${V2}»/* open`, 'cut off'],
    [`»// i 0 0 1\n${V2}`, 'names qubit 0 twice'],
    [`»// o 3\n${V2}`, 'there are only 3'],
    ['»OPENQASM 4.0;', 'not supported'],
    ['»OPENQASM 2.0;', 'declares no qubit'],
  ])('locates fault %#', (text, cause) => expectRefusal('qasm', text, cause));
});
