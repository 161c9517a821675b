import { describe, expect, it } from 'vitest';
import { show } from '../../support/circuits.js';
import { distance, read, refusal, unitaryOf } from '../support.js';

const HEAD = 'OPENQASM 3.0; qubit[3] q;';
const circuitOf = async (body: string) => (await read('qasm', HEAD + body)).design;

describe('the dialects of OpenQASM', () => {
  it.each([
    ['def f(qubit[2] r, int k) { h r[k]; cx r[0], r[1]; } f(q[1:2], 1);', 'h q[2]; cx q[1], q[2];'],
    [
      'def f(qubit a, float w) { rz(w) a; } def g(qubit b) { f(b, 0.5); x b; } g(q[1]); h q[0];',
      'rz(0.5) q[1]; x q[1]; h q[0];',
    ],
    [
      'const int k = 2; def f(qubit[3] r) { s r[k]; } for int k in [0:0] { f(q); h q[k]; }',
      's q[2]; h q[0];',
    ],
    [
      'def f(qubit a, qubit b) { cx a, b; } def g(qubit b, qubit a) { f(b, a); } g(q[2], q[0]);',
      'cx q[2], q[0];',
    ],
    ['\n#pragma braket verbatim\nbox{ h q[0]; } box [5ns] { t q[0]; }', 'h q[0]; t q[0];'],
    ['ccx q[0] q[1] q[2];', 'ccx q[0], q[1], q[2];'],
    ['gate g a { h a; } gate g a {h a; // again\n} g q[0];', 'h q[0];'],
    ['gate iswap a, b { cx a, b; } iswap q[0], q[1];', 'cx q[0], q[1];'],
    ['gate pauli(p) a, b { z a; x b; } pauli(XZ) q[0], q[1];', 'z q[0]; x q[1];'],
    ['gate diagonal(p, r) a { s a; } diagonal(1.0,1.0j) q[0];', 's q[0];'],
    ['opaque U1q(a, b) c; U1q(0.3, 0) q[0];', 'rx(0.3) q[0];'],
    ['gate g a { h a; z a; h a; } ctrl @ pow(0.5) @ g q[0], q[1];', 'csx q[0], q[1];'],
    [
      'gate g(w) a { gphase(-w/2); p(w) a; } ctrl @ inv @ pow(0.25) @ g(0.8) q[0], q[1];',
      'crz(-0.2) q[0], q[1];',
    ],
    [
      'gate g a { ry(0.3) a; ry(0.5) a; } gate f a { pow(0.5) @ g a; } negctrl @ pow(-0.5) @ f q[2], q[1];',
      'negctrl @ ry(-0.2) q[2], q[1];',
    ],
    ['rz(−pi/2) q[0]; rx(1 – 0.5) q[1]; ry(—2∗0.25) q[2];', 'rz(-pi/2) q[0]; rx(0.5) q[1]; ry(-0.5) q[2];'],
    ['include “stdgates.inc”; include "stdgates.qasm"; include "hqslib1.inc"; h q[0];', 'h q[0];'],
  ])('reads %s', async (body, plain) => {
    expect(distance(unitaryOf(await circuitOf(body)), unitaryOf(await circuitOf(plain)))).toBeLessThan(1e-9);
  });

  it('keeps the roots of pasted standard gates exact', async () => {
    const pasted = 'gate p(w) a { ctrl @ gphase(w) a; } gate z a { p(pi) a; } gate s a { pow(0.5) @ z a; }';
    const circuit = await circuitOf(
      `${pasted} gate x a { U(pi, 0, pi) a; } pow(0.5) @ s q[0]; pow(0.5) @ x q[1];`,
    );
    expect(circuit.rounded).toBeUndefined();
    expect(circuit.gates).toMatchObject([{ kind: 'phase', angles: [0.25] }, { kind: 'v' }]);
  });

  it('gives nested ancillas lines of their own, which start at 0', async () => {
    const inner = 'gate f a { ancilla w[1]; cx a, w[0]; }';
    const circuit = await circuitOf(
      `${inner} gate g a { ancilla w[1]; f w[0]; } for int k in [0:1] { g q[k]; }`,
    );
    expect(circuit.lines.map(({ constant }) => constant)).toEqual([undefined, undefined, undefined, 0, 0]);
    expect(circuit.gates).toMatchObject([0, 1].map(() => ({ controls: [{ line: 3 }], targets: [4] })));
  });

  it('compares a library beside the file with the built-in gates that are used', async () => {
    const library =
      'gate h a { U(pi/2,0,pi) a; } gate t a { U(0,0,1) a; } gate s a { U(0,0,1) a; } gate more a { h a; }';
    const text = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; h q; t q; more q;';
    const { design, warnings } = await read('qasm', text, { 'qelib1.inc': library });
    expect(show(design)).toEqual(show((await read('qasm', 'qreg q[1]; h q; t q; h q;')).design));
    expect(warnings).toEqual(["main:1: qelib1.inc defines another 't' than the built-in one, which is used"]);
    expect((await read('qasm', text.replace('more', 'h'), { 'qelib1.inc': 'gate {' })).warnings[0]).toContain(
      'may differ',
    );
  });

  it('takes one library twice, with its version line', async () => {
    const files = { lib: 'OPENQASM 3.0; gate g a { h a; }' };
    const { design, warnings } = await read('qasm', `${HEAD} include "lib"; include "lib"; g q[0];`, files);
    expect([design.gates.length, warnings]).toEqual([1, []]);
  });

  it.each([
    ['ctrl @ u3(1, 2, 3) q[0], q[1];', 'phase of stdgates.inc'],
    ['include "hqslib1.inc"; cu3(1, 2, 3) q[0], q[1];', "another 'cu3'"],
  ])('warns of %s', async (body, cause) => {
    expect((await read('qasm', HEAD + body)).warnings).toEqual([expect.stringContaining(cause)]);
  });

  it.each([
    ['gate g a { h a; } gate g a { x a; }', 'defined twice'],
    ['def f(qubit a) { f(a); } f(q[0]);', 'nesting'],
    ['def f(qubit[2] a) { h a; } f(q);', 'takes 2 qubits, not 3'],
    ['def f(qubit a) -> bit { return measure a; }', 'returns a value'],
    ['h q[0] x q[1];', "expected ';'"],
    ['iswap(0.5) q[0], q[1];', 'takes 0 angles'],
    [
      'for int i in [0:2999] { for int j in [0:1999] { rz(i) q[0]; h q[j % 3]; } }',
      'the loop is over the limit',
    ],
  ])('refuses %s', async (body, cause) =>
    expect((await refusal('qasm', HEAD + body)).reason).toContain(cause),
  );

  it('runs a long loop whose first turn is its largest', async () => {
    const circuit = await circuitOf('for int i in [0:9999] { if (i == 0) pow(2000) @ x q[0]; }');
    expect(circuit.gates).toHaveLength(2000);
  });
});
