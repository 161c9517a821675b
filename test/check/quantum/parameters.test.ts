import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { range } from '../../../src/base/range.js';
import { check } from '../../../src/check/check.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { boundGate } from '../../../src/circuit/parameters.js';
import { lower } from '../../../src/circuit/steps.js';
import { formatDesign } from '../../../src/formats/index.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';
import { prune } from '../../../src/prune/index.js';
import { compareByDefinition } from '../../support/oracle.js';

const HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n';
const INPUTS = 'input float[64] a;\ninput angle b;\n';
const textOf = (body: string, declarations = INPUTS) => `${HEAD}${declarations}qubit[3] q;\n${body}\n`;
const read = (body: string, declarations?: string) =>
  parseQasm(textOf(body, declarations), { file: 'f.qasm', parameters: true });
/** The same program with constants in place of its parameters, which no code for parameters reads. */
const at = (body: string, { a = 0, b = 0 }: Record<string, number>) =>
  parseQasm(textOf(body, `const float a = ${a};\nconst float b = ${b};\n`));

describe('free parameters', () => {
  it('are read as the constants that take their place would be', () => {
    const random = new Random(1);
    const pick = (items: string[]) => items[random.below(items.length)];
    const angle = () =>
      pick(['a', '-b', '2*a - b/4 + pi/2', '(a + 0.3)*pi', '0', 'a - a', 'pi - 3*(b + a)/7']);
    const statement = () => {
      const [modifier, controls] = pick([
        '|',
        'inv @ |',
        'pow(-2) @ |',
        'ctrl @ |q[2], ',
        'negctrl @ inv @ |q[2], ',
      ]).split('|');
      const [name, angles, qubits] = pick([
        'rz 1 1',
        'rx 1 1',
        'p 1 1',
        'u2 2 1',
        'u3 3 1',
        'U 3 1',
        'cu 4 2',
        'cry 1 2',
        'own 1 2',
        'gphase 1 0',
      ]).split(' ');
      const operands = `${controls}${['', 'q[0]', 'q[1], q[0]'][Number(qubits)]}`.replace(/, $/, '');
      return `${modifier}${name}(${range(Number(angles)).map(angle).join(', ')}) ${operands};`;
    };
    const values = { a: 0.37, b: 5.1 };
    for (let run = 0; run < 60; run++) {
      const body = `gate own(w) x, y { rx(w/2) x; cx x, y; gphase(w); }\n${range(4).map(statement).join('\n')}`;
      const free = read(body);
      const bound: Circuit = {
        ...free,
        gates: free.gates.map((each) => boundGate(each, new Map(Object.entries(values)))),
      };
      expect(compareByDefinition(bound, at(body, values)).equivalent, body).toBe(true);
    }
  });

  it.each([
    ['crz(a) q[0], q[1];', 'rz(a/2) q[1]; cx q[0], q[1]; rz(-a/2) q[1]; cx q[0], q[1];', true],
    ['ry(a) q[0]; rz(b) q[0];', 'sx q[0]; rz(pi + a) q[0]; sx q[0]; rz(3*pi + b) q[0];', true],
    ['U(a, b, a - b) q[0];', 'rz(a) q[0]; rz(-b) q[0]; ry(a) q[0]; p(b) q[0];', true],
    ['rx(a + 0.1) q[0]; rx(0.2) q[0];', 'rx(0.3 + a) q[0];', false],
    ['rx(a/3) q[0];', 'h q[0]; rz(a/3) q[0]; h q[0];', false],
  ])('are proved for all values: %s', async (first, second, exact) => {
    const result = await check(read(first), read(second, 'input float b;\ninput float a;\n'));
    expect(result).toMatchObject({ verdict: 'equivalent', exact });
    expect(result.matching.notes.join()).toContain('for all values');
  });

  it.each([
    ['rz(a) q[0]; rx(b) q[0];', 'rz(b) q[0]; rx(a) q[0];'],
    ['crz(a) q[0], q[1];', 'cp(a) q[0], q[1];'],
    ['ry(a) q[0];', ''],
    ['ry(a) q[0];', 'ry(1.001*a) q[0];'],
  ])('are refuted with values that show it: %s against %s', async (first, second) => {
    const { verdict, parameters, counterexample } = await check(read(first), read(second));
    expect([verdict, counterexample === null]).toEqual(['not-equivalent', false]);
    expect(compareByDefinition(at(first, parameters!), at(second, parameters!)).equivalent).toBe(false);
  });

  it('are not proved by the values that were tried', async () => {
    const { parameters } = await check(read('ry(a) q[0];'), read(''));
    for (const [first, second] of [
      ['ry(a) q[0];', `ry(${parameters!.a}) q[0];`],
      ['ry(a) q[0];', `ry(${parameters!.a / 2}) q[0]; ry(${parameters!.a / 2}) q[0];`],
      [`ry(a - ${parameters!.a}) q[0];`, ''],
      ['ry(a) q[0];', 'ry(a + 1e-12*a) q[0];'],
    ])
      expect((await check(read(first), read(second))).verdict).not.toBe('equivalent');
  });

  it('follow the comparison', async () => {
    const [plain, phased] = [read('rx(a) q[0];'), read('rz(b) q[0]; rx(a) q[0];')];
    expect((await check(plain, phased)).verdict).toBe('not-equivalent');
    expect((await check(plain, phased, { ignorePhase: true })).verdict).toBe('equivalent');
    const measured = (body: string) => read(`bit c; ${body} c = measure q[0];`);
    expect((await check(measured('rx(a) q[0];'), measured('rx(a) q[0]; rz(b) q[0];'))).verdict).toBe(
      'equivalent',
    );
  });

  it.each([
    ['rz(a*b) q[0];', 'must be linear'],
    ['rz(1/a) q[0];', 'must be linear'],
    ['rz(2 + sin(a)) q[0];', 'must be linear'],
    ['gate g(w) x { rz(w*w) x; } g(a) q[0];', 'must be linear'],
    ['rz(a/0) q[0];', 'not a finite number'],
    ['pow(a) @ x q[0];', 'exponent cannot depend'],
    ['pow(0.5) @ rz(a) q[0];', 'only whole powers'],
    ['gate g(w) x { rz(w) x; } pow(0.5) @ g(a) q[0];', 'only whole powers'],
    ['x q[a];', 'cannot depend on a parameter'],
    ['const float c = a;', 'cannot depend on a parameter'],
    ['input int n;', 'a float or an angle'],
  ])('are refused in %s', (body, cause) => {
    expect(() => read(body)).toThrow(new RegExp(`f.qasm:6.*${cause}`));
  });

  it('are refused by all that cannot take them', async () => {
    const circuit = read('h q[0];\nrz(a) q[0];');
    expect(() => parseQasm(textOf(''), { file: 'f.qasm' })).toThrow(
      /f.qasm:3.*only info and check take free parameters/,
    );
    for (const job of [() => lower(circuit), () => formatDesign(circuit, 'qasm3'), () => prune(circuit)])
      await expect(async () => job()).rejects.toThrow(/7.*free parameter 'a'/);
  });
});
